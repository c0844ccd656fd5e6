"""Makes lessons for the cuts that the teacher's text is too short to show."""

import itertools
import math
import random
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Mapping

from chinese_lists import HAN, Tagged

LEAST_EXPECTED_PAIRS = 1.5  # how often the teacher's text would hold a pair, if words met by chance
# A cut beside one character also teaches the model to break longer words, so such a pair must be commoner.
LEAST_EXPECTED_LONG_PAIRS = 0.02
LEAST_ODDS = 8  # of a pair, over any other way to cut its characters
CONTEXTS_KEPT, CONTEXT_WORDS = 20, 2
# A commoner pair is tried in more contexts. Beside one character, these bear on the cut far more.
TRIALS_FOR_TENFOLD, TRIALS_FOR_TENFOLD_OF_LONG = 60, 12


class Overlaps:
    """Two words that also spell a third, as 水果 and 然后 spell 果然, each in a context of its own."""

    def __init__(self, lexicon: Mapping[str, int], teacher: list[Tagged]) -> None:
        self._lexicon, self._random = lexicon, random.Random(0)
        self._counts = Counter(word for line in teacher for word, _ in line)
        self._total = self._counts.total()
        self._contexts = defaultdict[str, list[tuple[list[str], list[str]]]](list)
        for words in ([word for word, _ in line] for line in teacher):
            for place, word in enumerate(words):
                if self._random.random() * self._counts[word] < CONTEXTS_KEPT:
                    self._contexts[word].append(
                        (words[:place][-CONTEXT_WORDS:], words[place + 1 :][:CONTEXT_WORDS])
                    )

    def _chance(self, word: str) -> float:
        is_known = word in self._lexicon or len(word) == 1
        return (self._counts[word] + 0.5 * is_known) / self._total

    def _best_chance(self, text: str) -> float:
        if not text:
            return 1
        return max(
            self._chance(text[:end]) * self._best_chance(text[end:]) for end in range(1, len(text) + 1)
        )

    def _is_sure(self, first: str, second: str) -> bool:
        """Is every path with a word across their gap far less likely?"""
        text, gap = first + second, len(first)
        rivals = (
            self._best_chance(text[:start]) * self._chance(text[start:end]) * self._best_chance(text[end:])
            for start in range(gap)
            for end in range(gap + 1, len(text) + 1)
        )
        return text not in self._lexicon and self._chance(first) * self._chance(second) > LEAST_ODDS * max(
            rivals
        )

    def _excess(self, first: str, second: str) -> float:
        """How many times as common the pair is as it must be."""
        least = LEAST_EXPECTED_LONG_PAIRS if min(len(first), len(second)) > 1 else LEAST_EXPECTED_PAIRS
        return self._counts[first] * self._counts[second] / self._total / least

    def pairs(self) -> Iterator[tuple[str, str]]:
        ending, starting = defaultdict[str, list[str]](list), defaultdict[str, list[str]](list)
        for word, _ in self._counts.most_common():
            if len(word) <= 4 and HAN.fullmatch(word) and self._contexts[word]:
                ending[word[-1]].append(word)
                starting[word[0]].append(word)
        for trap in sorted(word for word in self._lexicon if len(word) == 2 and self._counts[word] > 1):
            for first in ending[trap[0]]:
                for second in starting[trap[1]]:
                    if self._counts[first] * self._counts[second] < LEAST_EXPECTED_LONG_PAIRS * self._total:
                        break
                    if (
                        len(first + second) > 2
                        and self._excess(first, second) >= 1
                        and self._is_sure(first, second)
                    ):
                        yield first, second

    def _is_welded(self, words: list[str], gap: int) -> bool:
        """Does a string that is no word lie across the gap?"""
        ends = itertools.accumulate(map(len, words))
        word, end = next((word, end) for word, end in zip(words, ends, strict=True) if end > gap)
        return end - len(word) < gap and word not in self._lexicon

    def _in_contexts(self, first: str, second: str) -> Iterator[tuple[list[str], int]]:
        """Each with the place of the gap. A pair is hardest where the word across its gap is at home."""
        contexts = self._contexts[first] + (self._contexts[first + second[0]] if len(first) == 1 else [])
        trials = TRIALS_FOR_TENFOLD_OF_LONG if min(len(first), len(second)) > 1 else TRIALS_FOR_TENFOLD
        for _ in range(1 + int(trials * math.log10(self._excess(first, second)))):
            before, after = self._random.choice(contexts)[0], self._random.choice(self._contexts[second])[1]
            yield [*before, first, second, *after], len("".join([*before, first]))

    def lessons(self, segment: Callable[[str], list[str]]) -> Iterator[list[str]]:
        """Only for pairs that a model welds somewhere, since made-up text also teaches what is not so."""
        for pair in self.pairs():
            trials = list(self._in_contexts(*pair))
            if any(self._is_welded(segment("".join(words)), gap) for words, gap in trials):
                yield from (words for words, _ in trials)


def verbs_after_names(tags: Mapping[str, str], counts: Mapping[str, int], given: list[str]) -> list[str]:
    """The verbs of one character that names hardly ever end in. A common one is there several times."""
    in_names = Counter(given)
    return [
        word
        for word, tag in sorted(tags.items())
        if len(word) == 1 and tag in ("v", "vg") and in_names[word] < 3
        for _ in range(int(math.log1p(counts[word] / 100)))
    ]
