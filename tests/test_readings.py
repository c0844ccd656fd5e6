"""Readings and lemmas, in any width and beside any neighbour."""

import unicodedata

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from support import mm, needs, shell

from mmtools import Segmenter

JA, ZH = Segmenter("ja"), Segmenter("zh-general")
PHRASES = [
    "猫がパンを食べた。",
    "スーパーでコーヒーを買う",
    "ご飯をゆっくり",
    "ズバゴンが",
    "大学で泳いだ、",
    "3本のビデオ",
    "人の言葉",
]
HALF_WIDTH = {unicodedata.normalize("NFKC", chr(point)): chr(point) for point in range(0xFF61, 0xFFA0)}
RESPELLINGS = {
    "NFD": lambda text: unicodedata.normalize("NFD", text),
    "half-width": lambda text: "".join(
        "".join(HALF_WIDTH[part] for part in unicodedata.normalize("NFD", c))
        if "ァ" <= c <= "ー" or c in "。、"
        else c
        for c in text
    ),
    "radicals": lambda text: text.translate(str.maketrans("大食人言", "⼤⾷⼈⾔")),
}


def read(segmenter, text):
    return "".join(word.reading for word in segmenter.tag(text))


@pytest.mark.parametrize("respelling", RESPELLINGS)
@pytest.mark.parametrize("model", ["ja", "ja-ipadic", "ja-inflected"])
@given(st.lists(st.sampled_from(PHRASES), min_size=1, max_size=4).map("".join), st.booleans())
@settings(max_examples=12)
def test_a_word_is_tagged_as_its_usual_form_is(model, respelling, text, compounds):
    segmenter, other = Segmenter(model, compounds=compounds), RESPELLINGS[respelling](text)
    words = segmenter.tag(other)
    assert [word[3:] for word in words] == [word[3:] for word in segmenter.tag(text)]
    assert [word.text for word in words] == [other[word.start : word.end] for word in words]
    assert "".join(word.text for word in words) == other


COUNTED = """
0:ゼロ 10:ジュウ 111:ヒャクジュウイチ 300:サンビャク 600:ロッピャク 8000:ハッセン
3,000:サンゼン 10000:イチマン 100000001:イチオクイチ 1000000000000:イッチョウ
3万5000:サンマンゴセン 2.05:ニテンゼロゴ 007:ゼロゼロナナ 二〇〇七:ニセンナナ
八百万:ハッピャクマン 数十:スウジュウ 何百:ナンビャク 6本:ロッポン 100本:ヒャッポン
4本:ヨンホン 1000匹:センビキ 何杯:ナンバイ 4分:ヨンプン 21回:ニジュウイッカイ 3階:サンガイ
8冊:ハッサツ 6冊:ロクサツ 2人:フタリ 12人:ジュウニニン 24人:ニジュウヨニン 八つ:ヤッツ
20歳:ハタチ 4月1日:シガツツイタチ 1日:イチニチ 14日:ジュウヨッカ 二十日:ハツカ
19時:ジュウクジ ４円:ヨエン
"""


@pytest.mark.parametrize("pair", COUNTED.split())
def test_numerals_and_counters(pair):
    text, reading = pair.split(":")
    assert read(JA, text) == reading


@pytest.mark.parametrize("model", ["ja-ipadic", "ja-unidic"])
@pytest.mark.parametrize(
    "pair",
    [
        "9月18日:クガツジュウハチニチ",
        "八十円:ハチジュウエン",
        "6本と3匹:ロッポントサンビキ",
        "万一の時:マンイチノトキ",
    ],
)
def test_other_dictionaries_read_numerals_by_rule_and_keep_their_features(model, pair):
    text, reading = pair.split(":")
    words = Segmenter(model).tag(text)
    assert "".join(word.reading for word in words) == reading
    rows = mm("segment", "-m", model, "--merge", "-O", "mecab", stdin=text).splitlines()[:-1]
    assert [f"{word.text}\t{word.features}" for word in words] == rows


@pytest.mark.parametrize(
    "pair",
    [
        "国 内:コク ナイ",
        "年 末:ネン マツ",
        "3 月 末:サン ガツ マツ",
        "髙 橋:タカ ハシ",
        "𠮷田:ヨシダ",
        "山﨑:ヤマザキ",
    ],
)
def test_the_pieces_of_a_compound_carry_its_reading(pair):
    words, readings = pair.split(":")
    assert mm("tag", "--readings", stdin=words) == f"{readings}\n"


def test_a_space_parts_a_compound():
    assert read(JA, "城内") == "ジョウナイ" != read(JA, "城 内")


def test_a_numeral_in_pieces_is_read_as_a_whole_one():
    assert mm("tag", "--readings", stdin="三 百 本") == "サン ビャッ ポン\n"


@pytest.mark.parametrize(
    "pair",
    [
        "国を出る:クニヲデル",
        "加盟国:カメイコク",
        "外国人と人:ガイコクジントヒト",
        "日本の山:ニホンノヤマ",
    ],
)
def test_a_reading_follows_its_neighbour(pair):
    text, reading = pair.split(":")
    assert read(JA, text) == reading


def test_a_mark_is_not_read_as_a_word():
    assert mm("segment", "--readings", stdin="東京 - 大阪,名古屋").split() == [
        "トウキョウ",
        "-",
        "オオサカ",
        ",",
        "ナゴヤ",
    ]


@pytest.mark.parametrize(
    "pair", ["挣钱:zhèngqián", "天安门:tiān'ānmén", "王伟安说:wángwěi'ānshuō", "她笑著說:tāxiàozheshuō"]
)
def test_pinyin(pair):
    text, reading = pair.split(":")
    assert read(ZH, text) == reading


@needs("mecab")
@pytest.mark.parametrize("text", ["山田公子さんは一日に三本の大根を買った", "彼は行ったが、私は行わなかった"])
def test_the_lattice_keeps_mecabs_entries(text):
    rows = shell(f"echo {text} | mecab -d /var/lib/mecab/dic/ipadic-utf8").splitlines()[:-1]
    words = Segmenter("ja-ipadic", method="lattice").tag(text)
    assert [f"{word.text}\t{word.features}" for word in words] == rows


def test_an_inflected_forms_lemma_follows_its_context():
    segmenter = Segmenter("ja-inflected", pos="VERB", lemmas=True)
    assert [segmenter(text) for text in ("調査を行った", "学校へ行った")] == [["行う"], ["行く"]]
