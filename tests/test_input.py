"""Files as people have them."""

import bz2
import gzip
import lzma
from pathlib import Path

import pytest
from support import mm, refusal, run, write

from mmtools.streams.compression import compressor_for

JAPANESE = "今日は朝から雨が降っています。\n\n駅前の図書館で本を借りた。\n"
CHINESE = "我们明天早上坐火车去南京。\n这家书店的咖啡很好喝。\n"
TRADITIONAL = "我們明天早上坐火車去南京。\n這家書店的咖啡很好喝。\n"


def zstd(data):
    compressor = compressor_for("x.zst")
    return compressor.finish(compressor.pack(data)) + compressor.flush()


PACKERS = [gzip.compress, bz2.compress, lzma.compress, zstd]
SAVED = [
    *(
        (JAPANESE, codec)
        for codec in ["utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp932", "euc_jp", "iso2022_jp"]
    ),
    (CHINESE, "gb18030"),
    (TRADITIONAL, "big5"),
]


@pytest.mark.parametrize(("text", "codec"), SAVED)
@pytest.mark.parametrize("pack", [bytes, gzip.compress])
def test_encodings_and_line_ends(text, codec, pack):
    saved = text.replace("\n", "\r\n").removesuffix("\r\n").encode(codec)
    assert mm("segment", "-q", stdin=pack(saved)) == mm("segment", "-q", stdin=text)


def test_a_guessed_encoding_is_named_and_may_come_late():
    status, output, message = run("segment", stdin=b"a\n" * 200_000 + JAPANESE.encode("cp932"))
    assert (status, message) == (0, "mm-segment: <stdin>: reading as CP932\n")
    assert output.endswith(mm("segment", stdin=JAPANESE))


def test_a_doubtful_encoding_names_the_option():
    assert "-e" in refusal("segment", stdin="山川\n".encode("euc_jp"))
    assert mm("segment", "-e", "euc-jp", stdin="山\n".encode("euc_jp")) == "山\n"
    assert "unknown encoding" in refusal("segment", "-e", "klingon", stdin="a\n", status=2)


def test_a_character_clipped_by_the_end_of_its_line():
    assert mm("segment", "-q", "-e", "gb18030", stdin=b"a\n\x81\x30\n") == "a\n\udc81 0\n"
    shifted = "山川".encode("iso2022_jp")[:-3]
    assert mm("segment", "-q", stdin=shifted + b"\x1b\n") == "山川 \x1b\n"
    for clipped in (shifted[:-1], shifted + b"\x1b(", shifted + b"\x1b$"):
        assert ":1: not valid" in refusal("segment", "-q", stdin=clipped + b"\n")


def test_files_of_different_kinds_in_one_call():
    files = [write("a", JAPANESE.encode("cp932")[:-1]), write("b", lzma.compress(JAPANESE.encode("utf-16")))]
    assert mm("segment", "-q", *files) == 2 * mm("segment", stdin=JAPANESE)


@pytest.mark.parametrize("pack", PACKERS)
def test_archives_of_many_members(pack):
    data = JAPANESE.encode()
    assert mm("segment", stdin=pack(data[:10]) + pack(b"") + pack(data[10:])) == mm("segment", stdin=data)


@pytest.mark.parametrize("pack", PACKERS)
def test_a_cut_archive_fails_after_its_whole_lines(pack):
    status, output, message = run("segment", stdin=pack("山\n".encode()) + pack("川の上".encode())[:-5])
    assert (status, output) == (1, "山\n")
    assert "cut short" in message


@pytest.mark.parametrize("suffix", [".gz", ".bz2", ".xz", ".zst"])
def test_output_is_compressed_by_its_name(suffix):
    assert run("segment", "-o", f"out{suffix}", stdin="山\n")[0] == 0
    assert Path(f"out{suffix}").read_bytes() != "山\n".encode()
    assert mm("segment", f"out{suffix}") == "山\n"


def test_stray_bytes_follow_the_policy():
    text = JAPANESE + "山\udcff川\n山\udcfe\n"
    status, output, message = run("segment", stdin=text)
    assert (status, message.count("\n")) == (0, 1)
    assert output.endswith("山 \udcff 川\n山 \udcfe\n")
    assert mm("segment", "-q", "--errors", "replace", stdin=text).endswith("山 \ufffd\n")
    assert '["山","\ufffd"]' in mm("segment", "-q", "-O", "jsonl", stdin=text)
    assert "<stdin>:4: invalid bytes" in refusal("segment", "--errors", "strict", stdin=text)


def test_another_encoding_in_the_middle_is_an_error():
    status, _, message = run("segment", stdin=JAPANESE.encode() * 9000 + JAPANESE.encode("cp932") * 20)
    assert status == 1
    assert "another encoding" in message


@pytest.mark.parametrize("pack", [bytes, gzip.compress])
def test_a_line_past_the_limit_is_refused(pack):
    data = pack(b"a\n" + b"b" * 1001 + b"\n")
    assert "<stdin>:2: the line is longer" in refusal("segment", "--max-line-bytes", 1000, stdin=data)
    assert len(mm("segment", "--max-line-bytes", 1001, stdin=data)) == 1004


def test_white_space_in_text_output():
    assert mm("segment", stdin=" 山\u3000 川\t\t海 \n\n\u2028\n山\r川") == "山  川\t\t海\n\n\n山  川\n"


def test_one_column_of_a_table():
    assert mm("segment", "--field", 2, stdin=["山と川\t山と川\t a  b"]) == "山と川\t山 と 川\t a  b\n"
    assert mm("segment", "--field", 2, "-O", "jsonl", stdin=["7\t山"]).startswith(
        '{"text":"山","tokens":["山"]'
    )
    assert "<stdin>:2: no column 2" in refusal("segment", "--field", 2, stdin="a\tb\nc\n")


def test_chinese_for_the_default_model_gets_a_hint():
    assert "-m zh" in run("segment", stdin=CHINESE)[2]
    assert (
        run("segment", "-m", "ja", stdin=CHINESE)[2]
        == run("segment", stdin="東京都千代田区霞関一丁目国会議事堂")[2]
        == ""
    )


@pytest.mark.parametrize(
    ("label", "code", "text"),
    [
        ("x-sjis", "8740 8160", "①～"),
        ("euc_jp", "a1c1 8fa2b7 f9a1 8fb0a1", "～～纊丂"),
        ("csgb2312", "a6d9 a8bc 80", "︐ḿ€"),
        ("big5-hkscs", "a145 a241 a1fe 877a c6e7 a3e1", "‧∕／㡵ぁ€"),
        ("latin1", "80 e9", "€é"),
        ("euc-jis-2004", "fce2", "郄"),
    ],
)
def test_labels_and_tables_are_those_of_the_web(label, code, text):
    assert "".join(mm("segment", "-q", "-e", label, stdin=bytes.fromhex(code)).split()) == text


def test_a_lone_surrogate_in_utf16_is_replaced_with_a_warning():
    status, output, message = run("segment", stdin="\ufeff山\ud83d\n".encode("utf-16-le", "surrogatepass"))
    assert (status, output) == (0, "山 \ufffd\n")
    assert "replaced" in message
