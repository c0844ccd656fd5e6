"""What a reader sees at once: everyday sentences, other scripts, and terms."""

import functools

import pytest
from support import ROOT, build, mm, records, write

from mmtools import Segmenter
from mmtools.bundled import MODELS

ROWS = [line.split("\t") for line in (ROOT / "tests/everyday.tsv").read_text("utf-8").splitlines()[1:]]
PHRASES = records((ROOT / "tests/everyday.jsonl").read_text("utf-8"))
TAKES_THE_NEXT = "the longest match takes a character of the next word, and no rule was learned against it"
LUMP = "the gap method takes a phrase of jieba's list for a word"
KNOWN_FAULTS = {
    ("ja-ipadic", "私はしりません", "は"): TAKES_THE_NEXT,
    ("ja-ipadic", "昨日本を買った", "昨日 本"): TAKES_THE_NEXT,
    ("ja", "外国人参政権の問題", "参政"): "the weights weld two overlapping words",
    ("ja", "推し活にお金を使う", "推し活"): "the teacher cuts this recent word",
    ("ja", "そうですね、私も行きたいです。"): "jumandic lists そうです, as in 降りそうです",
    ("zh", "华为发布了新手机", "新 手机"): LUMP,
    ("zh", "华为发布了新手机。"): "the gap method prefers 新手 to 手机",
    ("zh", "我们明天坐火车去南京。"): LUMP,
    ("zh", "我們明天坐火車去南京。"): LUMP,
    ("zh", "今天的天气很好。"): "the treebank has 很好 as a word",
    ("zh", "妹妹在学校学习英语。"): "the treebank cuts 语 from the name of a language",
    ("zh-general", "她从小在呼和浩特市长大。"): "two overlapping words are welded into one",
}
segmenter_of = functools.cache(Segmenter)


def case(model, text, expected):
    reason = KNOWN_FAULTS.get((model, text, *([] if isinstance(expected, str) else expected)))
    marks = [pytest.mark.xfail(reason=reason, strict=True)] if reason else []
    return pytest.param(model, text, expected, marks=marks)


@pytest.mark.parametrize(
    ("model", "text", "words"),
    [case(model, words.replace(" ", ""), words) for models, words in ROWS for model in models.split()],
)
def test_an_everyday_sentence(model, text, words):
    assert " ".join(segmenter_of(model)(text)) == words


@pytest.mark.parametrize(
    ("model", "text", "phrases"),
    [case(model, row["text"], row["has"]) for row in PHRASES for model in row["models"]],
)
def test_a_sentence_has_its_phrases(model, text, phrases):
    words = f" {' '.join(segmenter_of(model)(text))} "
    assert [phrase for phrase in phrases if f" {phrase} " not in words] == [], words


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
