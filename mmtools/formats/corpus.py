"""Files as sentences, for the learners and scorers."""

import itertools
from collections.abc import Iterable, Iterator, Sequence

from mmtools.formats.layout import Layout
from mmtools.formats.sentence import Line, Sentence, numbered, sentence_of
from mmtools.formats.table import FORMATS, detect_format
from mmtools.kernel.formats.base import Reader
from mmtools.kernel.workers.line_parser import parse_lines
from mmtools.streams.encodings import InputOptions, to_text
from mmtools.streams.lines import Lines, read_blocks

LINES_TO_DETECT = 10_000


def _sentences_by_kernel(blocks: Iterable[Lines], reader: Reader, layout: Layout) -> Iterator[Sentence]:
    for block in blocks:
        for number, pieces in enumerate(parse_lines(block.data, reader), block.first_number):
            line = Line(block.name, number, "")
            if isinstance(pieces, str):
                raise line.error(layout.describe_fault(pieces))
            if layout.has_words and layout.input_format == "jsonl":
                tags = [to_text(features) for _, features in pieces if features is not None]
                words = [to_text(word) for word, _ in pieces if word]
                yield sentence_of(line, words, tags if len(tags) == len(words) else None)
            else:
                yield Sentence(line.name, number, to_text(pieces[0][0]).removesuffix("\r"))


def _read_file(path: str, options: InputOptions, layout: Layout) -> Iterator[Sentence]:
    blocks, head = read_blocks(path, options), list[Lines]()
    for block in blocks:
        head.append(block)
        if block.first_number > LINES_TO_DETECT:
            break
    if not head:
        return
    name = detect_format(path, head[0]._replace(data=b"".join(block.data for block in head)), layout)
    source, layout = FORMATS[name], layout._replace(input_format=name)
    if not source.is_multiline:
        yield from _sentences_by_kernel(itertools.chain(head, blocks), source.module.reader(layout), layout)
        return
    for sentence in source.module.sentences(numbered(itertools.chain(head, blocks))):
        yield sentence if layout.has_words else sentence._replace(spaced=sentence.text, tags=None)


def read_corpus(paths: Sequence[str], options: InputOptions, layout: Layout) -> Iterator[Sentence]:
    """Segmented sentences, or unless `layout.has_words`, the text of each as mm-segment reads it."""
    for path in paths or ["-"]:
        yield from _read_file(path, options, layout._replace(is_corpus=True))
