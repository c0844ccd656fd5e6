"""The classes by which words share n-gram weights, so that a word which the corpus lacks has some too."""

from collections.abc import Iterable, Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from mmtools.errors import Error
from mmtools.kernel.methods.ngram.alphabet import as_symbols, kinds_of
from mmtools.model.parts.ngram_weights import LONGEST_NGRAM, key_of
from mmtools.streams.encodings import lines_to_bytes

LABEL_COLUMNS = 2
WHOLE, START, INSIDE, END = range(4)  # what an n-gram is of its word
COUNT_BANDS = [3, 20]

Numbers = NDArray[Any]


class LabelledNgrams(NamedTuple):
    """The n-grams of a list of labelled words, in the order of their keys."""

    keys: Numbers
    parts: Numbers  # a bit for each part that it is of some word
    labels: Numbers  # a number for each column, of the word that it is, or else of the shortest that it is in


def lengths_of(keys: Numbers) -> Numbers:
    """How many symbols each key has."""
    return 1 + np.searchsorted(np.array([1 << 16, 1 << 32, 1 << 48], np.uint64), keys, "right")


def _rows(lines: Iterable[str], name: str) -> Iterator[list[str]]:
    for number, line in enumerate(lines, 1):
        fields = line.split("\t")
        if len(fields) in range(2, 2 + LABEL_COLUMNS) and len(fields[0].split()) == 1:
            yield [fields[0].strip(), *fields[1:], ""][: 1 + LABEL_COLUMNS]
        elif line.strip():
            raise Error(
                f"{name}:{number}: expected a word and one or two labels, with TABs between; fix the row"
            )


def _ngrams_in(word: str) -> Iterator[tuple[str, int]]:
    last = len(word) - LONGEST_NGRAM
    if last <= 0:
        yield word, WHOLE
    for start in range(last + 1 if last > 0 else 0):
        yield word[start : start + LONGEST_NGRAM], START if start == 0 else END if start == last else INSIDE


def labelled_ngrams(lines: Iterable[str], name: str, symbols: bytes | memoryview) -> LabelledNgrams:
    """The lines have a word, and one or two labels such as its source or its part of speech."""
    rows = sorted(_rows(lines, name), key=lambda row: len(row[0]))
    if not rows:
        raise Error(f"{name}: the file has no words; add some, or leave out --word-labels")
    words = as_symbols(lines_to_bytes(row[0] for row in rows), symbols).split("\n")
    found = (
        (key_of(ngram), part, number)
        for number, word in enumerate(words)
        if len(word) > 1 and not word.isascii()
        for ngram, part in _ngrams_in(word)
    )
    all_found = np.fromiter(found, [("key", "u8"), ("part", "u1"), ("word", "i4")])
    keys, firsts, places = np.unique(all_found["key"], return_index=True, return_inverse=True)
    parts = np.zeros(len(keys), np.uint8)
    np.bitwise_or.at(parts, places, 1 << all_found["part"])
    numbers = dict[str, int]()
    labels = np.array([[numbers.setdefault(label, len(numbers)) for label in row[1:]] for row in rows])
    return LabelledNgrams(keys, parts, labels[all_found["word"][firsts]])


def _numbered(*columns: Numbers) -> Numbers:
    """The same number, from 0 up, for rows that are the same in all the columns."""
    joined = np.zeros(len(columns[0]), np.int64)
    for column in columns:
        joined = joined * (int(column.max(initial=0)) + 1) + column.astype(np.int64)
    return np.unique(joined, return_inverse=True)[1]


def classes_by_labels(ngrams: LabelledNgrams, counts: Numbers, own_words: Numbers) -> Sequence[Numbers]:
    """Each has a class for either label, and one for its kinds and which of its pieces are known words."""
    keys, parts, labels = ngrams
    lengths, bands = lengths_of(keys), np.searchsorted(COUNT_BANDS, counts, "right")
    kinds = np.frombuffer(kinds_of(keys), np.uint8).reshape(-1, LONGEST_NGRAM)
    first_kinds, last_kinds = kinds[:, 0], kinds[np.arange(len(keys)), lengths - 1]
    is_whole = parts >> WHOLE & 1
    pieces = [
        np.isin(piece, own_words) & (lengths > cut) & is_whole
        for cut in range(1, LONGEST_NGRAM)
        for piece in (keys & np.uint64((1 << 16 * cut) - 1), keys >> np.uint64(16 * cut))
    ]
    return [
        _numbered(labels[:, 0], lengths, parts, bands, first_kinds, last_kinds),
        _numbered(labels[:, 1] * is_whole, lengths, parts * (1 - is_whole), bands > 1, first_kinds),
        _numbered(*kinds.T, *pieces, np.isin(keys, own_words), parts * (1 - is_whole), bands > 0),
    ]
