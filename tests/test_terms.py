import os
import pty
import subprocess
import unicodedata
from collections import Counter

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from support import command_line, mm, records, refusal, write

from mmtools import Segmenter

TEXT = "ＡＢＣのThe猫が、ｶﾚｰを食べた。"
WORDS = st.text(st.sampled_from([*'猫がaAİßΣＡｶﾞ㍿①。#"', "😀"]), min_size=1, max_size=4)


@pytest.mark.parametrize(
    ("flags", "keywords", "words"),
    [
        ("--drop-punctuation", {"drop_punctuation": True}, "ＡＢＣ の The 猫 が ｶﾚｰ を 食べた"),
        ("--min-length 3", {"min_length": 3}, "ＡＢＣ The ｶﾚｰ 食べた"),
        ("--stop-words ja --lower", {"stop_words": "ja", "lower": True}, "ａｂｃ the 猫 、 ｶﾚｰ 食べた 。"),
        ("--normalize --min-length 2", {"normalize": True, "min_length": 2}, "ABC The カレー 食べた"),
        (
            "--stop-words stop --lower --normalize",
            {"stop_words": ["THE", "abc"], "lower": True, "normalize": True},
            "の 猫 が 、 カレー を 食べた 。",
        ),
    ],
)
def test_the_three_ways_agree(flags, keywords, words):
    write("stop", ["THE", "abc"])
    assert mm("segment", "--merge", *flags.split(), stdin=[TEXT]) == f"{words}\n"
    assert mm("postproc", *flags.split(), stdin=mm("segment", stdin=[TEXT])) == f"{words}\n"
    assert Segmenter(**keywords)(TEXT) == words.split()


def test_a_file_wins_over_a_bundled_list():
    write("ja", ["猫"])
    assert mm("segment", "--stop-words", "ja", stdin=["猫が"]) == "が\n"


@given(st.lists(WORDS, min_size=1, max_size=8))
@settings(max_examples=60)
def test_terms_are_python_s_normal_forms_and_tokens_stay_slices(words):
    [record] = records(mm("segment", "-q", "--lower", "--normalize", "-O", "jsonl", stdin=["".join(words)]))
    assert record["tokens"] == [record["text"][start:end] for start, end in record["offsets"]]
    assert record["terms"] == [unicodedata.normalize("NFKC", token).lower() for token in record["tokens"]]


def test_search_and_full():
    assert mm("segment", "-m", "zh-general", "--search", stdin=["去图书馆"]) == "去 图书 书馆 图书馆\n"
    assert Segmenter(search=True)("有名な店") == ["有名", "有名な", "店"]
    lexicon = write("words.txt", ["北京", "大学", "北京大学", "大学生", "学生"])
    assert (
        mm("segment", "-m", lexicon, "--full", stdin=["在北京大学生"])
        == "在 北京 北京大学 大学 大学生 学生\n"
    )
    assert "overlap" in refusal("segment", "--search", "-O", "mecab", status=2)


@pytest.mark.parametrize(("flag", "words"), [("--search", "甲 乙丙 乙丙丁"), ("--full", "甲 乙丙 乙丙丁")])
def test_a_user_s_words_are_found_inside_others(flag, words):
    model, user = write("words.txt", ["乙丙丁"]), write("user.txt", ["乙丙", "丙丁\t丙 丁"])
    assert mm("segment", "-m", model, "-u", user, flag, stdin=["甲乙丙丁"]) == f"{words}\n"


@pytest.mark.parametrize("flag", ["--search", "--full"])
def test_offsets_are_true_for_words_that_overlap(flag):
    [record] = records(
        mm("segment", "-m", "zh-general", flag, "-O", "jsonl", stdin=["😀 中华人民共和国 的图书馆"])
    )
    assert record["tokens"] == [record["text"][start:end] for start, end in record["offsets"]]
    assert {"人民", "共和国", "图书"} <= set(record["tokens"])


@given(
    st.lists(st.lists(WORDS, max_size=6), max_size=6),
    st.integers(1, 3),
    st.booleans(),
    st.sampled_from([" ", "  ", "\t", "　"]),
)
@settings(max_examples=60)
def test_counts_are_a_counter_s(lines, size, by_document, space):
    expected = Counter()
    for words in lines:
        ngrams = [" ".join(words[i : i + size]) for i in range(len(words) - size + 1)]
        expected.update(set(ngrams) if by_document else ngrams)
    output = mm(
        "count",
        "-q",
        "--ngrams",
        size,
        *["--documents"] * by_document,
        stdin=[space.join(words) for words in lines],
    )
    rows = [line.split("\t") for line in output.splitlines()]
    found = [
        (word[1:-1].replace('""', '"') if len(word) > 1 and word[0] == word[-1] == '"' else word, int(n))
        for word, n in rows
    ]
    assert found == sorted(expected.items(), key=lambda item: (-item[1], item[0]))


def test_counts_of_records_and_rows():
    text = ["猫が走った", "The猫も走る"]
    analysed = mm("segment", "--tags", "--lower", "-O", "jsonl", stdin=text)
    assert mm("count", "--min-count", 2, "--field", "lemmas", stdin=analysed) == "猫\t2\n走る\t2\n"
    assert mm("count", "--top", 2, stdin=analysed) == "猫\t2\nthe\t1\n"
    assert mm("count", "--top", 1, stdin=mm("segment", "-O", "mecab", stdin=text)) == "猫\t2\n"
    assert mm("count", "--top", 1, stdin=mm("segment", "--tags", stdin=text)) == "猫/名詞\t2\n"


def test_counts_are_a_lexicon():
    counts = mm("count", stdin=['山 山 "川" # 12'])
    assert mm("build-dict", "--dump", write("counts.tsv", counts)) == counts


def test_bars_at_a_terminal():
    ours, theirs = pty.openpty()
    subprocess.run(
        command_line("count", "--top", 2, write("words", ["山 山 ab"])),
        stdout=theirs,
        env={**os.environ, "COLUMNS": "18"},
    )
    assert os.read(ours, 999).decode().splitlines() == ["山  2  " + "█" * 10, "ab  1  " + "█" * 5]


@pytest.mark.parametrize(
    ("options", "text", "terms"),
    [
        ({"lemmas": True, "stop_words": ["走る"]}, "猫が走った", "猫 が"),
        ({"readings": True, "min_length": 2}, "猫が", "ネコ"),
        ({"lemmas": True, "min_length": 3}, "走った", ""),
        ({"readings": True, "search": True, "model": "zh-general"}, "图书馆", "图书 书馆 túshūguǎn"),
        ({"search": True, "words": ["ск", "Мо"]}, "Москва", "Мо Москва"),
        ({"search": True}, "寒い", "寒 寒い"),
    ],
)
def test_filters_see_a_term_as_it_is_written(options, text, terms):
    assert Segmenter(**options)(text) == terms.split()
