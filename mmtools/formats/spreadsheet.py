"""Writes a small table as the CSV that Excel opens."""

import csv
import io
from collections.abc import Iterable, Sequence

from mmtools.streams.encodings import as_valid_text

FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")


def _cell(value: object) -> object:
    """An apostrophe keeps Excel from running a user's text as a formula."""
    return f"'{value}" if isinstance(value, str) and value.startswith(FORMULA_STARTS) else value


def as_spreadsheet(header: Sequence[str], rows: Iterable[Sequence[object]]) -> bytes:
    """Without the byte-order mark, Excel would read the text in the system's own encoding."""
    text = io.StringIO()
    csv.writer(text).writerows([header, *(list(map(_cell, row)) for row in rows)])
    return as_valid_text(text.getvalue()).encode("utf-8-sig")
