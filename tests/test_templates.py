"""MeCab's templates, held equal to MeCab's own output."""

import shlex

import ipadic
import MeCab
import pytest
import unidic_lite
from dictionaries import compile_with_mecab, japanese_lines, write_dictionary
from support import build, mm, needs, refusal, write

DEBIAN_IPADIC = "/var/lib/mecab/dic/ipadic-utf8"
FORMATS = [
    ["-O", "chasen"],
    ["-O", "yomi"],
    ["-F", r"%m/%f[0]\s", "-E", r"\n"],
    ["-F", r"%M|%pS|%H|%%|\\\t%F-[0,3,1]|%f[1,2]|%F\s[0,1]\n", "-U", r"?%m\n"],
    [
        "-F",
        r"%h %c %s %t %ps %pe %pl %pL %pw %pc %pn %pC %phl %phr %pb\n",
        "-E",
        r"%S %L %H %pc %pC %ps %s\n",
    ],
    ["-E", r"--\n"],
]


def by_mecab(folder, options):
    tagger = MeCab.Tagger(shlex.join(["-d", folder, "-O", "", *options]))
    return "".join(map(tagger.parse, japanese_lines()))


def by_lattice(model, options):
    return mm("segment", "-m", model, "--method", "lattice", *options, stdin=japanese_lines())


@pytest.mark.parametrize("options", FORMATS, ids=" ".join)
def test_with_ipadic_in_place(options):
    assert by_lattice(ipadic.DICDIR, options) == by_mecab(ipadic.DICDIR, options)


@needs("mecab")
@pytest.mark.parametrize("options", FORMATS, ids=" ".join)
def test_with_the_bundled_ipadic(options):
    assert by_lattice("ja-ipadic", options) == by_mecab(DEBIAN_IPADIC, options)


@pytest.mark.parametrize(
    "options", [["-O", "unidic"], ["-O", "chamame"], ["-F", r"%f[24]|%f[23]\n", "-U", "%m"]], ids=" ".join
)
def test_with_unidic_s_formats_and_quoted_features(options):
    assert by_lattice("ja-unidic", options) == by_mecab(unidic_lite.DICDIR, options)


@pytest.mark.parametrize(
    ("model", "verb"),
    [
        ("ja", "読んだ\tヨンダ\t読む\t動詞\t子音動詞マ行\tタ形"),
        ("ja-ipadic", "読ん\tヨン\t読む\t動詞-自立\t五段・マ行\t連用タ接続"),
        ("ja-unidic", "読ん\tヨン\t読む\t動詞-一般\t五段-マ行\t連用形-撥音便"),
    ],
)
def test_the_fast_models_write_chasen_and_yomi(model, verb):
    assert mm("segment", "-m", model, "-O", "chasen", stdin=["本を読んだ"]).split("\n")[2] == verb
    assert mm("segment", "-m", model, "-O", "yomi", stdin=["本を xyz読んだ"]) == "ホンヲ xyzヨンダ\n"
    assert mm("tag", "-m", model, "-O", "yomi", stdin=["本 を"]) == "ホンヲ\n"


@pytest.mark.parametrize("model", [["-m", "ja-ipadic"], ["-m", ipadic.DICDIR, "--method", "lattice"]])
def test_no_word_is_lost_from_yomi(model):
    user = write("user.txt", ["ヅ彁彁\t1\t名詞"])
    assert (
        mm("segment", *model, "-u", user, "--merge", "-O", "yomi", stdin=["ヅ彁彁と2.5"]) == "ヅ彁彁ト2.5\n"
    )


def test_a_format_without_a_template_for_unknown_words_keeps_them():
    assert (
        mm("segment", "-m", ipadic.DICDIR, "-O", "simple", stdin=["xyz"]) == "xyz\t名詞-固有名詞-組織\nEOS\n"
    )


def test_templates_follow_the_other_options():
    options = [
        "-m",
        "ja-ipadic",
        "--content",
        "--compounds",
        "-F",
        "%{lemma}/%{reading}/%f[30] ",
        "-E",
        r"\n",
    ]
    assert mm("segment", *options, stdin=["自然言語を読んだ"]) == "自然言語/シゼンゲンゴ/ 読む/ヨン/ \n"
    assert (
        mm("segment", "-O", "yomi", "-E", "。", "-I", "jsonl", "--keep-bad", stdin=['{"text":"猫"}', "?"])
        == "ネコ。。"
    )


def test_a_template_of_words_alone_needs_no_tags():
    assert (
        mm("segment", "-m", write("words.txt", ["山川"]), "-F", "[%m]", "-E", r"\n", stdin=["山川と"])
        == "[山川][と]\n"
    )


@needs("mecab")
def test_a_built_model_keeps_mecab_s_ids():
    folder = compile_with_mecab(write_dictionary([("山", 1, 2, 0, "名詞"), ("の", 3, 3, 0, "助詞")]))
    model = build(folder, "--method", "lattice")
    assert mm("segment", "-m", model, "-F", "%phl,%phr,%h ", "-E", "", stdin=["山の"]) == "1,2,1 3,3,1 "


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        (["-F", "%pP"], "%pP, which is not offered"),
        (["-F", "%f[1"], "%f, which is not offered"),
        (["-F", "%ph]"], "%ph], which is not offered"),
        (["-F", "%m%"], "%, which is not offered"),
        (["-F", r"\q"], "unknown escape"),
        (["-F", "%f[99]"], "fields below 32"),
        (["-F", "%h"], "lacks MeCab's ids"),
        (["-F", "%m", "-O", "jsonl"], "leave out -O jsonl"),
        (["-O", "chasn"], "one of text, wakati, jsonl, csv, mecab, conllu, parquet, chasen, yomi"),
        (["-O", "yomi", "-m", "zh"], "no output format 'yomi'"),
        (["-F", "%{reading}", "-m", "zh"], "use %f[N]"),
        (["-O", "chasen", "--search"], "overlap"),
    ],
)
def test_what_cannot_be_written_is_refused(options, cause):
    assert cause in refusal("segment", *options, stdin="猫\n", status=2)
