"""Makes the text that teaches a Japanese model, from MeCab's analyses of raw text.

    python japanese_teacher.py vote OWN CHECKER IPADIC   the first analysis, with its slips outvoted
    python japanese_teacher.py vary ANALYSIS ROUNDS      new sentences made from the analysed ones

The analyses are in MeCab's format. The output has a sentence on each line, with spaces between its words.
"""

import itertools
import random
import re
import sys
from collections import Counter
from collections.abc import Iterable, Iterator

TO_HIRAGANA = {point + 0x60: point for point in range(ord("ぁ"), ord("ゖ") + 1)}
SWAPPED_SHARE, KANA_SHARE = 0.35, 0.12
LEAST_COUNT_FOR_KANA = 20  # only everyday words are written in kana
OPEN_CLASSES = ("名詞", "動詞", "形容詞", "副詞", "感動詞", "接続詞")
HAN = re.compile("[一-鿿]")


def analyses(path: str) -> Iterator[list[str]]:
    """The rows of each sentence."""
    rows: list[str] = []
    with open(path, encoding="utf-8", errors="replace", newline="\n") as file:
        for row in file:
            if row == "EOS\n":
                yield rows
                rows = []
            else:
                rows.append(row)


def words_in(rows: list[str]) -> list[str]:
    return [row[: row.index("\t")] for row in rows]


def cuts_of(words: Iterable[str]) -> set[int]:
    return set(itertools.accumulate(map(len, words), initial=0))


def cut_at(text: str, cuts: Iterable[int]) -> list[str]:
    return [text[start:end] for start, end in itertools.pairwise(sorted(cuts))]


def outvoted(own: list[str], checker: list[str], ipadic: list[str]) -> list[str]:
    """The checker has the same standard, and wins a stretch where IPADIC takes its side on every gap.

    IPADIC cuts more finely, so it must also deny a cut of ours: finer cuts alone are no evidence.
    """
    if own == checker:
        return own
    text, (ours, theirs, third) = "".join(own), map(cuts_of, (own, checker, ipadic))
    cuts = set(ours)
    for start, end in itertools.pairwise(sorted(ours & theirs)):
        disputed = {gap for gap in range(start + 1, end) if (gap in ours) != (gap in theirs)}
        if all((gap in theirs) == (gap in third) for gap in disputed) and disputed & ours:
            cuts ^= disputed
    return cut_at(text, cuts)


class Variation:
    """Swaps words for others of the same tag and form, and writes some in kana by their readings."""

    def __init__(self, sentences: list[list[str]]) -> None:
        counts = Counter(itertools.chain.from_iterable(sentences))
        groups: dict[tuple[str, ...], list[str]] = {}
        self._alike: dict[str, list[str]] = {}
        self._kana: dict[str, str] = {}
        for row, count in counts.items():
            word, _, features = row.rstrip("\n").partition("\t")
            fields = features.split(",")
            is_ipadic = len(fields) == 9
            tag, reading = (fields[:6], fields[7]) if is_ipadic else (fields[:4], fields[5])
            is_open_class = fields[0] in OPEN_CLASSES and not {
                "非自立",
                "形式名詞",
                "副詞的名詞",
                "数",
                "数詞",
                "接尾",
            } & set(tag)
            if is_open_class and not word.isascii():
                self._alike[row] = groups.setdefault(tuple(tag), [])
                self._alike[row] += [row] * round(count**0.75)  # rare words are the ones with few rules
            is_name = {"固有名詞", "人名", "地名", "組織名"} & set(tag)
            if row in self._alike and count >= LEAST_COUNT_FOR_KANA and HAN.search(word) and not is_name:
                kana = reading.translate(TO_HIRAGANA)
                if re.fullmatch("[ぁ-ゖ]{2,}", kana) and (fields[0] != "名詞" or len(word) == 1):
                    self._kana[row] = kana
        self._words = {row: row[: row.index("\t")] for row in counts}
        self._random = random.Random(0)

    def vary(self, rows: list[str]) -> list[str]:
        chance, words = self._random.random, []
        for row in rows:
            if row in self._alike and chance() < SWAPPED_SHARE:
                row = self._alike[row][int(chance() * len(self._alike[row]))]
            words.append(self._kana[row] if row in self._kana and chance() < KANA_SHARE else self._words[row])
        return words


def main(action: str, *arguments: str) -> Iterator[list[str]]:
    if action == "vote":
        for three in zip(*map(analyses, arguments), strict=True):
            yield outvoted(*map(words_in, three))
        return
    sentences = [list(map(sys.intern, rows)) for rows in analyses(arguments[0])]
    variation = Variation(sentences)
    for _ in range(int(arguments[1])):
        yield from map(variation.vary, sentences)


if __name__ == "__main__":
    sys.stdout.writelines(" ".join(words) + "\n" for words in main(*sys.argv[1:]))
