"""CSV with a header, as Excel and pandas write it. One column is read, and its words take its place."""

import codecs
import itertools

from mmtools.errors import Error, UsageError
from mmtools.formats import text
from mmtools.formats.layout import CsvShape, Layout
from mmtools.kernel.formats.base import Reader, Writer
from mmtools.kernel.formats.read_csv import CsvReader
from mmtools.lean import Iterator
from mmtools.streams.encodings import InputOptions, to_text
from mmtools.streams.lines import Lines

MOST_ASCII_BYTES = 16 << 20
SAMPLE_BYTES = 64 << 10
NO_DELIMITER = "\n"  # of a file with one column, in whose cells Excel leaves the other delimiters unquoted


def recognises(head: Lines, layout: Layout) -> bool:
    """A line of text can hold commas too, so it takes a row that has the name of the --field."""
    if not layout.field or layout.field.isdecimal() or head.data.lstrip().startswith(b"{"):
        return False
    from mmtools.formats.csv_header import find_header

    header = find_header(to_text(head.data[:SAMPLE_BYTES]), layout.field)
    return header is not None and layout.field in header.names


def reader(layout: Layout) -> Reader:
    """For a layout that has been through after_header."""
    assert layout.csv
    shape = layout.csv
    delimiter = NO_DELIMITER if len(shape.names) == 1 else shape.delimiter
    return CsvReader(
        ord(delimiter),
        shape.column,
        len(shape.names),
        layout.has_words and not layout.is_corpus,
        layout.has_words,
        layout.newline if layout.has_sentences else ord(" "),
    )


def writer(layout: Layout) -> Writer:
    """The other cells keep their bytes."""
    if layout.csv is None:
        raise UsageError(
            "-O csv puts words back into the rows of a CSV file; add -I csv, or choose another format"
        )
    return text.writer(layout, ord(layout.csv.delimiter))


def _unclosed(lines: Lines, quote: int, limit: int = 0) -> Error:
    number = lines.first_number + lines.data.count(b"\n", 0, quote)
    when = f"not closed within {limit:,} bytes" if limit else "never closed"
    advice = "close it, or double it inside quotes" + ", or raise --max-line-bytes" * bool(limit)
    return Error(f"{lines.name}:{number}: a quote opens here and is {when}; {advice}")


def _whole_records(blocks: Iterator[Lines], rows: CsvReader, limit: int) -> Iterator[Lines]:
    """Blocks that do not end inside a cell."""
    pending, size, searched = list[Lines](), 0, 0
    for block in itertools.chain(blocks, [None]):
        if block is not None:
            pending.append(block)
            size += len(block.data)
        # Searching a long cell again after each block would take quadratic time.
        if not pending or (
            block is not None and searched > 16 * SAMPLE_BYTES and size <= min(2 * searched, limit)
        ):
            continue
        lines = pending[0].followed_by(*pending[1:]) if pending[1:] else pending[0]
        end, quote = rows.whole_records(lines.data)
        whole, rest = (lines, None) if quote < 0 else lines.split_at(end)
        if whole.data:
            yield whole
        pending, size = ([rest], len(rest.data)) if rest else ([], 0)
        searched = size
        if rest and (block is None or size > limit):
            raise _unclosed(rest, quote - end, 0 if block is None else limit)


def _sample(blocks: Iterator[Lines]) -> Lines:
    """Enough to find the header in, and to know the encoding, which decides on a byte-order mark."""
    head = next(blocks)
    while len(head.data) < SAMPLE_BYTES or (
        head.is_plain_utf8 and head.data.isascii() and len(head.data) < MOST_ASCII_BYTES
    ):
        if (more := next(blocks, None)) is None:
            break
        head = head.followed_by(more)
    return head


def after_header(
    blocks: Iterator[Lines], layout: Layout, options: InputOptions
) -> tuple[Iterator[Lines], Layout]:
    """The records below the header, and the layout with what the header shows."""
    from mmtools.formats.csv_header import Header, column_of, find_header, no_header

    head = _sample(blocks)
    sample = to_text(head.data[: 16 * SAMPLE_BYTES])
    if "\r" in sample.partition("\n")[0].rstrip("\r").split('"')[0] or (
        sample.count("\n") == 1 and sample.count("\r") > 1
    ):
        raise Error(f"{head.name}:1: the lines end in CR alone; convert them with tr '\\r' '\\n'")
    header = no_header(sample) if layout.no_header else find_header(sample, layout.field)
    header = header or Header(",", [layout.field or ""], sample.count("\n"))
    rows = CsvReader(ord(header.delimiter), 1, 1, False)
    preface, rest = head.split_at(len(head.data) - len(head.data.split(b"\n", header.line_count)[-1]))
    if (quote := rows.whole_records(preface.data)[1]) >= 0:
        raise _unclosed(preface, quote)
    where = f"{head.name}:{max(header.line_count, 1)}"
    column = column_of(header, layout.field, where)
    if not header.is_sure and header.names[column - 1] != layout.field:
        taken = "this row is taken for the header" + ", and those above it for a title" * bool(
            header.first_line
        )
        options.reporter.say(f"{where}: {taken}, so it is left as it is; if it is data, add --no-header")
    mark = b"" if head.is_plain_utf8 else codecs.BOM_UTF8
    title = b"\n".join(preface.data.split(b"\n")[: header.first_line]).strip(b"\r\n,;\t")
    layout = layout._replace(csv=CsvShape(header.delimiter, header.names, column, mark + preface.data, title))
    records = reader(layout)
    assert isinstance(records, CsvReader)
    return _whole_records(itertools.chain([rest], blocks), records, options.max_line_bytes), layout
