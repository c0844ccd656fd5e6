"""The shortcuts that make a run quick must not change what it writes."""

import gzip
import random
import subprocess
import sys
import zlib

import pytest
from support import ROOT, mm, refusal, run, write

from mmtools.streams.output import Output

SAMPLES = [
    line.split("\t")[-1].replace(" ", "")
    for line in (ROOT / "tests/everyday.tsv").read_text("utf-8").splitlines()
]
ODDITIES = [
    " ",
    "  ",
    "\t",
    "\u3000",
    "98,700",
    "http://example.com/a",
    "ペ",
    "Москва",
    "e\u0301",
    "あ" * 300,
    "😀",
]


@pytest.mark.parametrize(
    "options", ["", "--merge", "-m zh-general --merge", "--merge --join all --keep-spaces"]
)
@pytest.mark.parametrize(
    "pieces",
    [SAMPLES + ODDITIES, ["ab ", "c.", "12 "], ["あ"], ["ア"]],
    ids=["mixed", "ASCII", "kana", "seamless"],
)
def test_a_long_line_is_cut_in_windows_as_it_is_whole(options, pieces):
    line = "".join(random.Random(0).choices(pieces, k=120_000 if len(pieces) < 9 else 15_000))
    path = write("long", ["短い行", line, "", line + " ", "終わり"])
    whole = mm("segment", *options.split(), "-H", path)  # a line with a prefix is never divided
    assert mm("segment", *options.split(), path) == whole.replace("\nlong\t", "\n").removeprefix("long\t")


@pytest.mark.parametrize("sizes", [[], [0], [5] * 9, [200_000, 3, 200_000], [100_000] * 7])
def test_blocks_of_any_size_make_one_gzip_member(sizes):
    blocks = [random.Random(size).randbytes(size // 2).hex().encode() for size in sizes]
    with Output("x.gz") as output:
        for block in blocks:
            output.write(block)
    with open("x.gz", "rb") as file:
        assert zlib.decompress(file.read(), wbits=31) == b"".join(blocks)


@pytest.fixture
def large_text():
    generator = random.Random(0)
    return "".join(f"{generator.randbytes(20).hex()}の本\n" for _ in range(80_000)).encode()


@pytest.mark.parametrize("hidden", ["", "isal"], ids=["isal", "zlib"])
@pytest.mark.parametrize("jobs", ["1", "3"])
def test_gzip_in_and_out_by_either_library(large_text, hidden, jobs):
    write("in.gz", gzip.compress(large_text[:999], 1) + gzip.compress(large_text[999:], 1))
    start = f"import sys; sys.modules[{hidden!r}] = None; import mmtools.__main__"
    subprocess.run([sys.executable, "-c", start, "segment", "in.gz", "-j", jobs, "-o", "out.gz"], check=True)
    with gzip.open("out.gz", "rt", encoding="utf-8") as file:
        assert file.read() == mm("segment", write("plain", large_text))


def test_reading_ahead_keeps_errors_in_their_place(large_text):
    packed = gzip.compress(large_text, 1)
    status, output, message = run("segment", write("cut.gz", packed[:-1000]))
    assert status == 1 and f"cut.gz:{output.count(chr(10)) + 1}: the gzip data is cut short" in message
    assert output.count("\n") > 79_000
    assert "whole.gz:1: not" in refusal("segment", "-I", "jsonl", write("whole.gz", packed))


@pytest.mark.parametrize(
    "call",
    [
        *(f"segment {options}" for options in ("--merge", "-m zh-general", "--tags", "-j 2", "-u words")),
        *(f"segment -O {output}" for output in ("mecab", "jsonl", "conllu")),
        "segment --stop-words ja",
        "postproc",
        "count",
    ],
)
def test_a_plain_run_imports_no_slow_module(call):
    write("words", ["子猫", "三毛猫"])
    command = [sys.executable, "-X", "importtime", "-c", "import mmtools.__main__", *call.split()]
    bare, ours = (
        {
            line.split("|")[-1].strip()
            for line in subprocess.run(c, input="猫\n", capture_output=True, text=True).stderr.splitlines()
        }
        for c in ([*command[:4], "pass"], command)
    )
    assert "mmtools.streams.pump" in ours
    assert not (ours - bare) & {"typing", "re", "enum", "collections", "functools", "contextlib", "typer"}
