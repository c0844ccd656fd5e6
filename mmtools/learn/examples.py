"""What every learner asks of its corpus."""

import re
from collections.abc import Iterable, Iterator, Sequence

from mmtools.errors import Error
from mmtools.formats.sentence import Sentence
from mmtools.report import Reporter, counted
from mmtools.streams.descriptors import display_name
from mmtools.streams.white_space import HARD_BOUNDARY, WORD

LONE_SPACE = re.compile("(?<! ) (?! )")
INVALID_BYTE = re.compile("[\ud800-\udfff]")

TaggedWord = tuple[str, str]


def corpus_name(paths: Sequence[str]) -> str:
    """The files, as a message names them."""
    return ", ".join(map(display_name, paths or ["-"]))


def valid_sentences(sentences: Iterable[Sentence], reporter: Reporter) -> Iterator[Sentence]:
    """Leave out empty sentences, and count those with invalid bytes, which some teachers write."""
    skipped, first = 0, ""
    for sentence in sentences:
        if INVALID_BYTE.search(sentence.spaced) or INVALID_BYTE.search("".join(sentence.tags or ())):
            skipped, first = skipped + 1, first or sentence.where
        elif sentence.spaced.strip():
            yield sentence
    if skipped:
        reporter.say(f"{first}: skipped {counted(skipped, 'sentence')} with invalid bytes, from here on")


def segmented_lines(sentences: Iterable[Sentence], name: str, reporter: Reporter) -> list[str]:
    """The sentences of a corpus that has word breaks."""
    lines = [sentence.spaced.strip(" ") for sentence in valid_sentences(sentences, reporter)]
    expected = "expected a sentence a line with spaces between its words, or JSONL, MeCab output or CoNLL-U"
    if not lines:
        raise Error(f"{name}: the corpus is empty; {expected}")
    if not any(LONE_SPACE.search(line) for line in lines):
        raise Error(f"{name}: the corpus has no word breaks; {expected}")
    return lines


def raw_lines(sentences: Iterable[Sentence], name: str, reporter: Reporter) -> list[str]:
    """The lines of an unsegmented corpus."""
    lines = [sentence.spaced for sentence in valid_sentences(sentences, reporter)]
    if not lines:
        raise Error(f"{name}: the corpus is empty; expected unsegmented text")
    return lines


def tagged_sentences(sentences: Iterable[Sentence], name: str, reporter: Reporter) -> Iterator[Sentence]:
    """The sentences of a corpus that has tags."""
    expected = "expected MeCab output, CoNLL-U, or JSONL with features"
    sentence = None
    for sentence in valid_sentences(sentences, reporter):
        if sentence.tags is None:
            raise Error(f"{sentence.where}: the words have no tags; {expected}")
        yield sentence
    if sentence is None:
        raise Error(f"{name}: the corpus is empty; {expected}")


def tagged_stretches(sentences: Iterable[Sentence]) -> Iterator[list[TaggedWord]]:
    """The runs of words that had no white space between them."""
    for sentence in sentences:
        tags = iter(sentence.tags or ())
        for stretch in HARD_BOUNDARY.split(sentence.spaced):
            if words := WORD.findall(stretch):
                yield list(zip(words, tags, strict=False))
