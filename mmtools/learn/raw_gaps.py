"""Labels the gaps of raw text with the help of a lexicon alone.

As in the gap tagging paper, the sure instances are the words on which forward and backward matching
agree, numerals and time words, and single characters between those. What is left is mostly unknown
words, and a tagger that never saw one would only copy the lexicon. So those stretches are labelled too,
by how their characters behave in the sure ones.
"""

import math
from collections import Counter
from collections.abc import Iterator, Sequence

import numpy as np
from numpy.typing import NDArray

from mmtools.errors import Error
from mmtools.kernel.methods.backward import Backward
from mmtools.kernel.methods.forward import Forward
from mmtools.kernel.training.gap_examples import found_starts
from mmtools.learn.gaps import ADJOIN, SPLIT, UNKNOWN, Examples, rows_of
from mmtools.model.lexicon import folded, trie_sections
from mmtools.model.model import Model, aliases_in
from mmtools.streams.encodings import lines_to_bytes

LEAST_COVERAGE = 0.05
NUMERALS = set("〇○零一二三四五六七八九十百千万亿萬億.,%")
NEW_WORD_SHARE = 0.1  # of the words that the lexicon lacks, those of several characters
NEW_WORD_LENGTHS = {2: 0.7, 3: 0.25, 4: 0.05}
ROUNDS = 3

Flags = NDArray[np.bool_]


def matchable_words(model: Model) -> list[str]:
    """Without single characters, numerals and Latin strings (Meng and others, section 3.1)."""
    return [
        word
        for word in model.lexicon().words()
        if len(word) > 1 and not all(c.isascii() or c in NUMERALS for c in folded(word))
    ]


def _runs(flags: Flags) -> Iterator[tuple[int, int]]:
    edges = np.flatnonzero(np.diff(flags, prepend=False, append=False)).tolist()
    return zip(edges[0::2], edges[1::2], strict=True)


class NewWordFinder:
    """A character is a word by itself, or has a place in a word that the lexicon lacks."""

    def __init__(self, words: Sequence[str], sure_singles: Counter[str]) -> None:
        self._sure_singles = sure_singles
        anywhere = Counter(c for word in words for c in word)
        self._alphabet = len(anywhere) + 1000
        self._places = [Counter(word[part] for word in words) for part in (0, -1)]
        self._places.insert(1, Counter(c for word in words for c in word[1:-1]))
        self._singles = sure_singles

    def _costs(self, counts: Counter[str], share: float) -> tuple[dict[str, float], float]:
        total = (counts.total() + 0.5 * self._alphabet) / share
        return {c: math.log(total / (count + 0.5)) for c, count in counts.items()}, math.log(total / 0.5)

    def cut(self, stretches: Counter[str]) -> dict[str, list[int]]:
        """For each stretch, the lengths of its words."""
        for _ in range(ROUNDS):
            single = self._costs(self._singles, 1 - NEW_WORD_SHARE)
            places = [self._costs(counts, 1) for counts in self._places]
            lengths = {stretch: self._best(stretch, single, places) for stretch in stretches}
            self._singles = self._sure_singles.copy()
            for stretch, count in stretches.items():
                start = 0
                for length in lengths[stretch]:
                    if length == 1:
                        self._singles[stretch[start]] += count
                    start += length
        return lengths

    @staticmethod
    def _best(
        text: str, single: tuple[dict[str, float], float], places: list[tuple[dict[str, float], float]]
    ) -> list[int]:
        alone, first, inner, last = (
            [costs.get(c, unseen) for c in text] for costs, unseen in (single, *places)
        )
        best = [(0.0, 0)]
        for end in range(1, len(text) + 1):
            options = [(best[end - 1][0] + alone[end - 1], 1)]
            for length, share in NEW_WORD_LENGTHS.items():
                if (start := end - length) >= 0:
                    cost = first[start] + sum(inner[start + 1 : end - 1]) + last[end - 1]
                    options.append((best[start][0] + cost - math.log(share * NEW_WORD_SHARE), length))
            best.append(min(options))
        lengths, end = [], len(text)
        while end:
            lengths.append(best[end][1])
            end -= lengths[-1]
        return lengths[::-1]


def _label_unknown_words(examples: Examples, leftover: Flags, words: Sequence[str]) -> None:
    text = examples.symbols("C0").tobytes().decode("utf-32-le")
    continues = leftover & (examples.symbols("C-1C0") != ord("B"))  # white space ends a stretch
    spans: list[tuple[int, int]] = []
    for start, end in _runs(leftover):
        starts = [start, *(i for i in range(start + 1, end) if not continues[i])]
        spans += zip(starts, [*starts[1:], end], strict=True)
    singles = Counter(text[start] for start, end in spans if end - start == 1)
    lengths = NewWordFinder(words, singles).cut(
        Counter(text[start:end] for start, end in spans if end - start > 1)
    )
    for start, end in spans:
        for length in lengths[text[start:end]] if end - start > 1 else ():
            examples.gaps[start + 1 : start + length] = ADJOIN
            start += length


def _sure_gaps(model: Model, words: list[str], text: bytes) -> NDArray[np.uint8]:
    ones = [1] * len(words)
    sections = {"facts": b"", **trie_sections("trie", words, ones, ones, aliases_in(model.sections))}
    trie = Model(model.name, sections).trie()
    forward, backward = (
        np.frombuffer(found_starts(text, method(trie)), np.uint8) for method in (Forward, Backward)
    )
    return np.where(forward == backward, forward, UNKNOWN).astype(np.uint8)


def raw_examples(model: Model, lines: Sequence[str], name: str) -> Examples:
    """The examples of unsegmented lines, labelled by the model's words."""
    text, words = lines_to_bytes(lines), matchable_words(model)
    examples = Examples(rows_of(model, text, has_words=False), _sure_gaps(model, words, text))
    gaps = examples.gaps
    alone = (gaps == SPLIT) & np.append(gaps[1:] == SPLIT, True)
    if np.count_nonzero(~alone) < LEAST_COVERAGE * len(gaps) or alone.all():
        cause = (
            f"the lexicon's words cover only {np.count_nonzero(~alone) / max(len(gaps), 1):.1%} of the text"
        )
        raise Error(f"{name}: {cause}; give a lexicon of its language, and unsegmented text")
    # The lexicon overrules the rules for numerals and times, unless its word lies within their span.
    by_rule = examples.symbols("rules") != ord("-")
    inside = by_rule | (gaps == SPLIT)
    whole = np.append(inside[1:], True) & inside
    gaps[by_rule & whole & np.roll(whole, 1)] = ADJOIN
    is_han = np.isin(examples.symbols("classes", 1), [ord(kind) for kind in "HNR"]) & (
        examples.symbols("C0") >= 0x3400
    )
    is_han &= examples.symbols("C0") < 0xA000
    leftover = (gaps == SPLIT) & np.append(gaps[1:] == SPLIT, True) & is_han
    aliases = aliases_in(model.sections)
    _label_unknown_words(examples, leftover, [word.translate(aliases) for word in words])
    return examples
