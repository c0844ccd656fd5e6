"""Word precision, recall and F, character accuracy, and whether a difference in them is chance."""

import itertools
import random
from collections.abc import Iterable, Sequence
from typing import NamedTuple

WordSpan = tuple[int, int]
BOOTSTRAP_SAMPLES = 1000
MOST_BOOTSTRAP_UNITS = 2500  # beyond this many sentences, neighbours are drawn together


def spans_of(words: Sequence[str]) -> list[WordSpan]:
    """Where each word starts and ends in the words joined."""
    return list(itertools.pairwise(itertools.accumulate(map(len, words), initial=0)))


def spans_at_cuts(cuts: bytes, text: str) -> list[WordSpan]:
    """The words of a text that has a byte of 1 in `cuts` wherever one starts."""
    starts = itertools.compress(itertools.count(), cuts)
    return [(start, end) for start, end in itertools.pairwise(starts) if text[start] != "\n"]


def ratio(part: float, whole: float) -> float:
    """A share, which is 0 of nothing."""
    return part / whole if whole else 0.0


class Counts(NamedTuple):
    """What the scores are computed from. Counts of sentences add up."""

    gold_words: int = 0
    system_words: int = 0
    correct_words: int = 0
    characters: int = 0
    wrong_characters: int = 0

    @classmethod
    def of(cls, gold: Sequence[WordSpan], system: Sequence[WordSpan]) -> "Counts":
        """The counts of one sentence."""
        wrong_starts = {start for start, _ in gold} ^ {start for start, _ in system}
        correct = len(set(gold).intersection(system))
        return cls(len(gold), len(system), correct, gold[-1][1] if gold else 0, len(wrong_starts))

    @classmethod
    def total(cls, many: Iterable["Counts"]) -> "Counts":
        """The sum of many counts."""
        return cls(*map(sum, zip(*many, strict=True)))

    @property
    def f1(self) -> float:
        """The harmonic mean of word precision and recall."""
        return ratio(2 * self.correct_words, self.gold_words + self.system_words)

    def word_scores(self) -> dict[str, float]:
        """Precision, recall and F."""
        return {
            "precision": ratio(self.correct_words, self.system_words),
            "recall": ratio(self.correct_words, self.gold_words),
            "f1": self.f1,
        }

    def scores(self) -> dict[str, float]:
        """All that mm-score always prints."""
        return self.word_scores() | {
            "char_accuracy": ratio(self.characters - self.wrong_characters, self.characters),
            "gold_words": self.gold_words,
            "system_words": self.system_words,
            "correct_words": self.correct_words,
        }


def compare(system: Sequence[Counts], baseline: Sequence[Counts]) -> dict[str, float]:
    """`p_value` is the share of paired resamples in which the system is no better than the baseline."""
    size = -(-len(system) // MOST_BOOTSTRAP_UNITS)
    units = [
        (Counts.total(system[i : i + size]), Counts.total(baseline[i : i + size]))
        for i in range(0, len(system), size)
    ]
    generator, no_better = random.Random(0), 0
    for _ in range(BOOTSTRAP_SAMPLES):
        ours, theirs = zip(*generator.choices(units, k=len(units)), strict=True)
        no_better += Counts.total(ours).f1 <= Counts.total(theirs).f1
    f1, baseline_f1 = Counts.total(system).f1, Counts.total(baseline).f1
    return {
        "baseline_f1": baseline_f1,
        "error_reduction": ratio(f1 - baseline_f1, 1 - baseline_f1),
        "p_value": (no_better + 1) / (BOOTSTRAP_SAMPLES + 1),
    }
