"""Finds the header of a CSV file, its delimiter, and the column that was asked for."""

import csv
import io
import re
import statistics
from collections import Counter
from typing import NamedTuple

from mmtools.errors import Error
from mmtools.model.lexicon import folded

DELIMITERS = ",;\t"
ROWS_LOOKED_AT = 30
NUMBER = re.compile(r"[-+¥$€]?\d[-\d/.,:% TZ年月日]*")  # or a date
USUAL_HEADING = re.compile(
    "(?i)id|no\\.?|text|body|content|comment|review|title|sentence|message|label|score|date|name|"
    "本文|内容|感想|意見|回答|文章|テキスト|コメント|タイトル|レビュー|番号|日付|名前|"
    "正文|文本|评论|标题|句子|编号|序号|日期|評論|標題|編號|內容"
)
LONGEST_BRIEF_HEADING = 8


class Header(NamedTuple):
    """The row that names the columns."""

    delimiter: str
    names: list[str]
    line_count: int  # up to its end
    first_line: int = 0  # from 0
    is_sure: bool = True  # something shows that it is no row of data

    @property
    def filled_width(self) -> int:
        """Without the empty cells at its end."""
        return max((number for number, name in enumerate(self.names, 1) if name), default=0)


def _rows(text: str, delimiter: str) -> list[Header]:
    """The first rows that are not empty, each as if it were the header."""
    csv.field_size_limit(max(csv.field_size_limit(), len(text)))
    reader, rows = csv.reader(io.StringIO(text, newline="\n"), delimiter=delimiter), list[Header]()
    try:
        while len(rows) < ROWS_LOOKED_AT and (cells := next(reader, None)) is not None:
            first_line = rows[-1].line_count if rows else 0
            rows.append(Header(delimiter, [cell.strip() for cell in cells], reader.line_num, first_line))
    except csv.Error:  # the kernel reports what is wrong with that row
        pass
    return [row for row in rows if any(row.names) and not row.names[0].startswith("sep=")]


def _commonest(widths: list[int]) -> tuple[int, int]:
    """How many rows have the commonest number of cells, and that number."""
    return max(((count, width) for width, count in Counter(widths).items()), default=(0, 0))


def _columns(rows: list[Header]) -> list[tuple[str, list[str]]]:
    """Each cell of the first row with those below it, leaving out what is empty."""
    return [
        (name, [row.names[number] for row in rows[1:] if any(row.names[number : number + 1])])
        for number, name in enumerate(rows[0].names)
        if name
    ]


def _starts_with_data(rows: list[Header]) -> bool:
    return any(NUMBER.fullmatch(name) and all(map(NUMBER.fullmatch, cells)) for name, cells in _columns(rows))


def _starts_with_headings(rows: list[Header]) -> bool:
    """Is a cell of the first row a usual heading, or of another kind than all below it?"""
    return not _starts_with_data(rows) and any(
        USUAL_HEADING.fullmatch(folded(name))
        or (cells and all(map(NUMBER.fullmatch, cells)))
        or (cells and name.isascii() and name.isidentifier() and not any(map(str.isascii, cells)))
        for name, cells in _columns(rows)
    )


def _starts_briefly(rows: list[Header]) -> bool:
    """Is the first row far shorter than the texts below it, as headings are?"""
    return not _starts_with_data(rows) and any(
        len(cells) > 1
        and len(name) <= LONGEST_BRIEF_HEADING
        and 3 * len(name) <= statistics.median(map(len, cells))
        for name, cells in _columns(rows)
    )


def _may_follow_title(rows: list[Header], index: int) -> bool:
    """A title is narrower than the header, or has an empty row below it."""
    is_apart = rows[index].first_line > rows[index - 1].line_count
    return is_apart or all(row.filled_width < rows[index].filled_width for row in rows[:index])


def _header_among(rows: list[Header]) -> Header:
    """A row that may be data is never passed over as a title, unless the header below it is plain."""
    width = _commonest([row.filled_width for row in rows])[1]
    wide = [
        k for k, row in enumerate(rows) if len(row.names) >= width and (not k or _may_follow_title(rows, k))
    ]
    for index in wide:
        if _starts_with_headings(rows[index:]):
            return rows[index]
    filled = [k for k in wide if rows[k].filled_width >= min(width, 2)]
    index = filled[0] if filled and not _starts_with_data(rows[filled[0] :]) else 0
    return rows[index]._replace(is_sure=index == 0 and _starts_briefly(rows))


def _likeliest_table(tables: list[list[Header]]) -> list[Header]:
    """By the right delimiter, most rows are as wide as each other. Rows of one column keep their commas."""
    found = []
    for rows in tables:
        count, width = _commonest([len(row.names) for row in rows])
        first = next((k for k, row in enumerate(rows) if len(row.names) > 1), 0)
        if (
            width > 1
            and 2 * count > len(rows) - first
            and (not first or not _starts_with_headings(rows[:1]) or _starts_with_headings(rows[first:]))
        ):
            found.append((count, width, rows))
    if found:
        return max(found, key=lambda candidate: candidate[:2])[2]
    return next((rows for rows in tables if rows), [])


def _tables(text: str) -> list[list[Header]]:
    stated = text[4:5] if text.startswith("sep=") and text[5:6] in "\r\n" and text[4:5].isascii() else ""
    return [_rows(text, delimiter) for delimiter in stated.strip('\r\n"') or DELIMITERS]


def no_header(text: str) -> Header:
    """What stands for the header of a file that has none."""
    rows = _likeliest_table(_tables(text)) or [Header(",", [""], 0)]
    is_table = 2 * sum(len(row.names) > 1 for row in rows) > len(rows)
    width = max(len(row.names) for row in rows) if is_table else 1
    return Header(rows[0].delimiter, [""] * width, int(text.startswith("sep=")))


def find_header(text: str, field: str | None) -> Header | None:
    """The first row that has the field's name, or else the likeliest. None if there is no row."""
    tables = _tables(text)
    table = _likeliest_table(tables)
    is_name = field is not None and not field.isdecimal()
    naming = [row for rows in tables for row in rows if is_name and field in row.names]
    likeliest = _header_among(table) if table else None
    if not naming or not likeliest:
        return likeliest
    if field in likeliest.names:
        return likeliest._replace(is_sure=True)
    header = min(naming, key=lambda row: (row.line_count, -len(row.names)))
    # Below a true header, the name is only some row's value.
    is_value = (
        likeliest.line_count <= header.first_line
        and header in table
        and not _may_follow_title(table, table.index(header))
        and (likeliest.is_sure or not _starts_with_headings(table[table.index(header) :]))
        and len(header.names) == len(likeliest.names) > 1
    )
    return likeliest if is_value else header


def column_of(header: Header, field: str | None, where: str) -> int:
    """From 1. Without a field it is the only column, or the one named text."""
    names = header.names
    if field is None and len(names) == 1:
        return 1
    wanted = "text" if field is None else field
    numbers = [n for n, name in enumerate(names, 1) if name and folded(name) == folded(wanted.strip())]
    is_place = wanted.isascii() and wanted.isdecimal() and 0 < int(wanted[:9]) <= len(names)
    # In a row that may be data, a number is no name, unless it is one of pandas' 0, 1, 2.
    if is_place and not header.is_sure and names != list(map(str, range(len(names)))):
        return int(wanted)
    if len(numbers) > 1:
        raise Error(
            f'{where}: several columns are named "{wanted}"; give --field {" or ".join(map(str, numbers))}'
        )
    if numbers:
        return numbers[0]
    if is_place:
        return int(wanted)
    if not any(names):
        raise Error(f"{where}: the columns have no names; give --field a number from 1 to {len(names)}")
    listed = ", ".join(f'"{name[:40]}"' for name in names[:100])
    raise Error(
        f'{where}: no column "{wanted}"; give --field one of {listed}, or a number from 1 to {len(names)}'
    )
