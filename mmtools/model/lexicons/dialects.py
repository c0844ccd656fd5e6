"""A lexicon's row in our spelling, jieba's, Kuromoji's, MeCab's, or as a spreadsheet saves it."""

import math
import re
from collections.abc import Callable
from typing import NamedTuple

from mmtools.streams.csv_line import csv_fields
from mmtools.streams.white_space import BLANKS, WHITE_SPACE

FORMATTED_COUNT = re.compile(r"([0-9]{1,3}(,[0-9]{3})+|[0-9]+)(\.[0-9]+)?([eE]\+[0-9]{1,2})?")
JIEBA_ROW = re.compile(r"(.+?)(?: +([0-9]+))?(?: +([a-zA-Z]{1,4}))?")
JIEBA_TAG = re.compile(
    "[a-z]|[abdmnrtvz]g|a[dn]|df|mq|n[rstwz]|nrt|nrfg|r[rz]|u[djlvzg]|v[dinq]|eng|[A-Z]{3}"
)


class LexiconRow(NamedTuple):
    """What one row says."""

    characters: str
    cut_as: str = ""
    count: int | None = None  # type: ignore[assignment]
    tags: str = ""


class BadRow(Exception):
    """The cause for which a row cannot be read."""


def count_in(field: str) -> int | None:
    """Also as a spreadsheet writes one: 5.0, 1,200 or 1.2E+03."""
    if field.isascii() and field.isdigit():
        return int(field) if len(field) < 19 else None
    number = float(field.replace(",", "")) if FORMATTED_COUNT.fullmatch(field) else math.inf
    return int(number) if number < 1e18 and number.is_integer() else None


def is_count(field: str) -> bool:
    """Is the field a whole number?"""
    return count_in(field) is not None


def squeezed(text: str) -> str:
    """Without white space."""
    return WHITE_SPACE.sub("", text)


def unquoted(field: str) -> str:
    """Without a spreadsheet's quotes and the blanks around them."""
    field = field.strip(BLANKS)
    if len(field) > 1 and field[0] == '"' == field[-1] and '"' not in field[1:-1].replace('""', ""):
        return field[1:-1].replace('""', '"').strip(BLANKS)
    return field


def _table_row(fields: list[str]) -> LexiconRow:
    characters, second, tags = [*fields, "", ""][:3]
    if is_count(second):
        return LexiconRow(characters, count=count_in(second), tags=tags)
    if second and squeezed(second) != squeezed(characters):
        raise BadRow(f"{second[:40]!r} is no count, and as a rule's words does not spell {characters[:40]!r}")
    return LexiconRow(characters, second, tags=tags)


def _plain_row(line: str) -> LexiconRow:
    return _table_row([unquoted(field) for field in line.split("\t")])


def csv_row(line: str) -> LexiconRow:
    """Columns that hold neither a count nor a rule, such as readings and notes, are passed over."""
    characters, second = [*(field.strip(BLANKS) for field in csv_fields(line)), ""][:2]
    is_ours = is_count(second) or squeezed(second) == squeezed(characters)
    return _table_row([characters, second if is_ours else ""])


def jieba_row(line: str) -> LexiconRow:
    """A word, and perhaps its count and its tag, with spaces between."""
    match = JIEBA_ROW.fullmatch(line.strip(BLANKS).replace("\t", " "))
    if match is None or (
        match[3] and not match[2] and match[1].isascii() and not JIEBA_TAG.fullmatch(match[3])
    ):
        return LexiconRow(line.strip(BLANKS))
    return LexiconRow(match[1], count=int(match[2][:18]) if match[2] else None, tags=match[3] or "")


def _kuromoji_row(line: str) -> LexiconRow:
    fields = [field.strip(BLANKS) for field in csv_fields(line)]
    if len(fields) < 4 or squeezed(fields[0]) != squeezed(fields[1]):
        raise BadRow("expected Kuromoji's four columns, the first two spelling the same")
    return LexiconRow(fields[0], fields[1], tags=fields[3])


def _mecab_row(line: str) -> LexiconRow:
    fields = csv_fields(line)
    if len(fields) < 5 or not all(re.fullmatch("-?[0-9]*", field.strip()) for field in fields[1:4]):
        raise BadRow("expected MeCab's columns: a word, two context ids, a cost and features")
    return LexiconRow(fields[0].strip(BLANKS), tags=",".join(fields[4:]))


DIALECTS: dict[str, Callable[[str], LexiconRow]] = {
    "plain": _plain_row,
    "csv": csv_row,
    "jieba": jieba_row,
    "kuromoji": _kuromoji_row,
    "mecab": _mecab_row,
}
