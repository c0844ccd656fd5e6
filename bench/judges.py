"""Holds Japanese words against three judges: MeCab with IPADIC, MeCab with UniDic, and Sudachi.

Only what all three agree on is counted, so a difference is nearly always an error that a reader would see.
"""

import functools
import importlib
import itertools
import json
from collections.abc import Callable, Iterable, Iterator
from typing import NamedTuple

import regex

from bench.running import shell

KANJI, NUMERAL = regex.compile("[一-鿿々]"), regex.compile("[0-9０-９〇一二三四五六七八九十百千万億兆何数]")
ONE_SPELLING = (
    {point: point + 0x60 for point in range(ord("ぁ"), ord("ゖ") + 1)},
    str.maketrans("ヂヅヲ", "ジズオ"),
)
KINDS = {
    "person": regex.compile("名詞,(固有名詞,)?人名"),
    "noun": regex.compile("名詞,(一般|サ変接続|普通名詞)"),
    "verb": regex.compile("動詞,(?!非自立,|接尾)"),
    "adjective": regex.compile("形容詞,(?!非自立,|接尾)"),
}


class Labelled(NamedTuple):
    text: str
    kind: str
    lemma: str
    reading: str


Analysis = dict[int, Labelled]  # by where each word starts, not counting white space


def analysis_of(words: Iterable[tuple[str, str, str, str]]) -> Analysis:
    """From each word's text, features, lemma and reading."""
    found, start = Analysis(), 0
    for text, features, lemma, reading in words:
        if text := "".join(text.split()):
            kind = next((name for name, pattern in KINDS.items() if pattern.match(features)), "")
            found[start], start = Labelled(text, kind, lemma, reading), start + len(text)
    return found


@functools.cache
def judges() -> list[Callable[[str], Analysis]]:
    fugashi, sudachipy = map(importlib.import_module, ("fugashi", "sudachipy"))
    old, new = fugashi.GenericTagger(importlib.import_module("ipadic").MECAB_ARGS), fugashi.Tagger()
    sudachi = sudachipy.Dictionary().tokenizer(sudachipy.SplitMode.A)
    return [
        lambda text: analysis_of(
            (w.surface, w.feature_raw, w.feature[6], [*w.feature, w.surface][7]) for w in old(text)
        ),
        lambda text: analysis_of(
            (w.surface, w.feature_raw, w.feature.orthBase, w.feature.kana or w.surface) for w in new(text)
        ),
        lambda text: analysis_of(
            (w.surface(), ",".join(w.part_of_speech()), w.dictionary_form(), w.reading_form())
            for w in sudachi.tokenize(text)
        ),
    ]


def _text_of(words: Iterable[Labelled]) -> str:
    return "".join(word.text for word in words)


def judged_lines(source: str, command: str = "mm-segment") -> Iterator[tuple[Analysis, list[Analysis]]]:
    """Ours and the judges', for every 40th line. A line whose characters a judge changes is left out."""
    output = shell(f"awk 'NR % 40 == 0' {source} | {command} -q --merge --tags -O jsonl")
    for record in map(json.loads, output.split("\n")[:-1]):
        ours = analysis_of(
            zip(*(record[name] for name in ("tokens", "features", "lemmas", "readings")), strict=True)
        )
        theirs = [judge(record["text"]) for judge in judges()]
        if all(_text_of(words.values()) == _text_of(ours.values()) for words in theirs):
            yield ours, theirs


def _sound(words: list[Labelled]) -> str:
    reading = "".join(word.reading for word in words)
    return reading.translate(ONE_SPELLING[0]).translate(ONE_SPELLING[1]).replace("ニッポン", "ニホン")


def readings_right(ours: Analysis, theirs: list[Analysis]) -> Iterator[bool]:
    """Stretches with kanji between shared cuts are judged, but not numerals, which judges read badly."""
    text = _text_of(ours.values())
    for start, end in itertools.pairwise([*sorted(set(ours).intersection(*theirs)), len(text)]):
        if KANJI.search(text[start:end]) and not NUMERAL.search(text[max(start - 1, 0) : end]):
            own, *sounds = (
                _sound([words[k] for k in range(start, end) if k in words]) for words in (ours, *theirs)
            )
            if len(set(sounds)) == 1 and not KANJI.search(sounds[0]):
                yield own == sounds[0]


def _agreed(ours: Analysis, theirs: list[Analysis]) -> Iterator[tuple[Labelled, Labelled]]:
    for start, word in ours.items():
        if all(start in words for words in theirs) and len({words[start][:3] for words in theirs}) == 1:
            yield word, theirs[0][start]


def lemmas_right(ours: Analysis, theirs: list[Analysis]) -> Iterator[bool]:
    """Of verbs and adjectives. Our standard may attach their endings."""
    for word, agreed in _agreed(ours, theirs):
        is_same_stem = word.text.startswith(agreed.text) and not KANJI.search(word.text[len(agreed.text) :])
        if agreed.kind in ("verb", "adjective") and is_same_stem:
            yield word.lemma == agreed.lemma


def nouns_right(ours: Analysis, theirs: list[Analysis]) -> Iterator[bool]:
    """A common noun is wrong if it is taken for a verb or a person."""
    for word, agreed in _agreed(ours, theirs):
        if agreed.kind == "noun" and word.text == agreed.text:
            yield word.kind not in ("verb", "person")
