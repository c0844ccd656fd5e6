"""Trains word and connection costs as a conditional random field over the lattice (Kudo et al. 2004).

The dictionary's own costs are the starting point, and weights learn what to add to them, so that a
small corpus fixes a dictionary and does not replace what it knew.
"""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_matrix

from mmtools.kernel.training.crf import Chain
from mmtools.learn.corpus_lattice import END, TOKEN, CorpusLattice, Nodes, Tagset, corpus_lattice
from mmtools.learn.examples import TaggedWord
from mmtools.learn.maxent import Floats, lbfgs
from mmtools.model.mecab.entries import COST_FACTOR, MecabDictionary, MecabEntry, matrix_size
from mmtools.report import Reporter

OWN_COST_UNIT = 0.02  # the weight that scales the dictionary's costs touches every path, so it moves slowly
UNCERTAIN_SHARE = 0.05  # of a feature's occurrences, those in real doubt, which alone bend the loss

Indices = NDArray[np.intp]


class WordFeatures:
    """What the weights on words see of an entry."""

    def __init__(
        self, tagset: Tagset, categories: Sequence[MecabEntry], tokens: Sequence[MecabEntry]
    ) -> None:
        self._width, self._unknown = tagset.width, set(categories)
        self._columns: dict[tuple[object, ...], int] = {("own cost",): 0}
        for token in tokens:
            for key, _ in self._features(token):
                self._columns.setdefault(key, len(self._columns))

    def _features(self, entry: MecabEntry) -> Iterator[tuple[tuple[object, ...], float]]:
        word, fields = entry.surface, entry.features.split(",", self._width + 1)
        coarse, tag = tuple(fields[:2]), tuple(fields[: self._width])
        yield ("own cost",), -OWN_COST_UNIT * entry.cost / COST_FACTOR
        keys: list[tuple[object, ...]] = [("class", fields[0]), ("coarse", coarse), ("tag", tag)]
        if entry in self._unknown:
            keys += [("unknown", word), ("unknown", word, tag)]
        else:
            shape = len(word[:6]), ord(word[0]) < 0x30A0, ord(word[0]) < 0x3100, ord(word[-1]) < 0x3100
            keys += [("word", word), ("word", word, tag), ("lemma", coarse, *fields[self._width :][:1])]
            keys += [("shape", shape), ("shape", shape, coarse)]
            keys += [("first", word[0], coarse), ("last", word[-1], coarse)] if len(word) > 1 else []
        yield from ((key, 1.0) for key in keys)

    def matrix(self, entries: Sequence[MecabEntry]) -> csr_matrix:
        """A row of features for each."""
        values, columns, ends = [], [], [0]
        for entry in entries:
            for key, value in self._features(entry):
                if key in self._columns:
                    columns.append(self._columns[key])
                    values.append(value)
            ends.append(len(columns))
        return csr_matrix((values, columns, ends), shape=(len(entries), len(self._columns)))


class PairFeatures:
    """A pair is a place in the connection matrix. Its two ids are also seen as their tags and classes."""

    def __init__(self, dictionary: MecabDictionary, tagset: Tagset, pairs: Indices) -> None:
        self._right_ids, left_ids = matrix_size(dictionary.matrix)
        self._own_scores = own_pair_scores(dictionary)
        entries = [*dictionary.entries, *dictionary.unknown]
        counted = Counter((entry.right_id, entry.left_id, tagset.tag(entry.features)) for entry in entries)

        def groupings(side: int, size: int) -> list[Indices]:
            tags = {key[side]: key[2] for key, _ in reversed(counted.most_common())}
            names = ([",".join(tags.get(i, ())[:width]) for i in range(size)] for width in (None, 2))
            return [np.arange(size), *(np.unique(column, return_inverse=True)[1] for column in names)]

        rights, lefts = groupings(0, self._right_ids), groupings(1, left_ids)
        self._templates = [
            (rights[a], lefts[b]) for a, b in ((0, 0), (0, 2), (2, 0), (1, 1), (1, 2), (2, 1), (2, 2))
        ]
        self._known_keys = [np.unique(keys) for keys in self._keys(pairs)]

    def _keys(self, pairs: Indices) -> Iterator[Indices]:
        for rights, lefts in self._templates:
            yield rights[pairs % self._right_ids] * len(lefts) + lefts[pairs // self._right_ids]

    def matrix(self, pairs: Indices) -> csr_matrix:
        """A row of features for each."""
        values, columns, first = [OWN_COST_UNIT * self._own_scores[pairs]], [np.zeros_like(pairs)], 1
        for keys, known in zip(self._keys(pairs), self._known_keys, strict=True):
            places = np.searchsorted(known, keys).clip(max=len(known) - 1)
            values.append(known[places] == keys)
            columns.append(first + places)
            first += len(known)
        ends = np.arange(len(pairs) + 1) * len(columns)
        return csr_matrix(
            (np.stack(values, 1).ravel(), np.stack(columns, 1).ravel(), ends), (len(pairs), first)
        )


def own_pair_scores(dictionary: MecabDictionary) -> Floats:
    """The dictionary's connection costs, as natural logarithms."""
    return np.frombuffer(dictionary.matrix, np.int16)[2:].astype(np.float64) / -COST_FACTOR


def own_word_scores(entries: Sequence[MecabEntry]) -> Floats:
    """The entries' costs, as natural logarithms."""
    return np.array([entry.cost / -COST_FACTOR for entry in entries])


def _expectation(
    nodes: Nodes, right_ids: int
) -> Callable[[Floats, Floats, Floats, float], tuple[float, Floats]]:
    """From the scores of tokens and the weights of pairs to the logarithm of the sum over the paths and
    the tokens' expected counts. Those of pairs are added to an array, times a sign."""
    chain = Chain(nodes, np.argsort(nodes[:, END], kind="stable").astype(np.int32), right_ids)
    tokens = nodes[:, TOKEN] + 1

    def expect(
        scores: Floats, pair_weights: Floats, pair_counts: Floats, sign: float
    ) -> tuple[float, Floats]:
        counts = np.zeros(len(nodes))
        total = chain.expect(np.append(0.0, scores)[tokens], pair_weights, counts, pair_counts, sign)
        return total, np.bincount(tokens, counts, len(scores) + 1)[1:].astype(np.float64)

    return expect


class Training:
    """The loss of a set of weights on one corpus."""

    def __init__(self, dictionary: MecabDictionary, lattice: CorpusLattice, tagset: Tagset) -> None:
        right_ids, _ = matrix_size(dictionary.matrix)
        self._all, self._right = (_expectation(nodes, right_ids) for nodes in lattice[:2])
        self._word_scores, pair_scores = own_word_scores(lattice.tokens), own_pair_scores(dictionary)
        self._pair_weights, self._pair_counts = np.ones(len(pair_scores)), np.zeros(len(pair_scores))
        self._all(np.zeros(len(lattice.tokens)), self._pair_weights, self._pair_counts, 1)
        self._pairs = np.flatnonzero(self._pair_counts)
        self._pair_scores = pair_scores[self._pairs]
        self.words = WordFeatures(tagset, dictionary.unknown, lattice.tokens)
        self.pairs = PairFeatures(dictionary, tagset, self._pairs)
        self._word_matrix, self._pair_matrix = (
            self.words.matrix(lattice.tokens),
            self.pairs.matrix(self._pairs),
        )

    def split(self, weights: Floats) -> list[Floats]:
        """The weights on words, and those on pairs."""
        return np.split(weights, [self._word_matrix.shape[1]])

    def _counts(self, weights: Floats, right_sign: float) -> tuple[float, Floats, Floats]:
        word_weights, pair_weights = self.split(weights)
        scores = self._word_scores + self._word_matrix @ word_weights
        self._pair_weights[self._pairs] = np.exp(
            (self._pair_scores + self._pair_matrix @ pair_weights).clip(-99, 99)
        )
        self._pair_counts[self._pairs] = 0
        total, expected = self._all(scores, self._pair_weights, self._pair_counts, 1)
        right_total, right = self._right(scores, self._pair_weights, self._pair_counts, right_sign)
        return total - right_total, expected + right, self._pair_counts[self._pairs]

    def loss(self, weights: Floats) -> tuple[float, Floats]:
        """The negative log likelihood of the right paths, and its gradient."""
        value, words, pairs = self._counts(weights, -1)
        return value, np.append(self._word_matrix.T @ words, self._pair_matrix.T @ pairs)

    def frequencies(self) -> Floats:
        """How much each weight bends the loss, which sets the size of its steps."""
        _, words, pairs = self._counts(np.zeros(self._word_matrix.shape[1] + self._pair_matrix.shape[1]), 1)
        words, pairs = words * UNCERTAIN_SHARE, pairs * UNCERTAIN_SHARE
        return np.append(self._word_matrix.power(2).T @ words, self._pair_matrix.power(2).T @ pairs)


def _as_costs(scores: Floats) -> NDArray[np.int16]:
    return np.asarray(np.rint(scores * -COST_FACTOR).clip(-0x7FFF, 0x7FFF), np.int16)


def learn_costs(
    dictionary: MecabDictionary,
    corpus: Sequence[Sequence[TaggedWord]],
    variance: float,
    iterations: int,
    reporter: Reporter,
) -> MecabDictionary:
    """The dictionary with trained costs and the corpus's new words."""
    tagset = Tagset(dictionary.entries, corpus)
    lattice = corpus_lattice(dictionary, corpus, tagset)
    training = Training(dictionary, lattice, tagset)
    weights = lbfgs(training.loss, training.frequencies(), variance, iterations, reporter)
    word_weights, pair_weights = training.split(weights)

    def trained(entries: Sequence[MecabEntry]) -> list[MecabEntry]:
        costs = _as_costs(own_word_scores(entries) + training.words.matrix(entries) @ word_weights).tolist()
        return [entry._replace(cost=cost) for entry, cost in zip(entries, costs, strict=True)]

    scores = own_pair_scores(dictionary)
    for pairs in np.array_split(np.arange(len(scores)), len(scores) // 500_000 + 1):
        scores[pairs] += training.pairs.matrix(pairs) @ pair_weights
    return dictionary._replace(
        entries=trained([*dictionary.entries, *lattice.new_words]),
        unknown=trained(dictionary.unknown),
        matrix=dictionary.matrix[:4] + _as_costs(scores).tobytes(),
    )
