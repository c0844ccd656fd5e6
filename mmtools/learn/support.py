"""How much evidence it takes to overrule a model that has already been taught.

The text that taught it is gone, but its counts tell about how often that text held a string.
"""

import itertools
import math
from collections import Counter
from collections.abc import Mapping

from mmtools.evaluate.scores import Counts
from mmtools.kernel.training.rule_trial import LengthIndex

RULE_AFFINITY = 10  # the words of a rule meet far more often than by chance
LEAST_RULE_OCCURRENCES = 3
# A corpus that the model cuts with a lower F has another standard, to which the model's text says nothing.
OTHER_STANDARD_F, SAME_STANDARD_F = 0.90, 0.95
ASSUMED_RIGHT_WORDS = 20  # so that one or two errors in a few lines do not pass for another standard


def trust_in_model(agreement: Counts) -> float:
    """From 0 to 1, by how well the model already cuts the corpus."""
    f1 = Counts.total([agreement, Counts(*[ASSUMED_RIGHT_WORDS] * 3)]).f1
    return min(1, max(0, (f1 - OTHER_STANDARD_F) / (SAME_STANDARD_F - OTHER_STANDARD_F)))


class Support:
    """`index` has the model's entries, and `counts` those of its words that were counted."""

    def __init__(self, index: LengthIndex, counts: Mapping[str, int], trust: float) -> None:
        self._index, self._counts, self._trust = index, counts, trust
        self._total = sum(counts.values()) or 1
        self._prefix_counts: Counter[str] = Counter()
        for word, count in counts.items():
            for end in range(1, min(len(word), 4) + 1):
                self._prefix_counts[word[:end]] += count

    def _occurrences(self, key: str, cuts: bytes) -> float:
        """Of the string, cut as the model cuts it. Its last piece may be the start of a longer word."""
        starts = [*itertools.compress(range(len(key)), cuts), len(key)]
        *words, last = (key[start:end] for start, end in itertools.pairwise(starts))
        if not words:
            return self._counts.get(key, 0)
        expected = math.prod(self._counts.get(word, 0) / self._total for word in words)
        expected *= self._prefix_counts[last] or self._counts.get(last, 0)
        return max(RULE_AFFINITY * expected, LEAST_RULE_OCCURRENCES) if key in self._index else expected

    def extra_gain(self, key: str, entry: bytes) -> int:
        """How many more errors than usual this entry must fix."""
        cuts = b""
        while len(cuts) < len(key):
            cuts += self._index.match(key, len(cuts), len(key))
        return 0 if cuts == entry else round(self._trust * math.log2(1 + self._occurrences(key, cuts)))
