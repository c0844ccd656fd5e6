"""Trains the weights of the ngram method on segmented text, from nothing or on top of a model's own."""

import itertools
from collections.abc import Iterator, Sequence

import numpy as np

from mmtools.errors import Error
from mmtools.evaluate.scores import Counts
from mmtools.kernel.methods.ngram.alphabet import EDGE
from mmtools.kernel.methods.ngram.table import fill_buckets
from mmtools.kernel.training.ngram_descent import FEATURE_FIELDS, Descent, corpus_places
from mmtools.learn.support import trust_in_model
from mmtools.learn.word_classes import WHOLE, LabelledNgrams, Numbers, classes_by_labels, lengths_of
from mmtools.model.kernel_objects import ngram_layers, ngram_scorer_of, ngram_symbols
from mmtools.model.model import Model
from mmtools.model.parts.ngram_weights import (
    GAPS,
    KIND_LETTERS,
    LONGEST_NGRAM,
    QUARTERS,
    SIXTEENTHS,
    buckets_for,
    key_of,
    ngram_of,
    word_classes,
)
from mmtools.report import Reporter
from mmtools.streams.encodings import lines_to_bytes

RATE, RATE_FACTOR_ON_TOP = 0.1, 8
HIDDEN_SHARE, HIDDEN_SHARE_WITH_LABELS = 0.25, 0.1
HIDDEN_SHARE_ON_TOP = 0.5  # or a few examples would teach their contexts, and not the word
LARGE_CORPUS = 1_000_000  # symbols
# How often an n-gram of each length must occur for weights of its own, in a large corpus and a small one.
LEAST_COUNTS, LEAST_COUNTS_IF_SMALL, LEAST_COUNT_OF_A_WORD = (2, 2, 4, 12), (1, 1, 1, 12), 2
UNSEEN_WORD_COUNT, UNSEEN_PART_COUNT = 1.0, 0.1  # what being listed is worth, when slots are scarce
CORPUS_FOR_A_STANDARD = 50_000  # symbols
FEWEST_PASSES, MOST_PASSES, PASSES_AFTER_PRUNING = 6, 40, 2
STRETCHES_AT_ONCE = 20_000
FIRST_KINDS, FIRST_NGRAM = 0x10000, 0x20000  # feature 0 is none, and the classes of words follow it
NO_LABELS = LabelledNgrams(np.zeros(0, np.uint64), np.zeros(0, np.uint8), np.zeros((0, 2), np.int64))


class NgramLearner:
    """Each feature has six weights. The n-grams' features are in the order of their keys."""

    def __init__(self, model: Model, lines: Sequence[str], labelled: LabelledNgrams = NO_LABELS) -> None:
        table = ngram_symbols(model)
        places, self._starts, kinds = corpus_places(lines_to_bytes(lines), table)
        self._symbols = np.frombuffer(places, np.uint32).astype(np.uint16)
        self._is_edge = self._symbols == ord(EDGE)
        edges = np.flatnonzero(self._is_edge)
        self._stretches = np.column_stack([edges[:-1], edges[1:]])[np.diff(edges) > 2]
        self._is_on_top, self._has_labels = bool(ngram_layers(model)), len(labelled.keys) > 0
        self._offsets = np.zeros(len(self._symbols), np.float32)
        if self._is_on_top:
            self._offsets += np.frombuffer(ngram_scorer_of(model).sum_gaps(places), np.int16) / SIXTEENTHS
        classes = {} if self._is_on_top and not self._has_labels else word_classes(model.lexicon(), table)
        self._class_names = sorted(set(classes.values()))
        own_keys = np.array(list(map(key_of, classes)), np.uint64)
        self._indices = np.zeros((len(self._symbols), LONGEST_NGRAM + 1), np.int32)
        self._indices[:, -1] = FIRST_KINDS + np.frombuffer(kinds, np.uint16).astype(np.int32)
        self._keys, self._counts = self._index_ngrams(np.union1d(own_keys, labelled.keys))
        self._features = self._new_features()
        self._ngrams = self._features[FIRST_NGRAM:]
        self._share_weights(own_keys, list(classes.values()), labelled)
        self._own_classes, self._bucket_count = self._ngrams["classes"][:, 0].copy(), 1

    def _least_counts(self) -> Sequence[int]:
        if len(self._symbols) > LARGE_CORPUS:
            return LEAST_COUNTS
        return (1,) * LONGEST_NGRAM if self._is_on_top else LEAST_COUNTS_IF_SMALL

    def _index_ngrams(self, word_keys: Numbers) -> tuple[Numbers, Numbers]:
        """Fill the indices, and return the n-grams' keys and counts."""
        keys, is_whole = np.zeros(len(self._symbols), np.uint64), np.ones(len(self._symbols), np.bool_)
        all_keys, all_counts, first = [], [], FIRST_NGRAM
        for length, least in enumerate(self._least_counts(), 1):
            keys |= np.roll(self._symbols, 1 - length).astype(np.uint64) << np.uint64(16 * (length - 1))
            if length > 2:
                is_whole &= ~np.roll(self._is_edge, 2 - length)
            found, places, counts = np.unique(keys[is_whole], return_inverse=True, return_counts=True)
            kept = np.union1d(found[counts >= least], word_keys[lengths_of(word_keys) == length])
            numbers, is_kept = np.searchsorted(kept, found), np.isin(found, kept, assume_unique=True)
            self._indices[is_whole, length - 1] = np.where(is_kept, first + numbers, 0).astype(np.int32)[
                places
            ]
            all_keys.append(kept)
            all_counts.append(np.bincount(numbers[is_kept], counts[is_kept], len(kept)))
            first += len(kept)
        return np.concatenate(all_keys), np.concatenate(all_counts).astype(np.float64)

    def _new_features(self) -> Numbers:
        features = np.zeros(FIRST_NGRAM + len(self._keys), FEATURE_FIELDS)
        features["rate"], features["reach"] = RATE, GAPS
        features["reach"][FIRST_NGRAM:] = np.minimum(GAPS, 3 + lengths_of(self._keys))
        features["rate"][FIRST_NGRAM:] *= self._counts >= min(LEAST_COUNT_OF_A_WORD, self._least_counts()[0])
        if self._is_on_top:
            # Single characters and kinds bear on all text, so only much text in another standard moves them.
            general = FIRST_NGRAM + np.count_nonzero(lengths_of(self._keys) == 1)
            evidence = min(1, len(self._symbols) / CORPUS_FOR_A_STANDARD)
            features["rate"][:general] *= evidence * (1 - trust_in_model(self._agreement()))
            features["rate"][general:] *= RATE_FACTOR_ON_TOP
        return features

    def _share_weights(self, own_keys: Numbers, own_classes: list[str], labelled: LabelledNgrams) -> None:
        """An n-gram's first class is from the model's lexicon, and the others are from its labels."""
        numbers = {name: number for number, name in enumerate(self._class_names, 1)}
        own, listed = (np.searchsorted(self._keys, keys) for keys in (own_keys, labelled.keys))
        self._ngrams["classes"][own, 0] = [numbers[name] for name in own_classes]
        own_words = own_keys[np.array([":" in name for name in own_classes], np.bool_)]
        first = len(numbers) + 1
        for column, classes in enumerate(classes_by_labels(labelled, self._counts[listed], own_words), 1):
            self._ngrams["classes"][listed, column] = first + classes
            first += classes.max(initial=0) + 1
        if first > FIRST_KINDS:
            raise Error(
                f"the words' labels make {first:,} classes, of {FIRST_KINDS:,} at most; use fewer labels"
            )
        self._counts[np.union1d(own, listed)] += UNSEEN_PART_COUNT
        self._counts[listed] += UNSEEN_WORD_COUNT * (labelled.parts >> WHOLE & 1)

    def _agreement(self) -> Counts:
        found = (self._offsets > 0) | np.roll(self._is_edge, 1)
        gold = np.frombuffer(self._starts, np.bool_)
        right, ours = (
            list(itertools.pairwise(np.flatnonzero(cuts[~self._is_edge][:LARGE_CORPUS]).tolist()))
            for cuts in (gold, found)
        )
        return Counts.of(right, ours)

    def _total_weights(self) -> Numbers:
        weights = self._features["weights"]
        totals: Numbers = self._ngrams["weights"] + sum(
            weights[column] for column in self._ngrams["classes"].T
        )
        return totals

    def _drop(self, chosen: Numbers) -> None:
        for field in ("weights", "rate", "classes"):
            self._ngrams[field][chosen] = 0

    def _prune(self, least_weight: float) -> None:
        """Light n-grams go, and so do those that find their bucket taken by two that matter more."""
        is_light = np.abs(self._ngrams["weights"]).max(axis=1) < least_weight
        self._ngrams["weights"][is_light], self._ngrams["rate"][is_light] = 0, 0
        heaviest = np.abs(self._total_weights()).max(axis=1)
        if self._has_labels:
            self._drop(heaviest < least_weight)
        is_used = (self._ngrams["rate"] > 0) | self._ngrams["classes"].any(axis=1)
        order = np.argsort(-heaviest * self._counts, kind="stable")
        order = order[(is_used & (lengths_of(self._keys) > 1))[order]]
        self._bucket_count = buckets_for(len(order))
        _, overflows = fill_buckets(self._keys[order], np.ones(len(order), np.uint64), self._bucket_count)
        self._drop(order[np.frombuffer(overflows, np.bool_)])

    def train(self, least_weight: float, reporter: Reporter) -> None:
        """N-grams are dropped before the last passes, so that the others make up for them."""
        passes = max(FEWEST_PASSES, min(MOST_PASSES, 3 * LARGE_CORPUS // len(self._symbols)))
        descent = Descent(self._features, self._indices, self._starts, self._offsets)
        generator = np.random.default_rng(0)
        hidden_share = HIDDEN_SHARE_WITH_LABELS if self._has_labels else HIDDEN_SHARE
        with reporter.progress("training", passes * len(self._stretches)) as progress:
            for left in range(passes, 0, -1):
                if left == PASSES_AFTER_PRUNING:
                    self._prune(least_weight)
                order = generator.permutation(self._stretches)
                for some in np.split(order, range(STRETCHES_AT_ONCE, len(order), STRETCHES_AT_ONCE)):
                    descent.learn(some, HIDDEN_SHARE_ON_TOP if self._is_on_top else hidden_share)
                    progress.advance(len(some))

    def rows(self) -> Iterator[tuple[str, str, list[int]]]:
        """The kind, value and weights of each feature that has any.

        The builder adds a class's weights to the lexicon's words. Labels are not there to read, so with them
        each n-gram's row has its whole sum.
        """
        # Sixteenths are finer, but clip at 8, which the sums of several classes and corrections often pass.
        scale = QUARTERS if self._has_labels or self._is_on_top else SIXTEENTHS
        weights, totals = (
            _as_bytes(self._features["weights"] * scale),
            _as_bytes(self._total_weights() * scale),
        )
        yield "scale", str(scale), []
        yield "buckets", str(self._bucket_count), []
        for kinds in np.flatnonzero(weights[FIRST_KINDS:FIRST_NGRAM].any(axis=1)).tolist():
            letters = "".join(KIND_LETTERS[kinds >> 4 * i & 15] for i in range(LONGEST_NGRAM))
            yield "kinds", letters, weights[FIRST_KINDS + kinds].tolist()
        if not self._has_labels:
            totals -= weights[self._own_classes]
            for number, name in enumerate(self._class_names, 1):
                yield "words", name, weights[number].tolist()
        kept = totals.any(axis=1)
        for ngram, six in sorted(
            zip(map(ngram_of, self._keys[kept].tolist()), totals[kept].tolist(), strict=True)
        ):
            yield "ngram", ngram, six


def _as_bytes(weights: Numbers) -> Numbers:
    rounded: Numbers = np.rint(weights).clip(-127, 127).astype(np.int16)
    return rounded
