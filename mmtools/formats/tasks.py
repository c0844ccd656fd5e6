"""Files as tasks for the kernel, each with the reader and writer that its file needs."""

import itertools
from collections.abc import Iterator, Sequence

from mmtools.formats.layout import Layout
from mmtools.formats.table import FORMATS, detect_format
from mmtools.kernel.core.scan import is_utf8
from mmtools.kernel.formats.base import Writer
from mmtools.kernel.formats.read_text import TextReader
from mmtools.report import Reporter
from mmtools.streams.compression import without_suffix
from mmtools.streams.encodings import InputOptions
from mmtools.streams.lines import Lines, read_blocks
from mmtools.streams.pump import Task


def _as_valid_utf8(lines: Lines) -> Lines:
    if is_utf8(lines.data):
        return lines
    return lines._replace(data=lines.data.decode("utf-8", "replace").encode())


def _writer(name: str, layout: Layout) -> Writer:
    writer: Writer = FORMATS[name].module.writer(layout)
    return writer


def _is_alike_in_any_format(lines: Lines, layout: Layout) -> bool:
    return layout.output_format != "jsonl" and not lines.data.strip(b" \r\n")


def _hint_at_format(head: Lines, reporter: Reporter) -> None:
    """For a file that is read as text because nothing said otherwise."""
    first, *rest = head.data[:2000].lstrip().split(b"\n")[:4]
    if first.startswith(b"{") and FORMATS["jsonl"].module.first_record(head):
        reporter.say(
            f"{head.name}: this looks like JSONL, and is read as plain text; add -I jsonl, or -I text"
        )
        return
    is_header = first.isascii() and b"," in first and b" " not in first
    has_rows = any(rest) and all(row.count(b",") >= first.count(b",") for row in rest if row)
    if without_suffix(head.name.lower()).endswith(".csv") or (is_header and has_rows):
        reporter.say(f"{head.name}: this looks like CSV, and is read as plain text; add -I csv, or -I text")


def _warning_of_surrogates(blocks: Iterator[Lines], reporter: Reporter) -> Iterator[Lines]:
    for block in blocks:
        is_found = FORMATS["jsonl"].module.has_lone_surrogate(block.data)
        if is_found:
            reporter.say(f"{block.name}: lone surrogates are written as U+FFFD; -O jsonl keeps them")
        yield block
        if is_found:
            break
    yield from blocks


def _tasks_for_file(path: str, options: InputOptions, layout: Layout) -> Iterator[Task]:
    blocks, held = read_blocks(path, options), list[Lines]()
    for block in blocks:  # until a line shows the format, so that a pause in the input cannot change it
        if layout.input_format or not layout.has_words or block.data.strip():
            held.append(block)
            break
        if not held and _is_alike_in_any_format(block, layout):
            yield Task(
                block,
                TextReader(False),
                _writer(layout.output_format or "text", layout),
                layout.describe_fault,
            )
        else:
            held.append(block)
    if not held:
        return
    source = detect_format(path, held[-1], layout)
    if source == "text" and not (layout.input_format or layout.field):
        _hint_at_format(held[-1], options.reporter)
    target = layout.output_format or (source if FORMATS[source].is_written else "text")
    layout = layout._replace(input_format=source, output_format=target)
    lines: Iterator[Lines] = itertools.chain(held, blocks)
    if source == "jsonl" != target:
        lines = _warning_of_surrogates(lines, options.reporter)
    if FORMATS[source].is_parsed_in_python:
        from mmtools.formats.records import as_jsonl

        lines, source = as_jsonl(lines, FORMATS[source], layout), "jsonl"
    reader, writer = FORMATS[source].module.reader(layout), _writer(target, layout)
    for block in lines:
        yield Task(
            _as_valid_utf8(block) if target == "jsonl" else block, reader, writer, layout.describe_fault
        )


def tasks_for_files(paths: Sequence[str], options: InputOptions, layout: Layout) -> Iterator[Task]:
    """In the order of the files. None is standard input."""
    for path in paths or ["-"]:
        yield from _tasks_for_file(path, options, layout)
