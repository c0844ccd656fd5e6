"""Writes the readings of the compounds of kanji that a model would else misread.

python compound_readings.py IPADIC SUDACHI MODEL VERDICTS UNIHAN_VARIANTS

A compound is read as the judges read it in the text, or else as the word lists have it.
"""

import itertools
import re
import sys
from collections import Counter, defaultdict
from collections.abc import Iterator

import numpy as np
from judged_words import NUMERAL, read_verdicts
from kanji_readings import KANJI, sound_of
from listed_words import ListedWords

from mmtools import Segmenter
from mmtools.model.parts.text_source import header

LONGEST = 4  # characters
LEAST_USES, LEAST_NAMES = 100, 4  # of a kanji that another is read as, and of the names that show it
MOST_WORDS = 3
FRAMES = ("{}", "この{}は")
NAME = re.compile("名詞,固有名詞,(人名,姓|地域)")
VARIANT_FIELDS = ("kSemanticVariant", "kZVariant", "kSpoofingVariant")


def is_compound(text: str) -> bool:
    return 2 <= len(text) <= LONGEST and all(map(KANJI.match, text))


def readings_in_text(path: str, listed: ListedWords) -> tuple[dict[str, str], Counter[str]]:
    """Of the runs of words in kanji that the judges could read; and how often each kanji occurs.

    A run that no list has must recur, and start where kanji do, or it may be the end of another compound.
    """
    verdicts, numbers = read_verdicts(path)
    is_numeral = np.array([bool(NUMERAL.search(verdict.word[-1:])) for verdict in verdicts])[numbers]
    is_kanji = np.array([all(map(KANJI.match, v.word)) and v.word != "" for v in verdicts])[numbers]
    is_read = is_kanji & ~is_numeral & np.array([bool(verdict.readings) for verdict in verdicts])[numbers]
    found, starts = defaultdict[str, Counter[str]](Counter), np.flatnonzero(is_read & ~np.roll(is_numeral, 1))
    for size in range(2, MOST_WORDS + 1):
        starts = starts[is_read[starts + size - 1]]
        rows = np.column_stack([is_kanji[starts - 1], numbers[starts[:, None] + np.arange(size)]])
        runs, times = np.unique(rows, axis=0, return_counts=True)
        for (follows_kanji, *run), count in zip(runs.tolist(), times.tolist(), strict=True):
            text = "".join(verdicts[number].word for number in run)
            if not follows_kanji or listed.listings(text):
                found[text]["".join(verdicts[number].readings[0] for number in run)] += count
    characters = Counter[str]()
    for verdict, count in zip(verdicts, np.bincount(numbers).tolist(), strict=True):
        characters.update(dict.fromkeys(verdict.word, count))
    return {
        text: counts.most_common(1)[0][0]
        for text, counts in found.items()
        if counts.total() > 1 or listed.listings(text)
    }, characters


def is_common_kanji(character: str) -> bool:
    """Is it in JIS X 0208, as 高 is and 髙 is not?"""
    return bool(character.encode("shift_jis", "ignore"))


def variant_kanji(unihan: str, listed: ListedWords, characters: Counter[str]) -> dict[str, str]:
    """For each rare kanji: the one in its place in names that are otherwise alike, or Unihan's variant."""
    usual, alike = defaultdict[str, Counter[str]](Counter), defaultdict[tuple[str, ...], set[str]](set)
    for word in filter(is_compound, listed.sudachi):
        for k, reading in itertools.product(range(len(word)), listed.readings(word)):
            alike[word[:k], word[k + 1 :], reading].add(word[k])
    for group in alike.values():
        for variant in itertools.filterfalse(is_common_kanji, group):
            usual[variant].update(sorted(filter(is_common_kanji, group)))
    variants = dict[str, str]()
    with open(unihan, encoding="utf-8") as file:
        for line in file:
            if line.startswith("U+") and line.split("\t")[1] in VARIANT_FIELDS:
                variant, *others = (chr(int(point, 16)) for point in re.findall(r"U\+(\w+)", line))
                best = max(others, key=characters.__getitem__)
                if not is_common_kanji(variant) and is_common_kanji(best) and characters[best] >= LEAST_USES:
                    variants[variant] = best
    for variant, counts in usual.items():
        if counts and counts.most_common(1)[0][1] >= LEAST_NAMES:
            variants[variant] = counts.most_common(1)[0][0]
    return variants


def is_misread(segmenter: Segmenter, frame: str, compound: str, reading: str) -> bool:
    """A word that the dictionary lists is read by its entries, and not by the table."""
    start = frame.index("{")
    words = [
        word for word in segmenter.tag(frame.format(compound)) if start <= word.start < start + len(compound)
    ]
    return "".join(word.text for word in words) == compound and sound_of(reading) != sound_of(
        "".join(word.reading for word in words)
    )


def main(ipadic: str, sudachi: str, model: str, verdicts: str, unihan: str) -> Iterator[str]:
    listed, segmenter = ListedWords(ipadic, sudachi), Segmenter(model)
    kanji, (in_text, characters) = listed.kanji_readings(), readings_in_text(verdicts, listed)
    variants = variant_kanji(unihan, listed, characters)
    may_vary = {
        usual
        for variant, usual in variants.items()
        if variant.encode("cp932", "ignore")
        or variant.encode("shift_jis_2004", "ignore")
        or variant > "\uffff"
    }
    yield header("compound readings")
    yield from (f"variant\t{variant}\t{usual}" for variant, usual in sorted(variants.items()))
    for compound in sorted(filter(is_compound, {*in_text, *listed.ipadic, *listed.sudachi})):
        reading = in_text.get(compound) or next(iter(listed.readings(compound)), "")
        if not reading or not variants.keys().isdisjoint(compound):
            continue
        is_name = any(NAME.match(listing.tag) for listing in listed.ipadic.get(compound, ()))
        if (is_name and not may_vary.isdisjoint(compound)) or any(
            is_misread(segmenter, frame, compound, reading) for frame in FRAMES
        ):
            parts = kanji.divided(compound, reading) or (reading, *[""] * (len(compound) - 1))
            pieces = "".join(
                " " * bool(part) + character for character, part in zip(compound, parts, strict=True)
            )
            yield f"{pieces.strip()}\t{' '.join(filter(None, parts))}"


if __name__ == "__main__":
    sys.stdout.writelines(f"{line}\n" for line in main(*sys.argv[1:]))
