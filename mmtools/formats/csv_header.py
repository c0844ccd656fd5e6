"""Finds the header of a CSV file, its delimiter, and the column that was asked for."""

import csv
import io
from collections import Counter
from typing import NamedTuple

from mmtools.errors import Error
from mmtools.model.lexicon import folded

DELIMITERS = ",;\t"
ROWS_LOOKED_AT = 30


class Header(NamedTuple):
    """The row that names the columns."""

    delimiter: str
    names: list[str]
    line_count: int  # up to its end


def _rows(text: str, delimiter: str) -> list[Header]:
    """The first rows, each as if it were the header."""
    reader, rows = csv.reader(io.StringIO(text, newline="\n"), delimiter=delimiter), list[Header]()
    try:
        while len(rows) < ROWS_LOOKED_AT and (cells := next(reader, None)) is not None:
            rows.append(Header(delimiter, [cell.strip() for cell in cells], reader.line_num))
    except csv.Error:  # the kernel reports what is wrong with that row
        pass
    return [row for row in rows if any(row.names) and not row.names[0].startswith("sep=")]


def _usual_width(rows: list[Header]) -> tuple[int, int]:
    """How many rows have the commonest number of cells, and that number."""
    return max(
        ((count, width) for width, count in Counter(len(row.names) for row in rows).items()), default=(0, 0)
    )


def _likeliest(tables: list[list[Header]]) -> Header | None:
    """A title has only its first cell, and most rows are as wide as the header."""
    found = []
    for rows in tables:
        count, width = _usual_width(rows)
        wide = [row for row in rows if len(row.names) >= width and any(row.names[1:])]
        if width > 1 and wide and 2 * count > len(rows) - rows.index(wide[0]):
            found.append((count, width, wide[0]))
    if found:
        return max(found, key=lambda candidate: candidate[:2])[2]
    return next((rows[0] for rows in tables if rows), None)


def find_header(text: str, field: str | None) -> Header | None:
    """The first row that has the field's name, or else the likeliest. None if there is no row."""
    stated = text[4:5] if text.startswith("sep=") and text[5:6] in "\r\n" and text[4:5].isascii() else ""
    tables = [_rows(text, delimiter) for delimiter in stated.strip('\r\n"') or DELIMITERS]
    is_name = field is not None and not field.isdecimal()
    naming = [row for rows in tables for row in rows if is_name and field in row.names]
    likeliest = _likeliest(tables)
    if likeliest in naming or not naming:
        return likeliest
    header = min(naming, key=lambda row: (row.line_count, -len(row.names)))
    # Below a true header, the name is only some row's value.
    is_value = (
        likeliest
        and likeliest.line_count < header.line_count
        and len(header.names) == len(likeliest.names) > 1
        and likeliest.delimiter == header.delimiter
        and all(likeliest.names[1:])
    )
    return likeliest if is_value else header


def column_of(header: Header, field: str | None, where: str) -> int:
    """From 1. Without a field it is the only column, or the one named text."""
    names = header.names
    if field is None and len(names) == 1:
        return 1
    wanted = "text" if field is None else field
    numbers = [n for n, name in enumerate(names, 1) if folded(name) == folded(wanted.strip())]
    if len(numbers) > 1:
        raise Error(
            f'{where}: several columns are named "{wanted}"; give --field {" or ".join(map(str, numbers))}'
        )
    if numbers:
        return numbers[0]
    if wanted.isascii() and wanted.isdecimal() and 0 < int(wanted[:9]) <= len(names):
        return int(wanted)
    listed = ", ".join(f'"{name[:40]}"' for name in names[:100])
    raise Error(
        f'{where}: no column "{wanted}"; give --field one of {listed}, or a number from 1 to {len(names)}'
    )
