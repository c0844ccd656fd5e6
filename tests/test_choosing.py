"""--content, --compounds and --drop-pos, with every bundled model."""

import pytest
from support import mm, records, refusal, write

from mmtools import Segmenter

JAPANESE = ["ja", "ja-ipadic", "ja-inflected"]


@pytest.mark.parametrize("model", JAPANESE)
@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("彼は5月に猫を2匹もらった", "猫 もらう"),
        ("新聞によれば雨が降るらしい", "新聞 雨 降る"),
        ("法律について勉強するとき", "法律 勉強"),
        ("手紙を書いておく", "手紙 書く"),
        ("棚に本をおく", "棚 本 おく"),
        ("地図は https://example.org/map と a@example.org へ", "地図"),
    ],
)
@pytest.mark.parametrize("merge", [True, False])
def test_content_words(model, text, words, merge, request):
    if model == "ja" and "もらった" in text:
        reason = "with no particle before it, もらう is taken for the auxiliary"
        request.applymarker(pytest.mark.xfail(reason=reason, strict=True))
    assert Segmenter(model, merge=merge, content=True, lemmas=True)(text) == words.split()


@pytest.mark.parametrize("model", JAPANESE)
@pytest.mark.parametrize(
    "words",
    [
        "新製品 の 安全性",
        "今日 市場調査 を",
        "3 回 国際会議 を",
        "私 自然科学 が",
        "画像処理 ／ 音声認識",
        "宇宙  開発",
    ],
)
def test_compounds(model, words):
    assert Segmenter(model, compounds=True)(words.replace("  ", "\t").replace(" ", "")) == words.split()


@pytest.mark.parametrize("model", ["zh-general", "zh"])
def test_chinese(model):
    assert Segmenter(model, content=True)("他们是在三个城市研究天气") == ["城市", "研究", "天气"]
    assert Segmenter(model, compounds=True, pos="NOUN")("我们的汽车工业很大") == ["汽车工业"]


def test_a_compound_is_one_noun_with_the_readings_of_its_parts():
    [record] = records(mm("segment", "--compounds", "-O", "jsonl", stdin="可能性"))
    assert [record[name] for name in ("features", "upos", "lemmas", "readings")] == [
        ["名詞,普通名詞,*,*,可能性,かのうせい"],
        ["NOUN"],
        ["可能性"],
        ["カノウセイ"],
    ]


def test_a_users_rule_keeps_its_cut_in_a_compound():
    user = write("user.txt", ["言語処理\t言語 処理"])
    assert Segmenter("ja", user, compounds=True)("自然言語処理") == ["自然言語", "処理"]


def test_the_lists_work_together_and_are_checked():
    options = ["--pos", "名詞", "--drop-pos", "PROPN"]
    assert mm("segment", *options, stdin="京都の猫が走る") == "猫\n"
    assert "no part of speech 'NOUNS'" in refusal("segment", "--drop-pos", "NOUNS", status=2)
    assert "no tags" in refusal("segment", "-m", write("words.txt", ["猫"]), "--content")


def test_keywords_are_content_words_unless_others_are_asked_for():
    assert mm("keywords", "--pos", "NOUN", stdin="5月の橋") == "橋\n"
    assert mm("keywords", "--pos", "ADV", stdin="ゆっくり歩く") == "ゆっくり\n"


@pytest.mark.parametrize("model", JAPANESE)
def test_an_unknown_name_does_not_fall_into_single_kana(model):
    assert Segmenter(model, merge=False)("ムバッペが") == ["ムバッペ", "が"]


def test_a_users_entry_is_no_fragment():
    assert Segmenter(method="forward", merge=False, words=["ヌ"])("ヌ・ヌムバ")[:3] == ["ヌ", "・", "ヌ"]


@pytest.mark.parametrize(
    ("model", "text", "terms"),
    [
        ("ja", "アメリカ", "アメリカ"),
        ("ja", "シャトルバス", "シャトル バス シャトルバス"),
        ("zh-general", "记者李明辉说", "记者 李明 明辉 李明辉 说"),
    ],
)
def test_what_search_finds_inside_a_word(model, text, terms):
    method = "forward" if model == "ja" else None  # the weights cut a compound in katakana themselves
    assert Segmenter(model, method=method, search=True)(text) == terms.split()
