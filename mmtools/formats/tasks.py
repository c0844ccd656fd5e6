"""Files as tasks for the kernel, each with the reader and writer that its file needs."""

import itertools
from collections.abc import Iterable, Iterator, Sequence

from mmtools.formats import text
from mmtools.formats.layout import Layout
from mmtools.formats.table import FORMATS, detect_format
from mmtools.kernel.core.scan import is_utf8
from mmtools.kernel.formats.read_text import TextReader
from mmtools.streams.encodings import InputOptions
from mmtools.streams.lines import Lines, read_blocks
from mmtools.streams.pump import Task


def _as_valid_utf8(lines: Lines) -> Lines:
    if is_utf8(lines.data):
        return lines
    return lines._replace(data=lines.data.decode("utf-8", "replace").encode())


def _tasks_for_file(path: str, options: InputOptions, layout: Layout) -> Iterator[Task]:
    blocks = read_blocks(path, options)
    for head in blocks:
        if layout.input_format or layout.output_format or head.data.strip():
            break
        yield Task(head, TextReader(False), text.writer(layout), layout.describe_fault)  # blank in any format
    else:
        return
    source = detect_format(path, head, layout)
    target = layout.output_format or (source if FORMATS[source].is_written else "text")
    layout = layout._replace(input_format=source, output_format=target)
    lines: Iterable[Lines] = itertools.chain([head], blocks)
    if FORMATS[source].is_multiline:
        from mmtools.formats.multiline import as_jsonl

        lines, source = as_jsonl(lines, FORMATS[source], layout), "jsonl"
    reader, writer = FORMATS[source].module.reader(layout), FORMATS[target].module.writer(layout)
    for block in lines:
        yield Task(
            _as_valid_utf8(block) if target == "jsonl" else block, reader, writer, layout.describe_fault
        )


def tasks_for_files(paths: Sequence[str], options: InputOptions, layout: Layout) -> Iterator[Task]:
    """In the order of the files. None is standard input."""
    for path in paths or ["-"]:
        yield from _tasks_for_file(path, options, layout)
