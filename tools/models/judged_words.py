"""Asks three judges about each word of a draft: python judged_words.py IPADIC SUDACHI DRAFT JUDGE... > FILE

The first two are the word lists. The rest are analyses of the same lines in MeCab's format, with IPADIC's
first among the judges. The output is a pickle of the different verdicts, and of the number of each word's.
"""

import gc
import pickle
import re
import sys
from collections import Counter, defaultdict
from collections.abc import Sequence
from itertools import count
from typing import NamedTuple

import numpy as np
from kanji_readings import HIRAGANA, KANJI, TO_HIRAGANA, KanjiReadings, sound_of
from listed_words import ListedWords
from numpy.typing import NDArray

# The kind of word that each start of a judge's tag stands for. The first that fits counts.
KINDS = {
    "suffix": "名詞,接尾|接尾辞,名詞的",
    "person": "名詞,固有名詞,人名",
    "place": "名詞,固有名詞,地[域名]",
    "name": "名詞,固有名詞",
    "numeral": "名詞,数",
    "pronoun": "名詞,代名詞|代名詞",
    "adjectival": "名詞,形容動詞語幹|形状詞,(?!助動詞)",
    "adverbial noun": "名詞,副詞可能|名詞,普通名詞,副詞可能|名詞,非自立",
    "noun": "名詞,一般|名詞,サ変|名詞,普通名詞",
    "verb": "動詞,(?!接尾)",
    "adjective": "形容詞,(?!接尾)",
    "auxiliary": "助動詞|[動形].?詞,接尾|接尾辞,[動形]",
    "particle": "助詞",
    "adverb": "副詞",
    "conjunction": "接続詞",
    "interjection": "感動詞|フィラー",
    "prefix": "接頭",
    "adnominal": "連体詞",
}
KIND = re.compile("|".join(f"({pattern})" for pattern in KINDS.values()))
INFLECTING, ENDINGS = ("verb", "adjective", "adjectival"), ("auxiliary", "particle")
NUMERAL = re.compile("[0-9０-９〇一二三四五六七八九十百千万億兆何数]")
# Each judge gives 何 one reading in any place, so the grammar settles it.
# It is なん before t, d and n, but for に.
SHORTENS_NANI = re.compile("[たてとだでなの]|って|じゃ")
LINE_BITS = 24  # a word's place is its line's number, and in these bits its first character's


class Verdict(NamedTuple):
    """What the judges say of one of the draft's words. Any part that two do not agree on is empty."""

    word: str
    draft: str  # its features there
    kind: str
    is_unanimous: bool  # on the kind
    lemma: str
    conjugation: str  # as UniDic names it
    form: str  # likewise, if the judges' word ends where the draft's does
    readings: tuple[str, ...]  # the one that most give, and IPADIC's if it stands alone against that


LINE_END = Verdict("", "", "", False, "", "", "", ())


class Row(NamedTuple):
    word: str
    fields: list[str]
    kind: str


class Analysis:
    """Each word is held as its row's number. EOS is a word of one character, and white space is none."""

    def __init__(self, path: str) -> None:
        numbers = defaultdict[bytes, int](count().__next__)
        with open(path, "rb") as file:
            all_numbers = np.fromiter(map(numbers.__getitem__, file), np.int32)
        self.rows = list(map(_row_of, numbers))
        sizes = np.array([len(row.word) for row in self.rows])
        self.numbers = all_numbers[sizes[all_numbers] > 0]
        sizes, is_end = sizes[self.numbers], self.numbers == numbers[b"EOS\n"]
        lines, ends = np.cumsum(is_end) - is_end, np.cumsum(sizes)
        self.starts = ends - sizes - np.concatenate([[0], ends[is_end]])[lines] + (lines << LINE_BITS)
        self.ends = self.starts + sizes


def _row_of(line: bytes) -> Row:
    word, tab, features = line.decode("utf-8", "replace").rstrip("\n").partition("\t")
    match = KIND.match(features)
    kind = list(KINDS)[match.lastindex - 1] if match and match.lastindex else ""
    fields = [*features.split(","), *[""] * 8][:8]
    is_guess = not fields[7] and kind != "numeral"  # MeCab gives no reading to a word that it lacks
    return Row("".join(word.split()) if tab else "\n", fields, "" if is_guess else kind)


class Opinion(NamedTuple):
    kind: str = ""
    lemma: str = ""
    conjugation: str = ""
    form: str = ""
    reading: str = ""


def _reading_within(rows: Sequence[Row], start: int, end: int, kanji: KanjiReadings) -> str:
    """Of these characters of the rows' text. A judge's word that reaches past them gives its share."""
    reading = ""
    for word, fields, _ in rows:
        own = (fields[7] if KANJI.search(word) else word).translate(TO_HIRAGANA)
        if start > 0 or end < len(word):
            parts = () if NUMERAL.search(word) and len(word) < 3 else kanji.divided(word, own)
            is_divided = all(parts[place] for place in (start, end) if 0 < place < len(parts))
            own = "".join(parts[max(start, 0) : end]) * is_divided
        if not HIRAGANA.fullmatch(own):
            return ""
        reading, start, end = reading + own, start - len(word), end - len(word)
    return reading


def _opinion(word: str, rows: Sequence[Row], start: int, kanji: KanjiReadings) -> Opinion:
    """Of a judge whose words these are; ours starts at `start` in the first."""
    if "".join(row.word for row in rows)[start : start + len(word)] != word:
        return Opinion()
    reading = _reading_within(rows, start, start + len(word), kanji) if KANJI.search(word) else ""
    head, has_endings = rows[0], all(row.kind in ENDINGS for row in rows[1:])
    is_whole, is_inflected = head.word == word, head.kind in INFLECTING and len(head.word) < len(word)
    if start or not (is_whole or (is_inflected and (has_endings or not KANJI.search(word, len(head.word))))):
        return Opinion(reading=reading)
    return Opinion(head.kind, head.fields[6], head.fields[4], head.fields[5] * is_whole, reading)


def _agreed(votes: Sequence[str]) -> str:
    value, times = Counter(votes).most_common(1)[0]
    return value if times > 1 else ""


def _verdict(row: Row, opinions: list[Opinion]) -> Verdict:
    """IPADIC's is the first opinion. The other judges are kin, so their two votes do not silence it."""
    if row.word == "\n":
        return LINE_END
    kinds = [opinion.kind for opinion in opinions]
    kind, sound = _agreed(kinds), _agreed([sound_of(opinion.reading) for opinion in opinions])
    agreeing = [opinion for opinion in opinions if opinion.kind == kind]
    readings = [next(o.reading for o in opinions if sound_of(o.reading) == sound)] if sound else []
    if sound and sound_of(opinions[0].reading) not in ("", sound):
        readings.append(opinions[0].reading)
    lemma = (
        _agreed([opinion.lemma for opinion in agreeing]) if kind in ("verb", "adjective", "auxiliary") else ""
    )
    last = next((opinion for opinion in reversed(agreeing) if lemma and opinion.lemma == lemma), Opinion())
    draft = ",".join(row.fields[:6])
    return Verdict(
        row.word, draft, kind, len(set(kinds)) == 1, lemma, last.conjugation, last.form, tuple(readings)
    )


def judged(
    draft: Analysis, judges: list[Analysis], kanji: KanjiReadings
) -> tuple[list[Verdict], NDArray[np.int32]]:
    """Words that have the same row, and the same rows of each judge around them, are judged once."""
    generator, spans = np.random.default_rng(0), []

    def noise(analysis: Analysis) -> NDArray[np.uint64]:
        return generator.integers(1 << 63, size=len(analysis.rows), dtype=np.uint64)[analysis.numbers]

    keys = noise(draft)
    for judge in judges:
        firsts, ends = np.searchsorted(judge.starts, [draft.starts + 1, draft.ends]) - [[1], [0]]
        sums, offsets = np.cumsum(np.append(np.uint64(0), noise(judge))), draft.starts - judge.starts[firsts]
        keys = keys * np.uint64(0x9E3779B97F4A7C15) + sums[ends] - sums[firsts] + offsets.astype(np.uint64)
        spans.append((firsts, ends, offsets))
    _, examples, numbers = np.unique(keys, return_index=True, return_inverse=True)
    verdicts = defaultdict[Verdict, int](count().__next__)

    def number_of(word: int) -> int:
        row = draft.rows[draft.numbers[word]]
        opinions = [
            _opinion(
                row.word,
                [judge.rows[n] for n in judge.numbers[firsts[word] : ends[word]]],
                offsets[word],
                kanji,
            )
            for judge, (firsts, ends, offsets) in zip(judges, spans, strict=True)
        ]
        return verdicts[_verdict(row, opinions)]

    given = np.fromiter(map(number_of, examples), np.int32)[numbers]
    found = list(verdicts)
    for word in np.flatnonzero(np.array([v.word == "何" and len(v.readings) > 1 for v in found])[given]):
        reading = "なん" if SHORTENS_NANI.match(found[given[word + 1]].word) else "なに"
        given[word] = verdicts[found[given[word]]._replace(readings=(reading,))]
    return list(verdicts), given


def read_verdicts(path: str) -> tuple[list[Verdict], NDArray[np.int32]]:
    with open(path, "rb") as file:
        rows, numbers = pickle.load(file)
    return [Verdict(*row) for row in rows], numbers


if __name__ == "__main__":
    gc.disable()  # passes over millions of rows are slow
    ipadic, sudachi, *paths = sys.argv[1:]
    first, *others = map(Analysis, paths)
    all_verdicts, word_numbers = judged(first, others, ListedWords(ipadic, sudachi).kanji_readings())
    pickle.dump((list(map(tuple, all_verdicts)), word_numbers), sys.stdout.buffer)
