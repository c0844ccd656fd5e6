"""What a reader sees at once: everyday sentences, other scripts, and terms."""

import json

import pytest
from support import ROOT, build, mm, write

from mmtools import Segmenter
from mmtools.bundled import MODELS

ROWS = [line.split("\t") for line in (ROOT / "tests/everyday.tsv").read_text("utf-8").splitlines()[1:]]
LEAST_F = {"ja": 0.97, "ja-ipadic": 0.99, "ja-inflected": 0.99, "zh-general": 0.98, "zh": 0.91}


@pytest.mark.parametrize("model", MODELS)
def test_everyday_sentences_do_not_regress(model):
    gold = [words for models, words in ROWS if model in models.split()]
    system = mm("segment", "-m", model, "--merge", stdin=[line.replace(" ", "") for line in gold])
    report = json.loads(mm("score", "--json", "--show-errors", 9, write("gold", gold), stdin=system))
    assert report["f1"] >= LEAST_F[model], report["errors"]


@pytest.mark.parametrize("model", ["ja", "ja-ipadic", "ja-inflected"])
def test_a_particle_stays_apart_from_a_title(model):
    segment = Segmenter(model)
    for name in ["佐藤", "高橋", "中村", "小林", "加藤"]:
        for rest in ["来ました", "好きです", "言った", "いない"]:
            assert segment(f"{name}さんが{rest}")[:3] == [name, "さん", "が"]


@pytest.mark.parametrize("model", ["ja", "ja-ipadic", "ja-inflected"])
@pytest.mark.parametrize("marks", ["）。", "）、「", "』（『", "）（", ")。", "」("])
def test_brackets_and_stops_stand_alone(model, marks):
    assert Segmenter(model)(f"京都{marks}東京") == ["京都", *marks, "東京"]


@pytest.mark.parametrize("word", ["だから", "では", "めっちゃ", "なので", "一番", "彼氏", "まぁ"])
def test_the_first_word_of_a_line_is_whole(word):
    assert Segmenter("ja")(f"{word}好きです")[0] == word


@pytest.mark.parametrize("model", MODELS)
@pytest.mark.parametrize("word", ["Москва", "안녕하세요", "Ελλάδα", "مرحبا", "สวัสดี"])
def test_a_run_of_other_letters_is_one_word(model, word):
    assert Segmenter(model, merge=False)(f"「{word}」") == ["「", word, "」"]


def test_an_apostrophe_joins_only_between_letters():
    assert Segmenter()("don't と 'it' と l’eau") == ["don't", "と", "'", "it", "'", "と", "l’eau"]


@pytest.mark.parametrize("term", ["COVID-19", "C++", "C#", "PS5", "v2.0.1", "12:30", "2024-03-15", "@name_1"])
def test_terms_are_joined_when_asked(term):
    assert Segmenter(join="+terms")(f"その{term}は") == ["その", term, "は"]


def test_terms_are_not_joined_by_default():
    assert Segmenter()("COVID-19") == ["COVID", "-", "19"]


def test_a_small_corpus_does_not_undo_what_a_large_one_taught():
    corpus = ["山河 は さんが と 読む 。", "参賀 の 読み は さんが だ 。"]
    taught = Segmenter(build("ja", write("rules.tsv", mm("learn-rules", "-m", "ja", stdin=corpus))))
    assert taught("佐藤さんが来た") == ["佐藤", "さん", "が", "来た"]


@pytest.mark.parametrize("word", ["张量", "博物馆", "人工智能", "欧阳修", "圖書館"])
def test_a_bare_query_is_cut_as_in_a_sentence(word):
    segment = Segmenter("zh-general")
    assert segment(f"我们来说说{word}的故事")[-2 - len(segment(word)) : -2] == segment(word)
