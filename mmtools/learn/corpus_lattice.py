"""A tagged corpus as a lattice of a dictionary's words, with the right paths marked."""

import statistics
from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from mmtools.kernel.training.crf import lattice_nodes
from mmtools.learn.examples import TaggedWord
from mmtools.model.kernel_objects import dictionary_of
from mmtools.model.lexicon import MAX_ENTRY
from mmtools.model.mecab.entries import MecabDictionary, MecabEntry
from mmtools.model.mecab.lattice import compile_lattice
from mmtools.model.model import Model

START, END, TOKEN, LEFT_ID, RIGHT_ID = range(5)  # the columns of a node
USUAL_TAG_FIELDS = 4

Nodes = NDArray[np.int32]
Tag = tuple[str, ...]


class CorpusLattice(NamedTuple):
    """The nodes of all paths through a corpus, and those of the right ones."""

    nodes: Nodes
    right_nodes: Nodes
    tokens: list[MecabEntry]  # a node's TOKEN is a place in this, or -1 between sentences
    new_words: list[MecabEntry]


class Tagset:
    """A word's tag is its features before the lemma: the part of speech and the conjugation."""

    def __init__(self, entries: Sequence[MecabEntry], corpus: Sequence[Sequence[TaggedWord]]) -> None:
        sample = [
            (entry.surface, entry.features.split(",")) for entry in entries[:: len(entries) // 5000 + 1]
        ]
        lemma_fields = Counter(fields.index(word, 1) for word, fields in sample if word in fields[1:])
        common = [field for field, count in lemma_fields.items() if 4 * count >= len(sample)]
        given = statistics.mode(features.count(",") + 1 for stretch in corpus for _, features in stretch)
        self.width = min(*common or [USUAL_TAG_FIELDS], given)

    def tag(self, features: str) -> Tag:
        """The fields of these features that make the tag."""
        return tuple(features.split(",", self.width)[: self.width])


def _likeness(features: str, others: str) -> int:
    pairs = list(zip(features.split(","), others.split(","), strict=False))
    return next((i for i, (ours, theirs) in enumerate(pairs) if ours != theirs), len(pairs))


class NewWords:
    """A new word starts with the ids and cost that are usual for the nearest tag that the dictionary has."""

    def __init__(self, entries: Sequence[MecabEntry], tagset: Tagset) -> None:
        self._tagset = tagset
        groups: dict[tuple[Tag, int, int], list[int]] = {}
        for entry in entries:
            groups.setdefault((tagset.tag(entry.features), entry.left_id, entry.right_id), []).append(
                entry.cost
            )
        self._usual: dict[Tag, tuple[int, int, int]] = {}
        for (tag, left_id, right_id), costs in sorted(groups.items(), key=lambda group: -len(group[1])):
            for length in range(len(tag) + 1):
                self._usual.setdefault(tag[:length], (left_id, right_id, statistics.median_low(costs)))

    def entry(self, surface: str, features: str) -> MecabEntry:
        """A dictionary entry for a new word."""
        tag = self._tagset.tag(features)
        while tag not in self._usual:
            tag = tag[:-1]
        return MecabEntry(surface, *self._usual[tag], features)


def _entries_in_text(entries: Sequence[MecabEntry], texts: Sequence[str]) -> list[MecabEntry]:
    beginnings = {text[i : i + length] for text in texts for i in range(len(text)) for length in (1, 2, 3)}
    return [entry for entry in entries if entry.surface[:3] in beginnings]


def _lattice(dictionary: MecabDictionary, texts: Sequence[str]) -> tuple[Nodes, list[MecabEntry]]:
    sections, tokens = compile_lattice(dictionary)
    view = dictionary_of(Model("the dictionary", {"facts": b"", **sections}))
    nodes = lattice_nodes(view, [text.encode() for text in texts])
    return np.frombuffer(nodes, np.int32).reshape(-1, 5), tokens


def _right_nodes(
    nodes: Nodes, tokens: list[MecabEntry], corpus: Sequence[Sequence[TaggedWord]], tagset: Tagset
) -> tuple[NDArray[np.bool_], list[TaggedWord]]:
    """For each word, the nodes of its span and tag that are most like it; and the words that have none."""
    words = [word for stretch in corpus for word in [("\n", ""), *stretch]]
    edges = np.cumsum([0, *(len(surface) for surface, _ in words)])
    word_at = np.searchsorted(edges, nodes[:, START], "right").clip(max=len(words)) - 1
    fitting = np.flatnonzero((edges[word_at] == nodes[:, START]) & (edges[word_at + 1] == nodes[:, END]))
    is_right = nodes[:, TOKEN] < 0
    fitting = fitting[~is_right[fitting]]
    pairs = zip(word_at[fitting].tolist(), nodes[fitting, TOKEN].tolist(), strict=True)
    likeness = np.array([_likeness(words[word][1], tokens[token].features) for word, token in pairs], int)
    best = np.zeros(len(words), int)
    np.maximum.at(best, word_at[fitting], likeness)
    is_right[fitting[likeness == best[word_at[fitting]]]] = True
    unmatched = (words[i] for i in np.flatnonzero(best < tagset.width))
    return is_right, [word for word in unmatched if word[0] != "\n"]


def corpus_lattice(
    dictionary: MecabDictionary, corpus: Sequence[Sequence[TaggedWord]], tagset: Tagset
) -> CorpusLattice:
    """A new word seen once is left out if it can be an unknown word, so that those are trained too."""
    corpus = [stretch for stretch in corpus if all(len(surface) <= MAX_ENTRY for surface, _ in stretch)]
    texts = ["".join(surface for surface, _ in stretch) for stretch in corpus]
    entries = _entries_in_text(dictionary.entries, texts)
    known = {(entry.surface, tagset.tag(entry.features)) for entry in entries}
    counts = Counter(word for stretch in corpus for word in stretch)
    maker = NewWords([*dictionary.entries, *dictionary.unknown], tagset)
    new = {word: maker.entry(*word) for word in counts if (word[0], tagset.tag(word[1])) not in known}
    shown = {word for word in new if counts[word] > 1}
    while True:  # a word that is added can silence the unknown words that start where it does
        added = [entry for word, entry in new.items() if word in shown]
        nodes, tokens = _lattice(dictionary._replace(entries=entries + added), texts)
        is_right, unmatched = _right_nodes(nodes, tokens, corpus, tagset)
        if not (missing := (new.keys() & unmatched) - shown):
            return CorpusLattice(nodes, nodes[is_right], tokens, list(new.values()))
        shown |= missing
