"""What holds for every method, on arbitrary text and arbitrary bytes."""

import functools
import itertools
import unicodedata

import oracles
import pytest
import regex
from hypothesis import given, settings
from hypothesis import strategies as st
from support import RELEASED, as_bytes, build, mm, records, write

from mmtools import Segmenter
from mmtools.kernel.core.scan import is_utf8

METHODS = [
    ("ja", "forward"),
    ("zh", "backward"),
    ("zh", "both"),
    ("zh", "unigram"),
    ("zh", "gap"),
    ("zh-general", "ngram"),
    ("ja-inflected", "unigram"),
    ("ja-inflected", "forward"),
]
TRICKY = [
    *"今日はお走っているデータ山川三万年我们 \t\r\u3000\0aZＡ1９.,@:/",
    *"\u200d\u3099ﾞｶ\ufe0f\u0301🇯🇵👩🏽각\u1100\u1161क्\u0600",
    *["http://", "東京", "ました", "ます"],
]
NO_LF = st.characters(codec="utf-8", exclude_characters="\n\ufeff")
TEXTS = st.lists(st.sampled_from(TRICKY) | st.sampled_from(TRICKY) | NO_LF, max_size=30).map("".join)
BYTES = st.lists(st.sampled_from(TRICKY).map(str.encode) | st.binary(max_size=3), max_size=30).map(b"".join)

segmenter = functools.cache(Segmenter)


@pytest.fixture(scope="module")
def every_model(tmp_path_factory):
    target = tmp_path_factory.mktemp("lattice") / "lattice.mm"
    lattice = build(RELEASED / "dictionary", RELEASED / "strings.txt", "--method", "lattice", to=target)
    return [*METHODS, (lattice, "lattice")]


def inner_edges(words):
    return set(itertools.accumulate(map(len, words)))


def without_white_space(text):
    return "".join(oracles.stretches(text))


@given(TEXTS, st.booleans())
@settings(max_examples=400)
def test_words_spell_the_text_and_keep_atoms_whole(every_model, text, merge):
    for model, method in every_model:
        tokens = segmenter(model, method=method, merge=merge).tokenize(text)
        words = [token.text for token in tokens]
        assert "".join(words) == without_white_space(text)
        assert words == [text[token.start : token.end] for token in tokens]
        if method != "lattice" or merge:
            atoms = [
                atom for part in oracles.stretches(text) for atom in oracles.atoms(part, method != "lattice")
            ]
            assert inner_edges(words) <= inner_edges(atoms)


@given(st.lists(BYTES, max_size=8), st.sampled_from(["run", "char"]))
@settings(max_examples=25)
def test_no_byte_is_lost_and_merging_equals_the_pipeline(every_model, lines, unknown):
    data = b"start\n" + b"".join(line + b"\n" for line in lines)
    common = ["-q", "-e", "utf-8", "-u", write("user.txt", ["はお", "デー", "山川\t山 川", "a a"])]
    for model, method in every_model:
        options = [*common, "-m", model, "--method", method, "--unknown", unknown]
        words = mm("segment", *options, stdin=data)
        assert words.count("\n") == data.count(b"\n")
        kept = (without_white_space(text) for text in (words, data.decode("utf-8", "surrogateescape")))
        assert len(set(map(as_bytes, kept))) == 1
        assert mm("postproc", *common, stdin=words) == mm("segment", *options, "--merge", stdin=data)


@given(st.lists(TEXTS, max_size=8))
@settings(max_examples=15)
def test_jsonl_merging_equals_the_pipeline(every_model, lines):
    lines = ["始め", *lines]
    for model, method in every_model:
        options = ["-m", model, "--method", method, "-O", "jsonl"]
        merged = mm("segment", *options, "--merge", stdin=lines)
        assert mm("postproc", stdin=mm("segment", *options, stdin=lines)) == merged
        for record in records(merged):
            assert record["tokens"] == [record["text"][start:end] for start, end in record["offsets"]]


@given(TEXTS)
@settings(max_examples=1500)
def test_graphemes_agree_with_regex(text):
    empty = segmenter(str(RELEASED / "variants.tsv"), merge=False, unknown="char")
    assert empty(text) == [
        cluster for part in oracles.stretches(text) for cluster in regex.findall(r"\X", part)
    ]


@pytest.mark.parametrize(("model", "method"), METHODS)
@given(
    st.lists(
        st.sampled_from(["ﾃﾞｰﾀ", "ﾊﾟｽﾜｰﾄﾞ", "ＡＢＣ", "１２", "Ｔｼｬﾂ", "が", "です", "を", "年", "学校"]),
        max_size=8,
    )
)
def test_width_and_composition_change_no_cut(model, method, pieces):
    text = "".join(pieces)
    forms = [text, unicodedata.normalize("NFKC", text), unicodedata.normalize("NFKD", text)]
    assert len({tuple(map(oracles.fold, segmenter(model, method=method)(form))) for form in forms}) == 1


@given(st.integers(0, 40), BYTES, st.integers(0, 40))
@settings(max_examples=500)
def test_utf8_is_judged_as_python_judges_it(before, middle, after):
    data = "あ".encode() * before + middle + "あ".encode() * after
    assert is_utf8(data) == (data.decode("utf-8", "ignore").encode() == data)
