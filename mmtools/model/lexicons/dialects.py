"""A lexicon's row in our spelling, jieba's, Kuromoji's, MeCab's, or as a spreadsheet saves it."""

import csv
import math
import re
from collections.abc import Callable
from typing import NamedTuple

BLANKS = "\t\n\v\f\r \x85\xa0\u1680\u2028\u2029\u202f\u205f\u3000" + "".join(map(chr, range(0x2000, 0x200B)))
WHITE_SPACE = re.compile(r"[^\S\x1c-\x1f]+")
FORMATTED_COUNT = re.compile(r"([0-9]{1,3}(,[0-9]{3})+|[0-9]+)(\.[0-9]+)?([eE]\+[0-9]{1,2})?")
JIEBA_ROW = re.compile(r"(.+?)(?: +([0-9]+))?(?: +([a-zA-Z]{1,4}))?")
JIEBA_TAG = re.compile(
    "[a-z]|[abdmnrtvz]g|a[dn]|df|mq|n[rstwz]|nrt|nrfg|r[rz]|u[djlvzg]|v[dinq]|eng|[A-Z]{3}"
)


class Row(NamedTuple):
    characters: str
    cut_as: str = ""
    count: int | None = None  # type: ignore[assignment]
    tags: str = ""


class BadRow(Exception):
    pass


def count_in(field: str) -> int | None:
    """Also as a spreadsheet writes one: 5.0, 1,200 or 1.2E+03."""
    if field.isascii() and field.isdigit():
        return int(field) if len(field) < 19 else None
    number = float(field.replace(",", "")) if FORMATTED_COUNT.fullmatch(field) else math.inf
    return int(number) if number < 1e18 and number.is_integer() else None


def is_count(field: str) -> bool:
    return count_in(field) is not None


def squeezed(text: str) -> str:
    return WHITE_SPACE.sub("", text)


def unquoted(field: str) -> str:
    field = field.strip(BLANKS)
    if len(field) > 1 and field[0] == '"' == field[-1] and '"' not in field[1:-1].replace('""', ""):
        return field[1:-1].replace('""', '"').strip(BLANKS)
    return field


def csv_fields(line: str, delimiter: str = ",") -> list[str]:
    if '"' not in line:
        return line.split(delimiter)
    try:
        return next(csv.reader([line], delimiter=delimiter))
    except csv.Error:
        return [line]


def _table_row(fields: list[str]) -> Row:
    characters, second, tags = [*fields, "", ""][:3]
    if is_count(second):
        return Row(characters, count=count_in(second), tags=tags)
    if second and squeezed(second) != squeezed(characters):
        raise BadRow(f"{second[:40]!r} is no count, and as a rule's words does not spell {characters[:40]!r}")
    return Row(characters, second, tags=tags)


def _plain_row(line: str) -> Row:
    return _table_row([unquoted(field) for field in line.split("\t")])


def csv_row(line: str) -> Row:
    """Columns that hold neither a count nor a rule, such as readings and notes, are passed over."""
    characters, second = [*(field.strip(BLANKS) for field in csv_fields(line)), ""][:2]
    is_ours = is_count(second) or squeezed(second) == squeezed(characters)
    return _table_row([characters, second if is_ours else ""])


def jieba_row(line: str) -> Row:
    match = JIEBA_ROW.fullmatch(line.strip(BLANKS).replace("\t", " "))
    if match is None or (
        match[3] and not match[2] and match[1].isascii() and not JIEBA_TAG.fullmatch(match[3])
    ):
        return Row(line.strip(BLANKS))
    return Row(match[1], count=int(match[2][:18]) if match[2] else None, tags=match[3] or "")


def _kuromoji_row(line: str) -> Row:
    fields = [field.strip(BLANKS) for field in csv_fields(line)]
    if len(fields) < 4 or squeezed(fields[0]) != squeezed(fields[1]):
        raise BadRow("expected Kuromoji's four columns, the first two spelling the same")
    return Row(fields[0], fields[1], tags=fields[3])


def _mecab_row(line: str) -> Row:
    fields = csv_fields(line)
    if len(fields) < 5 or not all(re.fullmatch("-?[0-9]*", field.strip()) for field in fields[1:4]):
        raise BadRow("expected MeCab's columns: a word, two context ids, a cost and features")
    return Row(fields[0].strip(BLANKS), tags=",".join(fields[4:]))


DIALECTS: dict[str, Callable[[str], Row]] = {
    "plain": _plain_row,
    "csv": csv_row,
    "jieba": jieba_row,
    "kuromoji": _kuromoji_row,
    "mecab": _mecab_row,
}
