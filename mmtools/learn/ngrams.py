"""Trains the weights of the ngram method on segmented text, from nothing or on top of a model's own."""

import itertools
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from mmtools.evaluate.scores import Counts
from mmtools.kernel.methods.ngram.alphabet import BEYOND, EDGE
from mmtools.kernel.training.ngram_descent import FEATURE_FIELDS, Descent, corpus_symbols
from mmtools.learn.support import trust_in_model
from mmtools.model.kernel_objects import ngram_layers, ngram_scorer_of, ngram_symbols
from mmtools.model.model import Model
from mmtools.model.parts.ngram_weights import (
    GAPS,
    KIND_LETTERS,
    LONGEST_NGRAM,
    WEIGHT_SCALE,
    key_of,
    ngram_of,
    word_classes,
)
from mmtools.report import Reporter
from mmtools.streams.encodings import lines_to_bytes

RATE, RATE_FACTOR_ON_TOP = 0.1, 8
HIDDEN_SHARE = 0.25
HIDDEN_SHARE_ON_TOP = 0.5  # or a few examples would teach their contexts, and not the word
LARGE_CORPUS = 1_000_000  # symbols; in a larger one, an n-gram that occurs once is not worth its slot
CORPUS_FOR_A_STANDARD = 50_000  # symbols
FEWEST_PASSES, MOST_PASSES = 5, 40
STRETCHES_AT_ONCE = 20_000

Keys = NDArray[np.uint64]


class NgramLearner:
    """Feature 0 is none. Then come the classes of words, the kind triples, and the n-grams by length."""

    def __init__(self, model: Model, lines: Sequence[str]) -> None:
        table = ngram_symbols(model)
        symbols, self._starts, triples = corpus_symbols(lines_to_bytes(lines), table)
        self._symbols = np.frombuffer(symbols, np.uint16)
        is_inside = np.diff(self._symbols != ord(BEYOND), prepend=False)
        self._stretches = np.flatnonzero(is_inside).reshape(-1, 2)
        self._is_on_top = bool(ngram_layers(model))
        self._offsets = np.zeros(len(self._symbols), np.float32)
        if self._is_on_top:
            self._offsets += np.frombuffer(ngram_scorer_of(model).sum_gaps(symbols), np.int16) / WEIGHT_SCALE
        classes = {} if self._is_on_top else word_classes(model.lexicon(), table)
        self._class_names = sorted(set(classes.values()))
        self._first_triple = 1 + len(self._class_names)
        self._first_ngram = self._first_triple + 16**3
        self._indices = np.zeros((len(self._symbols), LONGEST_NGRAM + 1), np.int32)
        self._indices[:, -1] = self._first_triple + np.frombuffer(triples, np.uint16).astype(np.int32)
        self._keys = self._index_ngrams(np.array(list(map(key_of, classes)), np.uint64))
        self._features = self._new_features(classes)

    def _index_ngrams(self, word_keys: Keys) -> Keys:
        """Fill the indices, and return the keys in the order of their features, which is ascending."""
        keys, is_whole = np.zeros(len(self._symbols), np.uint64), np.ones(len(self._symbols), np.bool_)
        kept, first = [], self._first_ngram
        for length in range(1, LONGEST_NGRAM + 1):
            last = np.roll(self._symbols, 1 - length)
            keys |= last.astype(np.uint64) << np.uint64(16 * (length - 1))
            is_whole &= last != ord(BEYOND)
            found, places, counts = np.unique(keys[is_whole], return_inverse=True, return_counts=True)
            is_kept = np.isin(found, word_keys)
            if length < LONGEST_NGRAM or self._is_on_top:
                is_kept |= counts >= (2 if len(keys) > LARGE_CORPUS else 1)
            self._indices[is_whole, length - 1] = np.where(is_kept, first + np.cumsum(is_kept) - 1, 0)[places]
            kept.append(found[is_kept])
            first += len(kept[-1])
        return np.concatenate(kept)

    def _new_features(self, classes: dict[str, str]) -> NDArray[Any]:
        features = np.zeros(self._first_ngram + len(self._keys), FEATURE_FIELDS)
        features["rate"], features["reach"] = RATE, GAPS
        features["reach"][self._first_triple : self._first_ngram] = 4
        ngrams = features[self._first_ngram :]
        ngrams["reach"] = np.minimum(
            GAPS, 4 + np.searchsorted([1 << 16, 1 << 32], self._keys.clip(max=1 << 32), "right")
        )
        numbers = {name: number for number, name in enumerate(self._class_names, 1)}
        shared = {key_of(ngram): numbers[name] for ngram, name in classes.items()}
        ngrams["shared"] = [shared.get(key, 0) for key in self._keys.tolist()]
        if self._is_on_top:
            # Single characters and kinds bear on all text, so only much text in another standard moves them.
            general = self._first_ngram + np.count_nonzero(self._keys < 1 << 16)
            evidence = min(1, len(self._symbols) / CORPUS_FOR_A_STANDARD)
            features["rate"][:general] *= evidence * (1 - trust_in_model(self._agreement()))
            features["rate"][general:] *= RATE_FACTOR_ON_TOP
        return features

    def _agreement(self) -> Counts:
        is_text = ~np.isin(self._symbols, [ord(EDGE), ord(BEYOND)])
        found = (self._offsets > 0) | ~np.roll(is_text, 1)
        gold = np.frombuffer(self._starts, np.bool_)
        right, ours = (
            list(itertools.pairwise(np.flatnonzero(cuts[is_text][:LARGE_CORPUS]).tolist()))
            for cuts in (gold, found)
        )
        return Counts.of(right, ours)

    def _drop_light_ngrams(self, least_weight: float) -> None:
        ngrams = self._features[self._first_ngram :]
        is_light = np.abs(ngrams["weights"]).max(axis=1) < least_weight
        ngrams["weights"][is_light], ngrams["rate"][is_light] = 0, 0

    def train(self, least_weight: float, reporter: Reporter) -> None:
        """Light n-grams are dropped before the last pass, so that the others make up for them."""
        passes = max(FEWEST_PASSES, min(MOST_PASSES, 3 * LARGE_CORPUS // len(self._symbols)))
        descent = Descent(self._features, self._indices, self._starts, self._offsets)
        generator = np.random.default_rng(0)
        with reporter.progress("training", passes * len(self._stretches)) as progress:
            for number in range(1, passes + 1):
                if number == passes:
                    self._drop_light_ngrams(least_weight)
                order = generator.permutation(self._stretches)
                for some in np.split(order, range(STRETCHES_AT_ONCE, len(order), STRETCHES_AT_ONCE)):
                    descent.learn(some, HIDDEN_SHARE_ON_TOP if self._is_on_top else HIDDEN_SHARE)
                    progress.advance(len(some))

    def rows(self) -> Iterator[tuple[str, str, list[int]]]:
        """The kind, value and weights of each feature that has any."""
        weights = np.rint(self._features["weights"] * WEIGHT_SCALE).clip(-127, 127).astype(np.int8)
        rows = []
        for number in np.flatnonzero(weights.any(axis=1)).tolist():
            if number >= self._first_ngram:
                kind, value = "ngram", ngram_of(int(self._keys[number - self._first_ngram]))
            elif number >= self._first_triple:
                kind, value = (
                    "kinds",
                    "".join(KIND_LETTERS[number - self._first_triple >> 4 * i & 15] for i in range(3)),
                )
            else:
                kind, value = "words", self._class_names[number - 1]
            rows.append((kind, value, weights[number, : self._features["reach"][number]].tolist()))
        return iter(sorted(rows))
