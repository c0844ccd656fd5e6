"""CSV with a header, as Excel and pandas write it. One column is read, and its words take its place."""

import codecs
import itertools

from mmtools.errors import Error, UsageError
from mmtools.formats import text
from mmtools.formats.layout import CsvShape, Layout
from mmtools.kernel.formats.base import Reader, Writer
from mmtools.kernel.formats.read_csv import CsvReader
from mmtools.lean import Iterator
from mmtools.report import Reporter
from mmtools.streams.encodings import to_text
from mmtools.streams.lines import Lines

LONGEST_RECORD = 16 << 20
SAMPLE_BYTES = 64 << 10
NO_DELIMITER = "\n"  # of a file with one column, in whose cells Excel leaves the other delimiters unquoted


def recognises(_head: Lines, _layout: Layout) -> bool:
    """A line of text can hold commas too, so CSV is never guessed."""
    return False


def reader(layout: Layout) -> Reader:
    """For a layout that has been through after_header."""
    assert layout.csv
    shape = layout.csv
    delimiter = NO_DELIMITER if len(shape.names) == 1 else shape.delimiter
    return CsvReader(
        ord(delimiter), shape.column, len(shape.names), layout.has_words and not layout.is_corpus
    )


def writer(layout: Layout) -> Writer:
    """The other cells keep their bytes."""
    if layout.csv is None:
        raise UsageError(
            "-O csv puts words back into the rows of a CSV file; add -I csv, or choose another format"
        )
    return text.writer(layout, ord(layout.csv.delimiter))


def _unclosed(lines: Lines, quote: int) -> Error:
    number = lines.first_number + lines.data.count(b"\n", 0, quote)
    return Error(
        f"{lines.name}:{number}: a quote opens here and is never closed; close it, or double it inside quotes"
    )


def _whole_records(blocks: Iterator[Lines], rows: CsvReader) -> Iterator[Lines]:
    """Blocks that do not end inside a cell."""
    pending, quote = None, 0
    for block in blocks:
        block = pending.followed_by(block) if pending else block
        size, quote = rows.whole_records(block.data)
        block, pending = (block, None) if quote < 0 else block.split_at(size)
        quote -= size
        if block.data:
            yield block
        if pending and len(pending.data) > LONGEST_RECORD:
            break
    if pending:
        raise _unclosed(pending, quote)


def _sample(blocks: Iterator[Lines]) -> Lines:
    """Enough to find the header in, and to know the encoding, which decides on a byte-order mark."""
    head = next(blocks)
    while len(head.data) < SAMPLE_BYTES or (
        head.is_plain_utf8 and head.data.isascii() and len(head.data) < LONGEST_RECORD
    ):
        if (more := next(blocks, None)) is None:
            break
        head = head.followed_by(more)
    return head


def after_header(
    blocks: Iterator[Lines], layout: Layout, reporter: Reporter
) -> tuple[Iterator[Lines], Layout]:
    """The records below the header, and the layout with what the header shows."""
    from mmtools.formats.csv_header import Header, column_of, find_header

    head = _sample(blocks)
    sample = to_text(head.data[: 16 * SAMPLE_BYTES])
    if "\r" in sample.partition("\n")[0].rstrip("\r").split('"')[0] or (
        sample.count("\n") == 1 and sample.count("\r") > 1
    ):
        raise Error(f"{head.name}:1: the lines end in CR alone; convert them with tr '\\r' '\\n'")
    header = find_header(sample, layout.field) or Header(",", [layout.field or ""], sample.count("\n"))
    rows = CsvReader(ord(header.delimiter), 1, 1, False)
    preface, rest = head.split_at(len(head.data) - len(head.data.split(b"\n", header.line_count)[-1]))
    if (quote := rows.whole_records(preface.data)[1]) >= 0:
        raise _unclosed(preface, quote)
    where = f"{head.name}:{header.line_count}"
    column = column_of(header, layout.field, where)
    name = header.names[column - 1]
    if name != layout.field and (len(name) > 20 or any(mark in name for mark in "。！？")):
        reporter.say(
            f"{where}: this row is taken for the header, and is not segmented; if the file has none, add one"
        )
    mark = b"" if head.is_plain_utf8 else codecs.BOM_UTF8
    layout = layout._replace(csv=CsvShape(header.delimiter, header.names, column, mark + preface.data))
    records = reader(layout)
    assert isinstance(records, CsvReader)
    return _whole_records(itertools.chain([rest], blocks), records), layout
