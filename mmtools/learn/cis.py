"""Finds the context-independent strings of a tagged corpus (Morita 2019, Algorithm 1)."""

import io
from array import array
from collections import Counter
from collections.abc import Container, Iterable, Iterator
from operator import itemgetter

import ahocorasick
import numpy as np

from mmtools.formats.sentence import Sentence
from mmtools.learn.examples import TaggedWord, tagged_stretches
from mmtools.model.lexicon import MAX_ENTRY

BOUNDARY = 0  # the number of a sentence's end, and of white space

Ngram = tuple[int, ...]


class TaggedCorpus:
    """Each tagged word is a number, so that a million sentences take little memory."""

    def __init__(self, sentences: Iterable[Sentence]) -> None:
        numbers: dict[TaggedWord, int] = {("\n", ""): BOUNDARY}
        tokens, text = array("i"), io.StringIO()
        for stretch in tagged_stretches(sentences):
            tokens.extend([numbers.setdefault(word, len(numbers)) for word in stretch])
            tokens.append(BOUNDARY)
            text.write("".join([word for word, _ in stretch]) + "\n")
        self.vocabulary = list(numbers)
        self.tokens = np.frombuffer(tokens, np.int32)
        self.text = text.getvalue()

    def frequent_ngrams(self, longest: int, least_count: int) -> Iterator[tuple[Ngram, int]]:
        """An n-gram is counted only where the one before its last word was frequent."""
        starts = np.arange(len(self.tokens))
        numbers = np.zeros(len(starts), np.int64)
        for length in range(1, longest + 1):
            lasts = self.tokens[starts + length - 1]
            goes_on = lasts != BOUNDARY
            starts, keys = starts[goes_on], numbers[goes_on] * len(self.vocabulary) + lasts[goes_on]
            _, firsts, numbers, counts = np.unique(keys, True, True, True)
            frequent = counts >= least_count
            ngrams = self.tokens[starts[firsts[frequent], None] + np.arange(length)]
            yield from zip(map(tuple, ngrams.tolist()), counts[frequent].tolist(), strict=True)
            starts, numbers = starts[frequent[numbers]], numbers[frequent[numbers]]


def _count_in_text(strings: Iterable[str], text: str) -> Counter[int]:
    """By each string's place in the list."""
    automaton = ahocorasick.Automaton(ahocorasick.STORE_INTS)
    for number, string in enumerate(strings):
        automaton.add_word(string, number)
    automaton.make_automaton()
    return Counter(map(itemgetter(1), automaton.iter(text)) if len(automaton) else ())


def independent_strings(
    corpus: TaggedCorpus, longest: int, least_count: int, edge_words: Container[str]
) -> list[tuple[int, list[TaggedWord]]]:
    """With their counts, the commonest first."""
    surfaces = [word for word, _ in corpus.vocabulary]
    may_be_edge = [len(word) > 1 or word in edge_words for word in surfaces]
    candidates = {
        "".join([surfaces[number] for number in ngram]): (ngram, count)
        for ngram, count in corpus.frequent_ngrams(longest, least_count)
        if may_be_edge[ngram[0]] and may_be_edge[ngram[-1]]
    }
    # Another analysis, or an occurrence with other boundaries, makes the string commoner than its n-gram.
    in_text = _count_in_text(candidates, corpus.text)
    kept = sorted(
        (-count, string, ngram)
        for number, (string, (ngram, count)) in enumerate(candidates.items())
        if in_text[number] == count and len(string) <= MAX_ENTRY
    )
    return [(-count, [corpus.vocabulary[number] for number in ngram]) for count, _, ngram in kept]
