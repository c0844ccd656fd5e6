"""Closer looks at a score. Each is shown every pair of sentences, and then reports."""

import itertools
from collections import Counter
from collections.abc import Iterable
from typing import Any, Protocol

from mmtools.errors import Error
from mmtools.evaluate.scores import Counts, WordSpan, ratio, spans_of
from mmtools.formats.sentence import Sentence
from mmtools.model.lexicon import folded
from mmtools.streams.csv_line import csv_fields

CONTEXT_CHARACTERS = 8


class Breakdown(Protocol):
    """What mm-score asks of each closer look."""

    def add(self, gold: Sentence, system: Sentence) -> None:
        """Count one pair of sentences."""

    def report(self) -> dict[str, Any]:
        """The figures so far, by their keys in the output."""


class VocabularyRecall:
    """Recall of the gold words that a lexicon has, and of those that it lacks."""

    def __init__(self, words: Iterable[str]) -> None:
        self._known = set(map(folded, words))
        self._counts: Counter[tuple[bool, bool]] = Counter()

    def add(self, gold: Sentence, system: Sentence) -> None:
        """Count one pair of sentences."""
        words, found = gold.words, set(spans_of(system.words))
        for word, span in zip(words, spans_of(words), strict=True):
            self._counts[folded(word) in self._known, span in found] += 1

    def report(self) -> dict[str, Any]:
        """The figures so far, by their keys in the output."""
        report: dict[str, Any] = {}
        for name, is_known in (("iv", True), ("oov", False)):
            found, missed = self._counts[is_known, True], self._counts[is_known, False]
            report |= {f"{name}_recall": ratio(found, found + missed), f"{name}_words": found + missed}
        return report


class Crossings:
    """Words that hold a gold boundary and also start or end inside a gold word.

    A standard that is only finer or coarser than the gold makes none, so this compares any two tools.
    """

    def __init__(self) -> None:
        self._words = self._crossings = 0

    def add(self, gold: Sentence, system: Sentence) -> None:
        """Count one pair of sentences."""
        cuts = set(itertools.accumulate(map(len, gold.words), initial=0))
        for start, end in spans_of(system.words):
            self._words += 1
            self._crossings += not (start in cuts and end in cuts or cuts.isdisjoint(range(start + 1, end)))

    def report(self) -> dict[str, Any]:
        """The figures so far, by their keys in the output."""
        return {
            "crossings": self._crossings,
            "crossings_per_1000": 1000 * ratio(self._crossings, self._words),
        }


class TagScores:
    """Word+POS: a word is correct when its ends and its first features are."""

    def __init__(self, feature_count: int) -> None:
        self._feature_count = feature_count
        self._counts = Counts()

    def _tagged_spans(self, sentence: Sentence) -> set[tuple[WordSpan, tuple[str, ...]]]:
        if sentence.tags is None:
            raise Error(f"{sentence.where}: the words have no tags; --tags needs -O mecab, JSONL or CoNLL-U")
        # A feature that is left off is the same as "*".
        features = (csv_fields(tag)[: self._feature_count] for tag in sentence.tags)
        tags = (tuple(fields + ["*"] * (self._feature_count - len(fields))) for fields in features)
        return set(zip(spans_of(sentence.words), tags, strict=True))

    def add(self, gold: Sentence, system: Sentence) -> None:
        """Count one pair of sentences."""
        right, found = self._tagged_spans(gold), self._tagged_spans(system)
        self._counts = Counts.total([self._counts, Counts(len(right), len(found), len(right & found))])

    def report(self) -> dict[str, Any]:
        """The figures so far, by their keys in the output."""
        return {f"tag_{name}": score for name, score in self._counts.word_scores().items()}


class CommonErrors:
    """The stretches between two right cuts that are most often cut wrongly."""

    def __init__(self, shown: int) -> None:
        self._shown = shown
        self._counts: Counter[tuple[str, str]] = Counter()
        self._first_seen: dict[tuple[str, str], dict[str, str]] = {}

    def add(self, gold: Sentence, system: Sentence) -> None:
        """Count one pair of sentences."""
        text = "".join(gold.words)
        right, found = ({end for _, end in spans_of(sentence.words)} for sentence in (gold, system))

        def cut(start: int, end: int, cuts: set[int]) -> str:
            return "".join(" " * (i in cuts and i > start) + text[i] for i in range(start, end))

        for start, end in itertools.pairwise([0, *sorted(right & found)]) if right != found else ():
            error = cut(start, end, right), cut(start, end, found)
            if error[0] != error[1]:
                self._counts[error] += 1
                before, after = (
                    text[max(start - CONTEXT_CHARACTERS, 0) : start],
                    text[end : end + CONTEXT_CHARACTERS],
                )
                self._first_seen.setdefault(
                    error, {"context": f"{before}[{error[1]}]{after}", "where": gold.where}
                )

    def report(self) -> dict[str, Any]:
        """The figures so far, by their keys in the output."""
        return {
            "errors": [
                {"count": count, "gold": error[0], "system": error[1], **self._first_seen[error]}
                for error, count in self._counts.most_common(self._shown)
            ]
        }
