"""Lexicons in each dialect, and the model file that they become."""

import os
import struct
from pathlib import Path

import pytest
from support import build, mm, refusal, run, write

from mmtools import Error, Segmenter


@pytest.mark.parametrize(
    ("saved", "entries"),
    [
        ("# a note\n東京\t52\n大工学部\t大 工学部\n#タグ\n", ["東京\t52", "大工学部\t大 工学部", "#タグ"]),
        ("云计算 5 n\n蓝鲸茶 3\n星砂糖 nz\n杯\n", ["云计算\t5", "蓝鲸茶\t3", "星砂糖", "杯"]),
        ("北山電鉄,北山 電鉄,キタヤマ デンテツ,名詞\n", ["北山電鉄\t北山 電鉄"]),
        ('北山,,,500,名詞,固有名詞\n"1,4-体",1,1,9,名詞,一般\n', ["北山", "1,4-体"]),
        ("2,3,7,8-TCDD\n量子\n", ["2,3,7,8-TCDD", "量子"]),
        ('\ufeffword,count\r\n"東京",52\r\n,\r\n"大阪",\r\n', ["東京\t52", "大阪"]),
        ('単語\t頻度\n"東京"\t52\n\t\n大阪\t\n', ["東京\t52", "大阪"]),
        ("東京の夜景\n大阪の地下鉄\n".encode("cp932"), ["東京の夜景", "大阪の地下鉄"]),
        ("東京;52\r大阪;5.0\r;\r北山線;北山 線\r", ["東京\t52", "大阪\t5", "北山線\t北山 線"]),
        ('東京,1.2E+03\n大阪,"1,500"\n', ["東京\t1200", "大阪\t1500"]),
        ("Steins;Gate\n(^_^;)\n", ["Steins;Gate", "(^_^;)"]),
        ("東京\n大阪\n東京\t0\n", ["大阪"]),
        ("東京\t東 京\n東京\t7\n", ["東京\t7"]),
    ],
)
def test_dialects(saved, entries):
    assert mm("build-dict", "-q", "--dump", stdin=saved).splitlines() == entries


def test_doubts_and_omissions_are_reported():
    assert ":1: skipped as a header" in run("build-dict", "--dump", stdin="word,count\n東京,5\n")[2]
    assert "'New York'" in run("build-dict", "--dump", stdin="New York\n東京\n")[2]
    assert mm("build-dict", "--dump", "--dict-format", "jieba", stdin=["iPhone 15"]) == "iPhone\t15\n"


@pytest.mark.parametrize("row", ["大工学部\t大 工学", "山" * 256])
def test_a_faulty_row_is_named_and_leaves_no_file(row):
    assert "words.txt:2: " in refusal("build-dict", write("words.txt", ["山", row]), "-o", "out.mm")
    assert os.listdir() == ["words.txt"]


def test_the_same_sources_give_the_same_bytes():
    source = write("words.txt", ["東京\t5", "Tシャツ", "はないか\tは ない か"])
    for seed in "12":
        run("build-dict", source, "-o", f"{seed}.mm", env={**os.environ, "PYTHONHASHSEED": seed})
    build(write("dump.txt", mm("build-dict", "--dump", "1.mm")), to="3.mm")
    assert Path("1.mm").read_bytes() == Path("2.mm").read_bytes() == Path("3.mm").read_bytes()


def test_an_extended_model_keeps_its_method_and_credits():
    info = mm("build-dict", "--info", build("zh", write("terms.txt", ["蓝鲸茶\t50"])))
    assert "default method: gap" in info
    assert "jieba" in info
    assert "蓝鲸茶" in Segmenter("model.mm", method="forward")("我喝蓝鲸茶")


def test_a_user_dictionary_may_remove_a_word_and_come_from_the_environment(monkeypatch):
    monkeypatch.setenv("MM_MODEL", write("words.txt", ["山川", "海原"]))
    monkeypatch.setenv("MM_USER_DICT", write("user.txt", ["山川\t0", "空色"]))
    assert mm("segment", stdin=["山川海原空色"]) == "山 川 海原 空色\n"


def test_a_changed_byte_anywhere_is_noticed():
    data = Path(build(write("words.txt", ["東京"]))).read_bytes()
    for place in [*range(500), *range(500, len(data), 9973)]:
        write("bad.mm", data[:place] + bytes([data[place] ^ 16]) + data[place + 1 :])
        with pytest.raises(Error, match="^.*bad.mm: "):
            Segmenter("bad.mm")


def test_models_that_cannot_be_used():
    data = Path(build(write("words.txt", ["東京"]))).read_bytes()
    assert "cut short" in refusal("segment", "-m", write("short.mm", data[:-1]))
    assert "upgrade mmtools" in refusal(
        "segment", "-m", write("new.mm", data[:8] + struct.pack("<I", 99) + data[12:])
    )
    assert "upgrade mmtools" in refusal("segment", "-m", write("new.tsv", ["# mmtools stems 99"]))
    assert "ja-ipadic" in refusal("segment", "-m", "jp")
    assert "mm-learn-gaps" in refusal("segment", "--method", "gap")
    assert "mm-build-dict" in refusal("segment", "--method", "lattice")


def test_replacing_a_model_leaves_its_users_alone():
    running = Segmenter(build(write("old.txt", ["山川"])))
    build(write("new.txt", ["川海"]))
    assert (running("山川海"), Segmenter("model.mm")("山川海")) == (["山川", "海"], ["山", "川海"])
