"""Lines up segmentations of one text, sentence by sentence."""

import itertools
import os
from collections.abc import Iterable, Iterator, Sequence

from mmtools.errors import Error
from mmtools.formats.sentence import Sentence
from mmtools.streams.white_space import WORD


def aligned(names: Sequence[str], files: Sequence[Iterable[Sentence]]) -> Iterator[list[Sentence]]:
    """Empty sentences are passed over, since not every format can show them."""
    with_words = [(sentence for sentence in file if WORD.search(sentence.spaced)) for file in files]
    for row in itertools.zip_longest(*with_words):
        first = next(sentence for sentence in row if sentence is not None)
        text = "".join(first.words)
        for name, sentence in zip(names, row, strict=True):
            if sentence is None:
                raise Error(f"{first.where}: {name} ends before this sentence; segment the same text")
            if sentence is not first and (other := "".join(sentence.words)) != text:
                place = len(os.path.commonprefix([text, other]))
                found, expected = other[place : place + 10], text[place : place + 10]
                cause = f"does not spell the same text as {first.where} ({found!r} for {expected!r})"
                raise Error(f"{sentence.where}: {cause}; segment the same text")
        yield list(row)
