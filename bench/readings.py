"""Readings, and people's names, against labelled text."""

import itertools
import json
import statistics
import unicodedata
from collections.abc import Iterable

import regex

from bench.running import read_lines, shell, write_lines
from bench.setting_up import peoples_daily
from bench.tables import Results, Row, Table, at_least, at_most
from mmtools import Segmenter

KATAKANA = {point: point + 0x60 for point in range(ord("ぁ"), ord("ゖ") + 1)}
TONES = {"\u0304": "1", "\u0301": "2", "\u030c": "3", "\u0300": "4"}
SYLLABLE = regex.compile(r"[b-df-hj-np-tv-z]*[aeiouü]+(?:ng(?![aeiouü])|[nr](?![aeiouü]))?")


def _spans(words: Iterable[str]) -> list[tuple[int, int]]:
    return list(itertools.pairwise(itertools.accumulate(map(len, words), initial=0)))


def misread_kanji_words(gold: str) -> list[tuple[str, str, str]]:
    """Each word with kanji that `ja` cuts as the corpus does, with the two readings."""
    segmenter, found = Segmenter("ja"), []
    for is_end, lines in itertools.groupby(read_lines(gold), lambda line: line == "EOS"):
        rows = [] if is_end else [line.split("\t") for line in lines]
        ours = {
            (word.start, word.end): word.reading for word in segmenter.tag("".join(row[0] for row in rows))
        }
        for span, (word, features) in zip(_spans(row[0] for row in rows), rows, strict=True):
            if span in ours and regex.search(r"\p{Han}", word):
                found.append((word, features.split(",")[-1].translate(KATAKANA), ours[span]))
    return found


def _numbered(reading: str) -> list[str]:
    """yínháng is yin2 and hang2."""
    letters = [unicodedata.normalize("NFD", letter) for letter in reading]
    bare = "".join("ü" if "\u0308" in letter else letter[0] for letter in letters)
    return [
        match[0]
        + next((TONES[mark] for mark in "".join(letters[slice(*match.span())]) if mark in TONES), "5")
        for match in SYLLABLE.finditer(bare)
    ]


def polyphones() -> list[tuple[str, str, str]]:
    """For CPP dev's held-out tenth: each word with a polyphone, its label and our syllable."""
    segmenter, found = Segmenter("zh-general"), []
    for sentence, label in (line.split("\t") for line in read_lines("zh.cpp.dev.tsv")[9::10]):
        at = sentence.index("▁")
        word = next(word for word in segmenter.tag(sentence.replace("▁", "")) if word.end > at)
        syllables = _numbered(word.reading)
        places = [word.start + match.start() for match in regex.finditer(r"\p{Han}", word.text)]
        ours = syllables[places.index(at)] if len(syllables) == len(places) else word.reading
        found.append((word.text, label.replace("u:", "ü"), ours))
    return found


def names(is_cut: bool) -> tuple[set[tuple[int, int, str]], set[tuple[int, int, str]]]:
    """The names in the last 2,000 lines of People's Daily, with surnames joined on; and ours.

    If it `is_cut`, we are given its words, with the names joined.
    """
    lines, gold, ours = [], set[tuple[int, int, str]](), set[tuple[int, int, str]]()
    for number, sentence in enumerate(peoples_daily()[-2000:]):
        text, found = "".join(word for word, _ in sentence), list[list[int]]()
        is_open = False
        for (start, end), (word, tag) in zip(_spans(word for word, _ in sentence), sentence, strict=True):
            if tag == "nr" and is_open:
                found[-1][1] = end
            elif tag == "nr":
                found.append([start, end])
            is_open = tag == "nr" and not is_open and len(word) <= 2
        gold |= {(number, start, text[start:end]) for start, end in found}
        inside = {place for start, end in found for place in range(start + 1, end)}
        cuts = [0, *(end for _, end in _spans(word for word, _ in sentence) if end not in inside)]
        lines.append(" ".join(text[start:end] for start, end in itertools.pairwise(cuts)) if is_cut else text)
    write_lines("names", lines)
    output = shell(f"{'mm-tag' if is_cut else 'mm-segment --merge --tags'} -q -m zh-general -O jsonl names")
    for number, record in enumerate(map(json.loads, output.splitlines())):
        words = zip(_spans(record["tokens"]), record["tokens"], record["features"], strict=True)
        ours |= {(number, start, word) for (start, _), word, tag in words if tag == "nr"}
    return gold, ours


def results() -> Results:
    wac, kwdlc = (
        100
        * statistics.fmean(
            ours not in gold.split("/") for _, gold, ours in misread_kanji_words(f"ja.{name}.dev.mecab")
        )
        for name in ("wac", "kwdlc")
    )
    cpp = 100 * statistics.fmean(label == ours for _, label, ours in polyphones())
    name_f, raw_f = (
        200 * len(gold & found) / (len(gold) + len(found)) for gold, found in map(names, (True, False))
    )
    rows: list[Row] = [
        ("Kanji words that `ja` misreads on WAC dev, %", wac),
        ("The same on KWDLC dev", kwdlc),
        ("Polyphones that `zh-general` reads rightly on CPP, %", cpp),
        ("F of `zh-general` for people's names in People's Daily's words", name_f),
        ("The same in its raw text", raw_f),
    ]
    yield Table("readings", ("Measure", "Result"), rows)
    yield at_most("ja, kanji words misread on WAC dev, %", wac, 3)
    yield at_least("zh-general, polyphones of CPP, %", cpp, 95.5)
    yield at_least("zh-general, F for people's names", name_f, 85)
