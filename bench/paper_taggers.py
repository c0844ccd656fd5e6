"""The two classifiers of Meng and others, as their paper describes them, for comparison alone.

Both learn only from the words that forward and backward matching agree on and the single characters
between those, and neither sees the lexicon when it segments.
"""

import itertools
import unicodedata
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from mmtools.evaluate.scores import WordSpan, spans_of
from mmtools.learn import maxent
from mmtools.report import Reporter

# Each template is some offsets from the character at hand. Its classes come as one template more.
GAP_TEMPLATES = [(0,), (1,), (-1, 0), (0, 1), (1, 2)]
CHARACTER_TEMPLATES = [(-2,), (-1,), (0,), (1,), (2,), (-2, -1), (-1, 0), (0, 1), (1, 2), (-1, 1)]
SINGLE, BEGIN, END, MIDDLE = range(4)


def _class(character: str) -> int:
    kinds = [character.isnumeric(), character in "年月日", unicodedata.category(character) in ("Lu", "Ll")]
    return next(itertools.compress([1, 2, 3], kinds), 4 * (not character.isalnum()))


def _features(text: str, by_character: bool) -> NDArray[np.uint64]:
    points = np.frombuffer(text.encode("utf-32-le"), np.uint32).astype(np.uint64)
    columns = []
    for offsets in CHARACTER_TEMPLATES if by_character else GAP_TEMPLATES:
        columns.append(sum(np.roll(points, -offset) << np.uint64(21 * i) for i, offset in enumerate(offsets)))
    if by_character:
        classes = np.array(list(map(_class, text)), np.uint64)
        columns.append(sum(np.roll(classes, 2 - i) << np.uint64(3 * i) for i in range(5)))
    return np.stack([column + np.uint64(number << 50) for number, column in enumerate(columns)], axis=1)


def _sure_words(forward: Sequence[str], backward: Sequence[str]) -> list[WordSpan]:
    """Each line of the text is followed by its LF, which counts as a known word."""
    words = ([word for line in lines for word in [*line.split(), "\n"]] for lines in (forward, backward))
    forward_words, backward_words = words
    agreed = set(spans_of(backward_words))
    spans = spans_of(forward_words)
    known = [s in agreed and (len(w) > 1 or w == "\n") for w, s in zip(forward_words, spans, strict=True)]
    return [span for i, span in enumerate(spans[:-1]) if known[i] or (known[i - 1] and known[i + 1])]


def _best_splits(scores: NDArray[np.float64]) -> list[bool]:
    """Whether a word ends at each character, on the best path on which the four tags fit together."""
    after_split, inside, choices = 0.0, -np.inf, []
    for single, begin, end, middle in scores.tolist():
        choices.append((after_split + begin >= inside + middle, after_split + single >= inside + end))
        after_split, inside = (
            max(after_split + single, inside + end),
            max(after_split + begin, inside + middle),
        )
    splits = [True]
    for choice in choices[:0:-1]:
        splits.append(choice[splits[-1]])
    return splits[::-1]


def segment(forward: Sequence[str], backward: Sequence[str], test: str, by_character: bool) -> list[str]:
    text = "".join(f"{line}\n" for line in forward).replace(" ", "")
    tags = np.full(len(text), -1)
    for start, end in _sure_words(forward, backward):
        if by_character:
            tags[start:end] = [SINGLE] if end - start == 1 else [BEGIN, *[MIDDLE] * (end - start - 2), END]
        else:
            tags[start:end], tags[[start - 1, end - 1]] = 0, 1
    allowed = tags[tags >= 0, None] == np.arange(4 if by_character else 2)
    keys, weights = maxent.train(_features(text, by_character)[tags >= 0], allowed, 3.0, 60, Reporter())
    rows = _features(test, by_character)
    places = np.searchsorted(keys, rows).clip(max=len(keys) - 1)
    scores = (weights[places] * (keys[places] == rows)[..., None]).sum(axis=1)
    splits = _best_splits(scores) if by_character else (scores[:, 1] > scores[:, 0]).tolist()
    spaced = "".join(character + " " * split for character, split in zip(test, splits, strict=True))
    return [line.strip() for line in spaced.split("\n")[:-1]]
