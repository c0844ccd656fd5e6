"""Lexicons in each dialect, and the model file that they become."""

import os
import struct
from pathlib import Path

import pytest
from support import build, mm, refusal, run, write

from mmtools import Error, Segmenter
from mmtools.model.container import MappedSections, pack
from mmtools.model.model import ADDED_SECTION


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
        ("蓝鲸茶 5 food_drink\n维生素B 7\n星砂糖 sweets\n", ["蓝鲸茶\t5", "维生素B\t7", "星砂糖"]),
        ("蓝鲸茶 nz 3 n 4\n星砂糖 nz 1\n", ["蓝鲸茶\t7", "星砂糖\t1"]),
        ("蓝鲸茶 0.25\n星砂糖 -3.5\n", ["蓝鲸茶\t1", "星砂糖\t1"]),
        ("アプリ 12\nデータ 3\nメモ 1\n", ["アプリ\t12", "データ\t3", "メモ\t1"]),
        ("      9 \n      7 山\n      2 2024\n", ["山\t7", "2024\t2"]),
        ("7\t山\n2\t川\n", ["山\t7", "川\t2"]),
        ("北山線,名詞,キタヤマセン\nABC,名詞,エービーシー\n", ["北山線", "ABC"]),
        ("北山線,きたやません\n", ["北山線"]),
        ("北山線 名詞\n南川駅 固有名詞\n", ["北山線", "南川駅"]),
        ("北山線\t路線\n南川駅\t駅名\n", ["北山線", "南川駅"]),
        ("!Microsoft IME Dictionary Tool\n!Version:\n\nきたやま\t北山\t地名\n".encode("utf-16"), ["北山"]),
        ('"きたやま","北山","地名"\n', ["北山"]),
        ("きたやま\t北山\tja-JP\n", ["北山"]),
        ("'lan'jing 蓝鲸\n'xing'sha 星砂\n", ["蓝鲸", "星砂"]),
        ("蓝鲸 lan'jing 3\n", ["蓝鲸\t3"]),
        ("---\nname: mine\n...\n蓝鲸\tlan jing\t3\n", ["蓝鲸\t3"]),
        ("ねこ\tネコ\nいぬ\tイヌ\n", ["ねこ", "いぬ"]),
        ("My terms\n\nid;頻度;単語\n1;5;北山\n2;;南川\n", ["北山\t5", "南川"]),
        (",word,count\n0,北山,5\n", ["北山\t5"]),
        ('{"北山": 5, "南川": 2}', ["北山\t5", "南川\t2"]),
        ("約1,000\n約2,500\n", ["約1,000", "約2,500"]),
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


@pytest.mark.parametrize(
    "entries", [["iPhone 15", "Windows 11", "Pixel 9"], ["東京 タワー", "山田 太郎"], ["24 時間", "山"]]
)
def test_a_plain_list_keeps_its_spaces(entries):
    segmenter = Segmenter(user_dicts=write("user.txt", [*entries, "川", "海", "空"]))
    assert [segmenter(entry) for entry in entries] == [[entry] for entry in entries]


@pytest.mark.parametrize(
    "rows", ["北山|地名\n南川|地名\n", '{"word": "北山"}\n{"word": "南川"}\n', "北山,南川,東野\n"]
)
def test_a_file_that_fits_no_dialect_is_reported(rows):
    assert "fits no dialect" in run("segment", "-u", write("user.txt", rows), stdin="山\n")[2]


@pytest.mark.parametrize(
    ("model", "method", "word"),
    [
        ("ja", "forward", "アプリ"),
        ("ja-inflected", "unigram", "図書館"),
        ("zh", "gap", "南京"),
        ("zh", "both", "南京"),
    ],
)
def test_a_count_of_0_removes_a_word_from_every_method(model, method, word):
    options = ["-m", model, "--method", method, "--merge"]
    assert mm("segment", *options, stdin=[word]) == f"{word}\n"
    status, output, message = run("segment", *options, "-u", write("user.txt", [f"{word}\t0"]), stdin=word)
    assert (status, "".join(output.split())) == (0, word)
    assert word not in output
    assert "removed 1 word" in message


def test_the_rest_of_a_removed_word_may_start_another():
    options = ["-m", write("words.txt", ["山川", "川海"]), "-u", write("user.txt", ["山川\t0"])]
    assert mm("segment", "-q", *options, stdin=["山川海"]) == "山 川海\n"


def test_a_line_of_a_control_character_alone_does_no_harm():
    assert mm("segment", "-u", write("words", ["\x1d", "と川"]), stdin=["山と川"]) == "山 と川\n"


def test_added_entries_that_are_no_text_are_damage():
    sections = {**MappedSections(build(write("words", ["山"]))), ADDED_SECTION: rb'[{"\ude3d": 1}, {}, {}]'}
    model = write("damaged.mm", b"".join(pack(sections)))
    assert "its added entries cannot be read" in refusal("segment", "-m", model, "-u", "words", stdin="山\n")


def test_a_file_with_rules_is_plain_whatever_its_words_hold():
    source = write("rules.tsv", ["a,b", "1,2", "山,川", "海,空", "山川\t山 川"])
    assert run("build-dict", source, "-o", "out.mm") == (0, "", "")
    assert "山,川\n" in mm("build-dict", "--dump", "out.mm")
