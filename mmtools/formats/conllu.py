"""CoNLL-U, the format of Universal Dependencies: ten columns for each word."""

import itertools

from mmtools.formats.layout import Layout
from mmtools.formats.sentence import Line, Sentence, sentence_of, starts_with_sentence
from mmtools.kernel.formats.base import Writer
from mmtools.kernel.formats.write_rows import ConlluWriter
from mmtools.lean import Iterable, Iterator, pattern
from mmtools.streams.lines import Lines

SENTENCE_END = ""
UNSPACED = pattern("[\\u2e80-\\u9fff\\uf900-\\uffef\\U00020000-\\U0003ffff]")
CONLLU_ID = pattern(r"\d+([-.]\d+)?")


def _with_spaces(words: list[str], notes: list[list[str]], block: list[Line]) -> list[str]:
    """A space follows each word without SpaceAfter=No. Many CJK corpora never say that, and mean it."""
    is_stated = any(note.startswith("Space") for row in notes for note in row) or any(
        line.text == f"# text = {' '.join(words)}" for line in block
    )
    spaced = [
        word
        + " " * ("SpaceAfter=No" not in row and (is_stated or not UNSPACED.search(word[-1:] + following[:1])))
        for word, following, row in zip(words, words[1:], notes, strict=False)
    ]
    return spaced + words[-1:]


def _labels(lemmas: list[str], tags: list[str], notes: list[list[str]]) -> dict[str, list[str]]:
    """As the writer takes them."""
    universal, _, own = zip(*(tag.partition(",") for tag in tags), strict=True) if tags else ((), (), ())
    readings = [
        next((note.removeprefix("Reading=") for note in row if note.startswith("Reading=")), "")
        for row in notes
    ]
    return {"features": list(own), "lemmas": lemmas, "upos": list(universal), "readings": readings}


def sentences(lines: Iterable[Line]) -> Iterator[Sentence]:
    """With UPOS and XPOS as tags."""
    for is_blank, group in itertools.groupby(lines, lambda line: not line.text.strip()):
        block = [] if is_blank else list(group)
        rows = [line for line in block if not line.text.startswith("#")]
        words, tags, notes, lemmas, covered = [], [], [], [], 0
        for line in rows:
            columns = line.text.split("\t")
            if len(columns) != 10 or not CONLLU_ID.fullmatch(columns[0]) or len(columns[0]) > 20:
                raise line.error("expected CoNLL-U's ten columns; check the file's format")
            # The text is spelled by a multiword token (1-2), not by its words, and has no empty nodes (1.1).
            if "." not in columns[0] and (last := int(columns[0].rpartition("-")[2])) > covered:
                covered = last
                words.append(columns[1])
                lemmas.append(columns[1] if columns[2] == "_" else columns[2])
                notes.append(columns[9].split("|"))
                tags.append(f"{columns[3]},{columns[4]}")
        if rows:
            sentence = sentence_of(rows[0], _with_spaces(words, notes, block), tags)
            yield (
                sentence._replace(labels=_labels(lemmas, tags, notes))
                if sentence.words == words
                else sentence
            )


def recognises(head: Lines, _: Layout) -> bool:
    """Does the file start with a sentence of this format?"""
    return starts_with_sentence(head, sentences)


def writer(_: Layout) -> Writer:
    """The lemma, both tags, and in the last column the reading."""
    return ConlluWriter()
