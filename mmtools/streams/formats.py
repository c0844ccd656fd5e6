"""Chooses the kernel's reader and writer for each file that a filter is given."""

import itertools
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Literal, NamedTuple

from mmtools.errors import UsageError
from mmtools.kernel.core.scan import is_utf8
from mmtools.kernel.formats.base import Reader, Writer
from mmtools.kernel.formats.read_text import TextReader
from mmtools.kernel.formats.write_text import MecabWriter, TextWriter
from mmtools.streams.compression import without_suffix
from mmtools.streams.encodings import InputOptions, to_bytes
from mmtools.streams.lines import Lines, read_blocks
from mmtools.streams.pump import Task

InputFormat = Literal["text", "wakati", "jsonl", "mecab", "conllu"]
OutputFormat = Literal["text", "wakati", "jsonl", "mecab"]
OUR_FIELDS = ("tokens", "offsets", "features", "lemmas", "marked")
SKIP_ADVICE = "or pass over such lines with --skip-bad"


class Layout(NamedTuple):
    """How words are read and written."""

    has_words: bool
    input_format: InputFormat | None = None
    output_format: OutputFormat | None = None
    field: str | None = None
    prefix: str = ""
    delimiter: str = " "
    double_spaces: bool = True
    some_dropped: bool = False
    labels: tuple[str, ...] = ()  # the fields that the method adds
    label_for_word: str | None = None  # in text output

    def field_names(self) -> list[str]:
        is_column = self.input_format in ("text", "wakati")
        return ["text" if is_column else self.field or "text", *(self.prefix + name for name in OUR_FIELDS)]

    def describe_fault(self, fault: int) -> str:
        """In the order of the kernel's enum Fault."""
        text, tokens, offsets = self.field_names()[:3]
        return [
            f"not valid JSON; mend the line, {SKIP_ADVICE}",
            f"JSON nested over 1,000 deep; mend the line, {SKIP_ADVICE}",
            f"not a JSON object; mend the line, {SKIP_ADVICE}",
            f'no field "{text}"; name the text with --field, {SKIP_ADVICE}',
            f'the field "{text}" is no string; name the text with --field, {SKIP_ADVICE}',
            f'the record has a field of its own named as one of ours ("{tokens}", "{offsets}" and so on);'
            " rename ours with --prefix",
            f'no array of strings "{tokens}"; run mm-segment first, with the same --prefix, {SKIP_ADVICE}',
            f'"{tokens}" do not fit the text or "{offsets}"; run mm-segment again, {SKIP_ADVICE}',
            f"no column {self.field}; check --field, {SKIP_ADVICE}",
        ][fault - 1]


def _text_writer(layout: Layout) -> Writer:
    delimiter = to_bytes(layout.delimiter)
    boundary = b"  " if layout.double_spaces and delimiter == b" " else delimiter
    return TextWriter(delimiter, boundary, layout.some_dropped, layout.label_for_word)


def _jsonl_writer(layout: Layout) -> Writer:
    import orjson

    from mmtools.kernel.formats.write_jsonl import JsonlWriter

    return JsonlWriter([orjson.dumps(name) for name in layout.field_names()])


WRITERS: dict[str, Callable[[Layout], Writer]] = {
    "text": _text_writer,
    "wakati": _text_writer,
    "jsonl": _jsonl_writer,
    "mecab": lambda _: MecabWriter(),
}


def _text_reader(layout: Layout) -> Reader:
    if layout.field is None:
        return TextReader(layout.has_words)
    if not (layout.field.isascii() and layout.field.isdigit() and 0 < int(layout.field) < 1 << 31):
        raise UsageError(f"for text, --field is a column's number, from 1; for {layout.field!r} add -I jsonl")
    return TextReader(layout.has_words, int(layout.field))


def _jsonl_reader(layout: Layout) -> Reader:
    from mmtools.kernel.formats.read_jsonl import JsonlReader

    names = layout.field_names()
    to_jsonl = layout.output_format == "jsonl"
    if names[0] in names[1:]:
        raise UsageError(f"--field {names[0]} is one of the fields that we write; rename ours with --prefix")
    written = [False, *(to_jsonl and name in ("tokens", "offsets", *layout.labels) for name in OUR_FIELDS)]
    # As a TAB, a newline is white space that no entry spans. Text output would show a TAB.
    newline = ord("\t" if to_jsonl else " ")
    return JsonlReader([to_bytes(name) for name in names], written, layout.has_words, newline)


# MeCab output and CoNLL-U are turned into records first.
READERS: dict[str, Callable[[Layout], Reader]] = {
    "text": _text_reader,
    "wakati": _text_reader,
    "jsonl": _jsonl_reader,
    "mecab": _jsonl_reader,
    "conllu": _jsonl_reader,
}


def format_by_name(path: str) -> str:
    return "jsonl" if without_suffix(path.lower()).endswith((".jsonl", ".ndjson")) else "text"


def _detect_format(path: str, head: Lines, layout: Layout) -> str:
    if not layout.has_words:
        return format_by_name(path)
    if not head.data.lstrip().startswith(b"{"):
        return "text"
    from mmtools.streams.segmented import has_tokens

    return "jsonl" if has_tokens(head.data.lstrip().partition(b"\n")[0], layout.prefix) else "text"


def _as_valid_utf8(lines: Lines) -> Lines:
    if is_utf8(lines.data):
        return lines
    return lines._replace(data=lines.data.decode("utf-8", "replace").encode())


def _tasks_for_file(path: str, options: InputOptions, layout: Layout) -> Iterator[Task]:
    blocks = read_blocks(path, options)
    for head in blocks:
        source = layout.input_format or _detect_format(path, head, layout)
        if layout.input_format or layout.output_format or head.data.strip():
            break
        yield Task(
            head, TextReader(False), _text_writer(layout), layout.describe_fault
        )  # blank in any format
    else:
        return
    target = layout.output_format or ("text" if source == "conllu" else source)
    layout = layout._replace(input_format=source, output_format=target)  # type: ignore[arg-type]
    lines: Iterable[Lines] = itertools.chain([head], blocks)
    if source in ("mecab", "conllu"):
        from mmtools.streams.segmented import as_jsonl

        lines = as_jsonl(lines, source, layout.field_names(), layout.has_words)
    reader, writer = READERS[source](layout), WRITERS[target](layout)
    for block in lines:
        yield Task(
            _as_valid_utf8(block) if target == "jsonl" else block, reader, writer, layout.describe_fault
        )


def tasks_for_files(paths: Sequence[str], options: InputOptions, layout: Layout) -> Iterator[Task]:
    for path in paths or ["-"]:
        yield from _tasks_for_file(path, options, layout)
