import json
import os
import pickle
import subprocess

import pytest
from dictionaries import write_dictionary
from hypothesis import given, settings
from hypothesis import strategies as st
from support import ROOT, build, mm, records, refusal, run, write

from mmtools import Error, Segmenter
from mmtools.bundled import MODELS

IPADIC = "/var/lib/mecab/dic/ipadic-utf8"
SENTENCES = [
    line.split("\t")[1].replace(" ", "")
    for line in (ROOT / "tests/everyday.tsv").read_text("utf-8").splitlines()[1:]
]
PIECES = st.sampled_from(
    [*"猫が走った我们的 　\t1,a-😀", "東京", "食べました", "银行", "データ", "ｶﾞ", "http://a.jp", "Ω"]
)


def tagged(model, text, *fields, **options):
    return [tuple(getattr(word, field) for field in fields) for word in Segmenter(model, **options).tag(text)]


@pytest.mark.parametrize(
    ("options", "text", "output"),
    [
        ("--tags", "猫が走った", "猫/名詞 が/助詞 走った/動詞"),
        ("--tags", "雨だね", "雨/名詞 だ/判定詞 ね/助詞"),
        ("--pos INTJ", "うん、行くよ", "うん"),
        ("--pos q -m zh-general", "他花了30元，跑了5公里", "元 公里"),
        ("--pos NOUN,VERB --lemmas", "白い猫が走った。", "猫 走る"),
        ("--pos 名詞-固有名詞 -m ja-ipadic", "東京の大学", "東京"),
        ("--pos PROPN --pos 助詞", "東京の大学", "東京 の"),
        ("--readings", "学校へ行く ABC", "ガッコウ ヘ イク  ABC"),
        ("--lemmas -m ja-ipadic", "本を読んだ", "本 を 読む だ"),
        ("--tags -m ja-inflected", "猫が走りました", "猫/名詞 が/助詞 走りました/動詞"),
        (
            "--tags -m zh-general",
            "我们在北京吃了美味的烤鸭。",
            "我们/r 在/p 北京/ns 吃/v 了/ul 美味/a 的/uj 烤鸭/n 。/x",
        ),
        ("--pos nr -m zh-general", "陈志远去了南京", "陈志远"),
        ("--pos n -m zh", "南京的学生", "学生"),
        ("--readings -m zh-general", "他在银行门口行走", "tā zài yínháng ménkǒu xíngzǒu"),
        ("--readings -m zh-general", "銀行的綠色", "yínháng de lǜsè"),
    ],
)
def test_text(options, text, output):
    assert mm("segment", *options.split(), stdin=[text]) == f"{output}\n"


def test_a_character_alone_is_read_by_its_tag():
    assert ("长", "cháng") in tagged("zh-general", "这条路很长", "text", "reading")
    assert ("地", "de") in tagged("zh-general", "他高兴地说", "text", "reading")


def test_mecab_conllu_and_jsonl():
    assert mm("segment", "-m", "ja-ipadic", "-O", "mecab", stdin=["猫だ"]) == (
        "猫\t名詞,一般,*,*,*,*,猫,ネコ,ネコ\nだ\t助動詞,*,*,*,特殊・ダ,基本形,だ,ダ,ダ\nEOS\n"
    )
    assert mm("segment", "-m", "zh-general", "-O", "conllu", stdin=["银行 A"]) == (
        "# text = 银行 A\n1\t银行\t银行\tNOUN\tn\t_\t_\t_\t_\tReading=yínháng\n"
        "2\tA\tA\tX\teng\t_\t_\t_\t_\t_\n\n"
    )
    [record] = records(mm("segment", "--tags", "-O", "jsonl", stdin=["走った"]))
    assert [record[name] for name in ("features", "upos", "lemmas", "readings")] == [
        ["動詞,*,子音動詞ラ行,タ形,走る,はしった"],
        ["VERB"],
        ["走る"],
        ["ハシッタ"],
    ]
    assert set(records(mm("segment", "-O", "jsonl", stdin=["走った"]))[0]) == {"text", "tokens", "offsets"}


@pytest.mark.parametrize("model", MODELS)
@given(
    st.lists(st.lists(PIECES, max_size=12).map("".join), max_size=4),
    st.sampled_from(["text", "mecab", "jsonl", "conllu"]),
)
@settings(max_examples=12)
def test_one_pass_equals_the_filters(model, lines, target):
    common, lines = ["-q", "-m", model, "-u", write("user.txt", ["が走"])], ["始め", *lines]
    between = "jsonl" if target in ("jsonl", "conllu") else "text"
    words = mm("segment", *common, "--merge", "--keep-spaces", "-O", between, stdin=lines)
    one_pass = mm("segment", *common, "--merge", "--keep-spaces", "--tags", "-O", target, stdin=lines)
    assert mm("tag", *common, "-O", target, stdin=words) == one_pass


def test_threads_give_the_same_bytes():
    lines = SENTENCES * 700
    assert mm("segment", "-O", "mecab", "-j", 3, stdin=lines) == mm("segment", "-O", "mecab", stdin=lines)


def test_unknown_and_merged_words():
    assert tagged("ja-ipadic", "三万五千円", "text", "upos", "reading")[0] == (
        "三万五千",
        "NUM",
        "サンマンゴセン",
    )
    assert tagged("ja", "ズモモプリャンが好き", "pos")[0] == ("名詞",)
    assert tagged("ja-ipadic", "☆!", "upos") == [("SYM",), ("PUNCT",)]
    assert ("赵璟翀", "nr") in tagged("zh-general", "赵璟翀说", "text", "pos")


def test_an_inflected_form_has_its_stem_s_tag():
    assert tagged("ja-inflected", "食べられなかった", "pos", "lemma", "reading") == [
        ("動詞", "食べる", "タベラレナカッタ")
    ]


@pytest.mark.parametrize(
    ("model", "row", "expected"),
    [
        ("ja", "あかさた", ("名詞", "NOUN", "アカサタ")),
        ("ja", "あかさた,あかさた,アカサタナ,カスタム名詞", ("カスタム名詞", "NOUN", "アカサタナ")),
        ("ja-ipadic", "あかさた,,,1,名詞,固有名詞,一般,*,*,*,あかさた,アカ,アカ", ("名詞", "PROPN", "アカ")),
        ("zh-general", "云山雾海 5 nz", ("nz", "PROPN", "yúnshānwùhǎi")),
        ("zh-general", "跑得飞快", ("n", "NOUN", "pǎodefēikuài")),
    ],
)
def test_a_user_s_entry_has_the_tag_and_reading_of_its_row(model, row, expected):
    word = row.replace(",", " ").split()[0]
    segmenter = Segmenter(model, write("user.txt", [row]))
    [found] = pickle.loads(pickle.dumps(segmenter)).tag(word)
    assert (found.pos, found.upos, found.reading) == expected


@pytest.mark.skipif(not os.path.isdir(IPADIC), reason="mecab-ipadic-utf8 is not installed")
def test_the_bundled_lattice_gives_mecab_s_answers():
    theirs = subprocess.check_output(["mecab", "-d", IPADIC, write("text", SENTENCES)], encoding="utf-8")
    assert mm("segment", "-m", "ja-ipadic", "--method", "lattice", "-O", "mecab", "text") == theirs


def test_a_lattice_model_of_unidic():
    features = "動詞,一般,*,*,五段-ラ行,連用形-促音便,ハシル,走る,走っ,ハシッ,走る,ハシル,和,"
    features += "*,*,*,*,ハシッ,ハシル,ハシッ,ハシル,*,*,2,C1,*"
    folder = write_dictionary([("走っ", 1, 1, 0, features)])
    write(f"{folder}/unk.def", ["DEFAULT,1,1,900,補助記号,一般,*,*,*,*", "SPACE,1,1,900,空白,*,*,*,*,*"])
    model = build(folder, "--method", "lattice")
    assert tagged(model, "走っ", "upos", "lemma", "reading") == [("VERB", "走る", "ハシッ")]
    assert mm("tag", "-m", model, "--lemmas", stdin=["走っ ?"]) == "走る ?\n"


def test_what_cannot_be_done_is_said():
    plain = write("words.txt", ["猫"])
    assert "zh-general" in refusal("segment", "-m", plain, "--tags")
    assert "features are empty" in run("segment", "-m", plain, "-O", "mecab", stdin="猫\n")[2]
    assert all(name in refusal("segment", "--pos", "noun", status=2) for name in ("NOUN", "名詞"))
    assert "名詞-人名" in refusal("segment", "--pos", "名詞-名前", status=2)
    assert "does not look segmented" in run("tag", stdin="今日は雨が降っています。\n")[2]
    assert run("tag", stdin="今日 は 雨 が 降って い ます 。\n")[2] == ""
    foreign = build(write_dictionary([("猫", 1, 1, 0, "NNG,*")]), "--method", "lattice")
    assert "no lemmas" in refusal("segment", "-m", foreign, "--lemmas")
    assert mm("segment", "-m", foreign, "--pos", "NNG", stdin=["猫と"]) == "猫\n"
    with pytest.raises(Error, match="NOUN"):
        Segmenter(pos=["Noun"])


def test_a_record_s_own_fields_pass_unless_they_are_asked_for():
    line = '{"text":"猫","upos":1,"readings":["x"],"terms":null}'
    assert records(mm("segment", "-I", "jsonl", stdin=[line]))[0]["readings"] == ["x"]
    assert "--prefix" in refusal("segment", "-I", "jsonl", "--tags", stdin=line + "\n")


@pytest.mark.parametrize("target", ["text", "mecab", "conllu"])
def test_tags_are_scored(target):
    gold = mm("segment", "--tags", "-O", target, stdin=["猫が走った"])
    system = gold.replace("助詞", "名詞").replace("ADP", "NOUN")
    report = json.loads(mm("score", "--json", "--tags", 1, write("gold", gold), stdin=system))
    assert (report["f1"], report["tag_f1"]) == (1, pytest.approx(2 / 3, abs=1e-3))


def test_an_amount_that_another_segmenter_left_whole():
    tagged = mm(
        "tag", "-m", "zh-general", stdin=["他 买 了 两本 书 ， 花 了 30元 。", "我 是 1997年 5月 出生 的 。"]
    )
    assert {"两本/m", "30元/m", "1997年/t", "5月/t"} <= set(tagged.split())


def test_a_tagged_rule_gives_each_word_its_own_reading():
    user = write("user.csv", ["空猫急便,空猫 急便,ソラネコ ビューン,カスタム名詞"])
    assert Segmenter(user_dicts=user, readings=True)("空猫急便") == ["ソラネコ", "ビューン"]


@pytest.mark.parametrize(
    ("tags", "expected"),
    [
        ("カスタム人名", ("カスタム人名", "PROPN")),
        ("商品", ("商品", "NOUN")),
        ("名詞-地名", ("名詞", "PROPN")),
    ],
)
def test_a_user_s_own_tag_gets_a_universal_one(tags, expected):
    [word] = Segmenter(words={"空猫": tags}).tag("空猫")
    assert (word.pos, word.upos) == expected


def test_a_word_that_ends_in_a_mark_is_tagged_by_its_head():
    assert mm("tag", stdin=["走った。"]) == "走った。/動詞\n"


def test_a_piece_without_a_reading_stands_as_it_is():
    assert mm("tag", "-m", "ja-ipadic", "--readings", stdin=["猫xyz犬"]) == "ネコxyzイヌ\n"
