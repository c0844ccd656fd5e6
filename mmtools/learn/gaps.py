"""Trains the gap tagger, from segmented text or from a lexicon and raw text."""

import itertools
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from mmtools.kernel.training.gap_examples import feature_rows, given_starts
from mmtools.learn import maxent
from mmtools.model.kernel_objects import gap_features_of
from mmtools.model.model import Model
from mmtools.model.parts.gap_weights import SYMBOL_BITS, TEMPLATES
from mmtools.report import Reporter
from mmtools.streams.encodings import lines_to_bytes

ADJOIN, SPLIT, UNKNOWN = 0, 1, 2


class Examples(NamedTuple):
    """A row for each atom that is no white space."""

    rows: NDArray[np.uint64]  # the features of each atom
    gaps: NDArray[np.uint8]  # what is known of the gap before it

    def symbols(self, template: str, place: int = 0) -> NDArray[np.uint32]:
        """One character of one template's value, for each row."""
        column = self.rows[:, TEMPLATES.index(template)]
        return (column >> np.uint64(SYMBOL_BITS * (2 - place)) & np.uint64((1 << SYMBOL_BITS) - 1)).astype(
            np.uint32
        )

    def allowed_tags(self) -> NDArray[np.bool_]:
        """Split-split, split-adjoin, adjoin-split, adjoin-adjoin."""
        before, after = self.gaps, np.append(self.gaps[1:], np.uint8(SPLIT))
        tags = itertools.product((SPLIT, ADJOIN), repeat=2)
        return np.stack([(before != 1 - first) & (after != 1 - second) for first, second in tags], axis=1)


def rows_of(model: Model, text: bytes, has_words: bool) -> NDArray[np.uint64]:
    """The features of each atom of the text."""
    return np.frombuffer(feature_rows(text, has_words, gap_features_of(model)), np.uint64).reshape(
        -1, len(TEMPLATES)
    )


def labelled_examples(model: Model, lines: Sequence[str]) -> Examples:
    """The examples of segmented lines."""
    text = lines_to_bytes(lines)
    return Examples(rows_of(model, text, has_words=True), np.frombuffer(given_starts(text), np.uint8))


def learn_weights(
    examples: Examples, variance: float, iterations: int, least_weight: float, reporter: Reporter
) -> Iterator[tuple[int, list[float]]]:
    """Each feature's key and its four weights, unless they are all light."""
    keys, weights = maxent.train(examples.rows, examples.allowed_tags(), variance, iterations, reporter)
    heavy = np.abs(weights).max(axis=1) >= least_weight
    return zip(keys[heavy].tolist(), weights[heavy].tolist(), strict=True)
