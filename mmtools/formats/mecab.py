"""MeCab's output: a word, a TAB and its features on each line, and EOS after each sentence."""

from mmtools.formats.layout import Layout
from mmtools.formats.sentence import Line, Sentence, sentence_of, starts_with_sentence
from mmtools.kernel.formats.base import Writer
from mmtools.kernel.formats.write_rows import MecabWriter
from mmtools.lean import Iterable, Iterator
from mmtools.streams.lines import Lines

SENTENCE_END = "EOS"


def sentences(lines: Iterable[Line]) -> Iterator[Sentence]:
    """With the features as tags."""
    words: list[str] = []
    tags: list[str] = []
    start = None
    for line in lines:
        word, tab, features = line.text.partition("\t")
        if tab:
            start = start or line
            words.append(word)
            tags.append(features)
        elif word == SENTENCE_END:
            yield sentence_of(start or line, words, tags)
            words, tags, start = [], [], None
        elif word:
            raise line.error("expected a word, a TAB and features, or EOS; check the file's format")
    if start:
        raise start.error("the last sentence has no EOS; check that the file is whole")


def recognises(head: Lines, _: Layout) -> bool:
    """Does the file start with a sentence of this format?"""
    return starts_with_sentence(head, sentences)


def writer(_: Layout) -> Writer:
    """A word without features gets `*`."""
    return MecabWriter()
