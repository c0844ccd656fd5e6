"""mmtools.MeCab and mmtools.fugashi, beside the real libraries."""

import functools
import os
import pickle
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import fugashi
import ipadic
import MeCab
import pytest
import unidic_lite
from dictionaries import compile_user_dictionary, japanese_lines
from hypothesis import given, settings
from hypothesis import strategies as st
from support import needs, write

import mmtools
import mmtools.fugashi as our_fugashi
import mmtools.MeCab as our_mecab
from mmtools.model import in_place

IPADIC, DEBIAN_IPADIC = ipadic.MECAB_ARGS, "/var/lib/mecab/dic/ipadic-utf8"
WHITE = [*" \t\n\r\v\f\x1c\x85\xa0\u1680\u2003\u2028\u2029\u202f\u3000\u200b\ufeff", "\r\n", "   "]
PIECES = [*WHITE, *'猫が、。aZ1１ｱー!*,"Ð𩸽😀\u3099', "東京", "走った", "です", "アイ" * 13, "New York"]
TEXTS = st.lists(st.sampled_from(PIECES), max_size=12).map("".join)
MECAB_FIELDS = [
    "surface",
    "feature",
    "stat",
    "posid",
    "length",
    "rlength",
    "cost",
    "wcost",
    "lcAttr",
    "rcAttr",
    "char_type",
    "isbest",
]
FUGASHI_FIELDS = [
    "surface",
    "feature",
    "feature_raw",
    "white_space",
    "is_unk",
    "length",
    "rlength",
    "posid",
    "char_type",
    "stat",
]
USER_ROWS = [
    "なろう系,1285,1285,-900,名詞,一般,*,*,*,*,なろう系,ナロウケイ,ナローケイ",
    "東京,1285,1285,30000,名詞,一般,*,*,*,*,負ける,マケ,マケ",
    "New York,1288,1288,100,名詞,固有名詞,一般,*,*,*,NY,ニューヨーク,ニューヨーク",
    "です ,1285,1285,20000,名詞,一般,*,*,*,*,空白,デス,デス",
]


def walk(tagger, text):
    node, rows = tagger.parseToNode(text), []
    while node:
        rows.append([getattr(node, name) for name in MECAB_FIELDS] + [node.prev and node.prev.surface])
        node = node.next
    return rows


def listing(tagger, text, fields=FUGASHI_FIELDS):
    return [[repr(node), *(getattr(node, name) for name in fields)] for node in tagger(text)]


@functools.cache
def pairs_for(arguments):
    return [
        (module.Tagger(arguments), kind(arguments))
        for module, kind in [
            (MeCab, fugashi.GenericTagger if arguments else fugashi.Tagger),
            (our_mecab, our_fugashi.GenericTagger if arguments else our_fugashi.Tagger),
        ]
    ]


def assert_alike(arguments, text):
    (real, real_listing), (ours, our_listing) = pairs_for(arguments)
    fields = FUGASHI_FIELDS + ["pos"] * (not arguments)
    assert (ours.parse(text), walk(ours, text)) == (real.parse(text), walk(real, text))
    assert our_listing.parse(text) == real_listing.parse(text)
    assert listing(our_listing, text, fields) == listing(real_listing, text, fields)


@pytest.fixture
def without_unidic(monkeypatch):
    monkeypatch.setitem(sys.modules, "unidic", None)
    monkeypatch.setitem(sys.modules, "unidic_lite", None)
    monkeypatch.setattr(in_place, "DEBIAN_UNIDIC", "none")
    monkeypatch.setenv("HOME", os.getcwd())


@pytest.mark.parametrize(
    "options",
    [
        "",
        IPADIC,
        *(
            f"{IPADIC} {more}"
            for more in ["-Owakati", "-O chasen", "-Oyomi -b 100", "-Osimple", "-Ochasen2", "-Onone"]
        ),
        IPADIC + r""" -F '%m:%f[0]\s' -U '%M?' --eos-format='\n' -B '<%S>'""",
        f"{IPADIC} --unk-feature 未知語",
        f"-r {os.devnull} -d {unidic_lite.DICDIR} -Ochamame",
    ],
    ids=lambda options: options.replace(IPADIC, "ipadic")[-40:],
)
def test_on_real_text(options):
    for text in [*japanese_lines(), "\n".join(japanese_lines())]:
        assert_alike(options, text)


@pytest.mark.parametrize("options", ["", IPADIC], ids=["unidic", "ipadic"])
@settings(max_examples=600)
@given(TEXTS)
def test_on_every_kind_of_white_space(options, text):
    assert_alike(options, text)


@pytest.mark.parametrize("exact", [True, False])
def test_what_a_tagger_keeps_changes_no_answer(exact):
    """It starts to keep what it writes after the long text."""
    texts = [*japanese_lines(), "ﾃﾞｰﾀとデータとxyzとxyaとxzz"]
    used, listed = our_mecab.Tagger(exact=exact), our_fugashi.Tagger(exact=exact)
    for text in ["".join(texts) * 99, *texts * 2]:
        assert used.parse(text) == our_mecab.Tagger(exact=exact).parse(text)
        assert "".join(node.white_space + node.surface for node in listed(text)) == text.rstrip()


def test_on_a_text_with_more_nodes_than_a_command_keeps():
    assert_alike("", "".join(japanese_lines()) * 60)


@needs("mecab")
def test_with_compiled_user_dictionaries():
    paths = [
        os.path.abspath(compile_user_dictionary(ipadic.DICDIR, USER_ROWS[k::2], f"{k}.dic")) for k in (0, 1)
    ]
    options = f"{IPADIC} -u {','.join(paths)}"
    settings(max_examples=300)(given(TEXTS)(lambda text: assert_alike(options, "なろう系" + text)))()
    assert_alike(options, "猫です  ")
    (real, real_listing), (ours, our_listing) = pairs_for(options)
    assert ours.parse("なろう系").startswith("なろう系\t") and "負ける" not in ours.parse("東京")
    assert our_listing.dictionary_info == real_listing.dictionary_info
    theirs, own = real.dictionary_info(), ours.dictionary_info()
    for _ in range(3):
        assert own[:-1] == tuple(getattr(theirs, name) for name in own._fields[:-1])
        theirs, own = theirs.next, own.next
    assert own is theirs is None


@needs("mecab")
@pytest.mark.parametrize("options", ["", "-Ochasen", "-Oyomi", "-Osimple", "-Ochasen -u user.dic"])
def test_the_bundled_ipadic_serves_where_nothing_is_installed(options, without_unidic):
    compile_user_dictionary(DEBIAN_IPADIC, USER_ROWS)
    real, ours = MeCab.Tagger(f"-r {os.devnull} -d {DEBIAN_IPADIC} {options}"), our_mecab.Tagger(options)
    for text in [*japanese_lines(), "なろう系の\u3000New York\r\n"]:
        assert (ours.parse(text), walk(ours, text)) == (real.parse(text), walk(real, text))
    assert ours.dictionary_info().size == real.dictionary_info().size


def test_a_format_of_ipadic_alone_takes_the_bundled_one():
    assert our_mecab.Tagger("-Oyomi").parse("図書館") == "トショカン\n"
    assert our_mecab.Tagger("-Owakati").parse("図書館") == "図書 館 \n"


def test_a_mecabrc_names_the_dictionary(without_unidic):
    os.symlink(ipadic.DICDIR, "dic")
    write(
        ".mecabrc",
        ["; a comment", "dicdir = $(rcpath)/dic", "output-format-type = yomi", "max-grouping-size = 1"],
    )
    for tagger in (our_mecab.Tagger(), our_mecab.Tagger("-r ./.mecabrc"), MeCab.Tagger("-r ./.mecabrc")):
        assert tagger.parse("猫とabcd") == "ネコトabcd\n"
        assert tagger.dictionary_info().filename.endswith("/dic/sys.dic")


def test_names_and_constants():
    constants = [name for name in our_mecab.__all__ if name.isupper()]
    assert [getattr(our_mecab, name) for name in constants] == [getattr(MeCab, name) for name in constants]
    assert our_mecab.Tagger().version() == MeCab.Tagger().version()
    for name in ("UnidicFeatures17", "UnidicFeatures26", "UnidicFeatures29"):
        assert getattr(our_fugashi, name)._fields == getattr(fugashi, name)._fields
    assert repr(our_fugashi.Tagger()("猫")[0].feature) == repr(fugashi.Tagger()("猫")[0].feature)


def test_a_wrapper_names_the_features():
    names = ["a", "b", "c", "d", "e", "f", "lemma", "reading", "sound"]
    real, ours = (
        m.GenericTagger(IPADIC, m.create_feature_wrapper("Tags", names)) for m in (fugashi, our_fugashi)
    )
    for tagger in (ours, pickle.loads(pickle.dumps(ours))):
        assert [repr(node.feature) for node in tagger("猫xyz")] == [
            repr(node.feature) for node in real("猫xyz")
        ]
    first, second = our_fugashi.GenericTagger(IPADIC, lambda *fields: list(fields))("猫猫")
    assert first.feature == second.feature and first.feature is not second.feature


def test_nodes_outlive_the_next_call_and_their_tagger():
    nodes = [our_fugashi.Tagger(exact=exact)("山とズヴェズダ") for exact in (True, False)]
    first = our_mecab.Tagger(IPADIC).parseToNode("山と川").next
    assert [[node.feature.pos1 for node in listed] for listed in nodes] == [["名詞", "助詞", "名詞"]] * 2
    assert (first.next.next.surface, first.feature[:2]) == ("川", "名詞")


def test_text_after_a_nul_is_kept():
    assert our_mecab.Tagger("-Owakati").parse("山\0川") == "山 \0 川 \n"


@pytest.mark.parametrize("exact", [True, False])
def test_a_tagger_is_pickled_and_shared(exact):
    os.symlink(ipadic.DICDIR, "dic")
    taggers = our_mecab.Tagger("-d dic -Ochasen", exact=exact), our_fugashi.Tagger("-Owakati", exact=exact)
    stored, texts = pickle.dumps(taggers), [line * 30 for line in japanese_lines()] * 3
    os.chdir("/")
    mecab, listed = pickle.loads(stored)
    with ThreadPoolExecutor(4) as pool:
        found = list(pool.map(lambda text: (mecab.parse(text), listing(listed, text)), texts))
    assert found == [(taggers[0].parse(text), listing(taggers[1], text)) for text in texts]


@pytest.mark.parametrize(
    ("options", "model"), [(IPADIC, "ja-ipadic"), (f"-d {unidic_lite.DICDIR}", "ja-unidic")]
)
def test_without_exact_the_fast_model_cuts(options, model):
    segment, fast = mmtools.Segmenter(model, merge=False), our_fugashi.GenericTagger(options, exact=False)
    spaced = our_mecab.Tagger(f"{options} -Owakati", exact=False)
    for text in [*japanese_lines(), "山\n\u3000川"]:
        assert [(node.surface, node.feature_raw) for node in fast(text)] == [
            (w.text, w.features) for w in segment.tag(text)
        ]
        assert "".join(node.white_space + node.surface for node in fast(text)) == text.rstrip()
        assert spaced.parse(text).split() == segment(text)
    assert walk(our_mecab.Tagger(options, exact=False), "本を読む") == walk(MeCab.Tagger(options), "本を読む")


@needs("mecab")
def test_without_exact_a_user_s_entries_win():
    tagger = our_fugashi.GenericTagger(
        f"{IPADIC} -u {compile_user_dictionary(ipadic.DICDIR, USER_ROWS[:1])}", exact=False
    )
    assert tagger("なろう系だ")[0].feature[7] == "ナロウケイ"


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ("-N2", "--nbest is not offered"),
        ("-p", "--partial is not offered"),
        ("-a", "--all-morphs is not offered"),
        ("-Odump", "'dump' is not offered"),
        ("--frobnicate", "--frobnicate"),
        ("-d nowhere", "nowhere: there is no sys.dic"),
        ("-u nowhere.dic", "nowhere.dic: no such file"),
        (f"-u {ipadic.DICDIR}/sys.dic", "not a user dictionary"),
        ("-u " + ",".join([f"{ipadic.DICDIR}/unk.dic"] * 63), "more than 62"),
        ("-O '' -F %pP", "%pP, which is not offered"),
    ],
)
def test_options_that_are_not_offered(options, cause):
    for kind in (our_mecab.Tagger, our_fugashi.Tagger):
        with pytest.raises(RuntimeError, match=cause):
            kind(options)


@needs("mecab")
def test_a_user_dictionary_for_another_dictionary_is_refused():
    with pytest.raises(RuntimeError, match="compiled for 1316 by 1316 ids"):
        our_mecab.Tagger(f"-u {compile_user_dictionary(ipadic.DICDIR, USER_ROWS)}")


def test_calls_that_are_not_offered():
    mecab, listed = our_mecab.Tagger(), our_fugashi.Tagger()
    for owner, name in [
        (mecab, "parseNBest"),
        (listed, "nbest"),
        (our_mecab, "Lattice"),
        (our_fugashi, "build_dictionary"),
    ]:
        with pytest.raises(AttributeError, match=f"{name} is not offered"):
            getattr(owner, name)
    with pytest.raises(RuntimeError, match="use a GenericTagger"):
        our_fugashi.Tagger(IPADIC)
    with pytest.raises(TypeError):
        mecab.parse(b"bytes")


def test_fugashi_says_how_to_get_unidic(without_unidic):
    with pytest.raises(RuntimeError, match="pip install unidic-lite"):
        our_fugashi.Tagger()


@pytest.mark.parametrize(
    ("options", "doubt"), [("-F %m", "overrules -F"), ("-r missing", "no such file"), ("stray", "no option")]
)
def test_what_mecab_passes_over_gets_a_warning(options, doubt):
    with pytest.warns(UserWarning, match=doubt):
        assert our_mecab.Tagger(options).parse("猫") == MeCab.Tagger().parse("猫")


def printed_with_and_without(name, script):
    write("lines.txt", [*japanese_lines(), "猫、犬、鳥、魚", "また来たよ。" * 30])
    script = f"lines = open('lines.txt', encoding='utf-8').read().split('\\n')\n{script}"
    installing = f"import mmtools; mmtools.install_as({name!r})\n{script}\n"
    installing += f"import {name}; assert 'mmtools' in {name}.__name__"
    return [subprocess.check_output([sys.executable, "-c", text], text=True) for text in (installing, script)]


def test_sacrebleu():
    script = "import sacrebleu; bleu = sacrebleu.BLEU(tokenize='ja-mecab')\n"
    script += (
        "print(*map(bleu.tokenizer, lines), bleu.corpus_score(lines[1:], [lines[:-1]]), bleu.get_signature())"
    )
    ours, real = printed_with_and_without("MeCab", script)
    assert ours == real and "ja-mecab-0.996-IPA" in ours


@pytest.mark.pipelines
@pytest.mark.parametrize("dictionary", ["ipadic", "unidic_lite"])
def test_transformers(dictionary):
    script = "from transformers.models.bert_japanese.tokenization_bert_japanese import MecabTokenizer\n"
    script += f"print(*map(MecabTokenizer(mecab_dic={dictionary!r}).tokenize, lines))"
    ours, real = printed_with_and_without("fugashi", script)
    assert ours == real and "['猫', '、', '犬'" in ours


@pytest.mark.pipelines
def test_hojichar():
    script = "from hojichar import Document, document_filters as filters\n"
    script += "for judge in filters.DiscardTooManyNouns(), filters.WordRepetitionRatioFilter():\n"
    script += "    print([judge.apply(Document(line)).is_rejected for line in lines])"
    ours, real = printed_with_and_without("fugashi", script)
    assert ours == real and all("True" in line and "False" in line for line in ours.splitlines())


def test_jieba_s_submodules_are_ours():
    script = "import mmtools; mmtools.install_as('jieba'); import jieba.analyse, jieba.posseg as pseg\n"
    script += "from jieba.analyse import extract_tags\n"
    script += (
        "jieba.add_word('云朵山'); print(pseg.__name__, extract_tags.__module__, pseg.lcut('云朵山')[0].word)"
    )
    assert subprocess.check_output([sys.executable, "-c", script], text=True).split() == [
        "mmtools.jieba.posseg",
        "mmtools.jieba.analyse",
        "云朵山",
    ]


def test_install_as_is_asked_for_by_name(monkeypatch):
    assert sys.modules["MeCab"] is MeCab
    with pytest.raises(ValueError, match="jieba, MeCab, fugashi"):
        mmtools.install_as("mecab")
    for name in ("MeCab", "MeCab._MeCab"):
        monkeypatch.setitem(sys.modules, name, sys.modules[name])
    with pytest.warns(UserWarning, match="imported already"):
        mmtools.install_as("MeCab")
    assert sys.modules["MeCab"] is our_mecab
