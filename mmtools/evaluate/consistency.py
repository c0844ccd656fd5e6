"""Counts the strings that a segmentation cuts in more than one way (Aguirre 2019, section 4.2)."""

import heapq
from collections.abc import Iterable, Sequence
from typing import Any

from mmtools.kernel.methods.inflected.automaton import FormAutomaton
from mmtools.streams.encodings import lines_to_bytes

MOST_WORDS = 7
PARTS = 4  # the n-grams are gone over in so many parts, by their first character, to bound memory
MEASURES = ("repeated", "iw1", "iw2", "iww")


def _count_part(sentences: Sequence[Sequence[str]], part: int) -> dict[str, int]:
    counts: dict[str, int] = {}
    for words in sentences:
        for start, ngram in enumerate(words):
            if ord(ngram[0]) % PARTS == part:
                counts[ngram] = counts.get(ngram, 0) + 1
                for word in words[start + 1 : start + MOST_WORDS]:
                    ngram = f"{ngram} {word}"
                    counts[ngram] = counts.get(ngram, 0) + 1
    return counts


def _repeated(counts: dict[str, int]) -> dict[str, dict[str, int]]:
    """For each string that several n-grams spell, those n-grams and their counts."""
    first_ngrams: dict[str, str] = {}
    repeated: dict[str, dict[str, int]] = {}
    for ngram, count in counts.items():
        string = ngram.replace(" ", "")
        first = first_ngrams.setdefault(string, ngram)
        if first is not ngram:
            repeated.setdefault(string, {first: counts[first]})[ngram] = count
    return repeated


def measure(sentences: Sequence[Sequence[str]], forms: FormAutomaton, example_count: int) -> dict[str, Any]:
    """The counts of one segmentation, with its commonest examples."""
    ngrams, repeated = 0, dict[str, dict[str, int]]()
    for part in range(PARTS):
        counts = _count_part(sentences, part)
        ngrams += len(counts)
        repeated |= _repeated(counts)
    found = forms.measure(lines_to_bytes(repeated))
    commonest = heapq.nsmallest(example_count, repeated, key=lambda s: (-sum(repeated[s].values()), s))
    return {
        "ngrams": ngrams,
        "repeated": len(repeated),
        "repeated_rate": len(repeated) / max(ngrams, 1),
        "iw1": sum(longest > 1 for longest, _ in found),
        "iw2": sum(longest > 2 for longest, _ in found),
        "iww": sum(is_whole for _, is_whole in found),
        "examples": [{"string": string, "cuts": repeated[string]} for string in commonest],
    }


def add_shares(reports: Iterable[dict[str, Any]]) -> None:
    """Each file's part of what all the files have together, as in Aguirre and Pontes's Table 4."""
    reports = list(reports)
    for name in MEASURES:
        total = sum(report[name] for report in reports)
        for report in reports:
            report[f"{name}_share"] = report[name] / total if total else 0.0
