"""Files as sentences, for the learners and scorers."""

import itertools
from collections.abc import Callable, Iterable, Iterator, Sequence

from mmtools.formats.faults import describe_fault
from mmtools.formats.layout import Layout
from mmtools.formats.registry import FORMATS, detect_format
from mmtools.formats.sentence import Line, Sentence, numbered, sentence_of
from mmtools.kernel.formats.base import Reader
from mmtools.kernel.workers.line_parser import parse_lines
from mmtools.streams.encodings import InputOptions, to_text
from mmtools.streams.lines import Lines, read_blocks
from mmtools.streams.white_space import BLANKS, WHITE_SPACE, WORD

LINES_TO_DETECT = 10_000
LONGEST_MEAN_WORD = 4


def _sentences_by_kernel(blocks: Iterable[Lines], reader: Reader, layout: Layout) -> Iterator[Sentence]:
    for block in blocks:
        for index, pieces in parse_lines(block.data, reader):
            line = Line(block.name, block.first_number + index, "")
            if isinstance(pieces, str):
                raise line.error(describe_fault(layout, pieces))
            if layout.has_words and layout.input_format == "jsonl":
                tags = [to_text(features) for _, features in pieces if features is not None]
                words = [to_text(word) for word, _ in pieces if word]
                yield sentence_of(line, words, tags if len(tags) == len(words) else None)
            else:
                yield Sentence(line.name, line.number, to_text(pieces[0][0]).removesuffix("\r"))


def _has_wide_breaks(text: str) -> bool:
    """Are words separated by two spaces, TABs or U+3000, as in the SIGHAN corpora?"""
    gaps = [gap for line in text.split("\n") for gap in WHITE_SPACE.findall(line.strip(BLANKS))]
    words = WORD.findall(text)
    return 10 * gaps.count(" ") < len(gaps) and len("".join(words)) <= LONGEST_MEAN_WORD * len(words)


def _with_single_spaces(sentences: Iterator[Sentence]) -> Iterator[Sentence]:
    head = list(itertools.islice(sentences, LINES_TO_DETECT))
    is_wide = _has_wide_breaks("\n".join(sentence.spaced for sentence in head))
    for sentence in itertools.chain(head, sentences):
        yield sentence._replace(spaced=" ".join(sentence.words)) if is_wide else sentence


def _read_file(
    path: str, options: InputOptions, layout: Layout, on_format: Callable[[str], None]
) -> Iterator[Sentence]:
    blocks, head = read_blocks(path, options), list[Lines]()
    for block in blocks:
        head.append(block)
        if block.first_number > LINES_TO_DETECT:
            break
    if not head:
        return
    sample = head[0]._replace(data=b"".join(block.data for block in head))
    name = detect_format(path, sample, layout)
    on_format(name)
    source, layout = FORMATS[name], layout._replace(input_format=name)
    blocks = itertools.chain(head, blocks)
    if source.has_header:
        blocks, layout = source.module.after_header(blocks, layout, options)
    if not source.is_parsed_in_python:
        sentences = _sentences_by_kernel(blocks, source.module.reader(layout), layout)
        yield from _with_single_spaces(sentences) if layout.has_words and name != "jsonl" else sentences
        return
    for sentence in source.module.sentences(numbered(blocks)):
        yield sentence if layout.has_words else sentence._replace(spaced=sentence.text, tags=None)


def read_corpus(
    paths: Sequence[str],
    options: InputOptions,
    layout: Layout,
    on_format: Callable[[str], None] = lambda _: None,
) -> Iterator[Sentence]:
    """Segmented sentences, or unless `layout.has_words`, the text of each as mm-segment reads it."""
    for path in paths or ["-"]:
        yield from _read_file(path, options, layout._replace(is_corpus=True), on_format)
