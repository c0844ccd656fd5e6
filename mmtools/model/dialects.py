"""Reads a lexicon in our spelling, jieba's, Kuromoji's, MeCab's, or as a spreadsheet saves it."""

import csv
import re
from collections.abc import Callable, Iterable
from typing import NamedTuple

from mmtools.errors import Error
from mmtools.model.lexicon import CUT, MAX_ENTRY, Lexicon
from mmtools.report import Reporter

BLANKS = "\t\n\v\f\r \x85\xa0\u1680\u2028\u2029\u202f\u205f\u3000" + "".join(map(chr, range(0x2000, 0x200B)))
WHITE_SPACE = re.compile(r"[^\S\x1c-\x1f]+")
JIEBA_ROW = re.compile(r"(.+?)(?: +([0-9]+))?(?: +([a-zA-Z]{1,4}))?")
JIEBA_TAG = re.compile(
    "[a-z]|[abdmnrtvz]g|a[dn]|df|mq|n[rstwz]|nrt|nrfg|r[rz]|u[djlvzg]|v[dinq]|eng|[A-Z]{3}"
)
HEADINGS = re.compile(
    "(?i)words?|terms?|surface|entry|text|token|keyword|name|count|freq(uency)?|pos|tag|reading|segmentation"
    "|単語|用語|見出し語?|表層形?|表記|頻度|回数|品詞|読み|分割|词语?|词条|单词|术语|词频|词性|詞語?|詞頻|詞性"
)
MOST_WARNINGS = 5


class Row(NamedTuple):
    characters: str
    cut_as: str = ""
    count: int | None = None  # type: ignore[assignment]
    tags: str = ""


class BadRow(Exception):
    pass


def _is_count(field: str) -> bool:
    return field.isascii() and field.isdigit() and len(field) < 19


def _squeezed(text: str) -> str:
    return WHITE_SPACE.sub("", text)


def _unquoted(field: str) -> str:
    field = field.strip(BLANKS)
    if len(field) > 1 and field[0] == '"' == field[-1] and '"' not in field[1:-1].replace('""', ""):
        return field[1:-1].replace('""', '"').strip(BLANKS)
    return field


def csv_fields(line: str) -> list[str]:
    if '"' not in line:
        return line.split(",")
    try:
        return next(csv.reader([line]))
    except csv.Error:
        return [line]


def _table_row(fields: list[str]) -> Row:
    characters, second, tags = [*fields, "", ""][:3]
    if _is_count(second):
        return Row(characters, count=int(second), tags=tags)
    if second and _squeezed(second) != _squeezed(characters):
        raise BadRow(f"{second[:40]!r} is no count, and as a rule's words does not spell {characters[:40]!r}")
    return Row(characters, second, tags=tags)


def _plain_row(line: str) -> Row:
    return _table_row([_unquoted(field) for field in line.split("\t")])


def _csv_row(line: str) -> Row:
    """Columns that hold neither a count nor a rule, such as readings and notes, are passed over."""
    characters, second = [*(field.strip(BLANKS) for field in csv_fields(line)), ""][:2]
    is_ours = _is_count(second) or _squeezed(second) == _squeezed(characters)
    return _table_row([characters, second if is_ours else ""])


def _jieba_row(line: str) -> Row:
    match = JIEBA_ROW.fullmatch(line.strip(BLANKS).replace("\t", " "))
    if match is None or (
        match[3] and not match[2] and match[1].isascii() and not JIEBA_TAG.fullmatch(match[3])
    ):
        return Row(line.strip(BLANKS))
    return Row(match[1], count=int(match[2][:18]) if match[2] else None, tags=match[3] or "")


def _kuromoji_row(line: str) -> Row:
    fields = [field.strip(BLANKS) for field in csv_fields(line)]
    if len(fields) < 4 or _squeezed(fields[0]) != _squeezed(fields[1]):
        raise BadRow("expected Kuromoji's four columns, the first two spelling the same")
    return Row(fields[0], fields[1], tags=fields[3])


def _mecab_row(line: str) -> Row:
    fields = csv_fields(line)
    if len(fields) < 5 or not all(re.fullmatch("-?[0-9]*", field.strip()) for field in fields[1:4]):
        raise BadRow("expected MeCab's columns: a word, two context ids, a cost and features")
    return Row(fields[0].strip(BLANKS), tags=",".join(fields[4:]))


DIALECTS: dict[str, Callable[[str], Row]] = {
    "plain": _plain_row,
    "csv": _csv_row,
    "jieba": _jieba_row,
    "kuromoji": _kuromoji_row,
    "mecab": _mecab_row,
}


def _evidence(line: str) -> str | None:
    """The dialect that this row is hard to explain without."""
    if "\t" in line:
        return "plain"
    if "," in line and len(fields := csv_fields(line)) > 1 and not _is_count(fields[0].strip()):
        for dialect in ("mecab", "kuromoji"):
            try:
                if DIALECTS[dialect](line).tags[:1] not in "0123456789,":
                    return dialect
            except BadRow:
                pass
        row = _csv_row(line)
        if (
            (row.count is not None and not row.characters[-1:].isascii())
            or row.cut_as
            or (row.characters[-1:].isalnum() and not fields[-1])
        ):
            return "csv"
    if " " in line and (match := JIEBA_ROW.fullmatch(line.strip(BLANKS))):
        ends_in_han = "\u3400" <= match[1][-1] <= "\u9fff"
        has_tag = bool(match[3] and JIEBA_TAG.fullmatch(match[3]))
        if (has_tag and match[2]) or (ends_in_han and (match[2] or (has_tag and match[3].islower()))):
            return "jieba"
    return None


def _decide(lines: list[str]) -> str:
    """A dialect needs half of the rows that could speak for it; the rest is a plain list."""
    telling = [line for line in lines if " " in line or "," in line or "\t" in line][:1000]
    votes = [_evidence(line) for line in telling]
    sample_size = min(len(lines), 1000)
    for dialect in ("mecab", "kuromoji", "csv"):
        if 2 * votes.count(dialect) >= sample_size > 0:
            return dialect
    is_jieba = "plain" not in votes and 2 * votes.count("jieba") >= len(telling) > 0
    return "jieba" if is_jieba else "plain"


def _header_dialect(lines: list[str]) -> str | None:
    """If the first row names the columns, the dialect of the rest: "" where it does not tell."""
    cells = [_unquoted(cell) for cell in re.split("[\t,]", lines[0].rstrip("\t,"))]
    if len(cells) == 1:
        # A heading in Latin letters is a word anyway, so nothing is lost if it was an entry.
        is_heading = cells[0].isascii() and HEADINGS.fullmatch(cells[0]) and not "".join(lines[1:9]).isascii()
        return "" if is_heading else None
    if not any(map(HEADINGS.fullmatch, cells)) or any(map(_is_count, cells)):
        return None
    if _squeezed(cells[0]) == _squeezed(cells[1]) or not HEADINGS.fullmatch(cells[0]) and len(lines) == 1:
        return None
    if "\t" in lines[0]:
        return "plain"
    dialect = _decide(lines[1:])
    return dialect if dialect in ("mecab", "kuromoji") else "csv"


def _rule(characters: str, cut_as: str) -> str:
    """Mark the cuts in `characters`. White space that both sides have is part of a word."""
    pieces, rest = [], characters
    for word in WHITE_SPACE.split(cut_as):
        gap = len(rest) - len(rest.lstrip(BLANKS))
        pieces.append(rest[:gap] or CUT)
        end = gap
        for _ in word:
            end += len(rest[end:]) - len(rest[end:].lstrip(BLANKS)) + 1
        pieces.append(rest[gap:end])
        rest = rest[end:]
    return "".join(pieces[1:])


def _is_empty(line: str) -> bool:
    """A comment, or a spreadsheet's empty row. A lone comma or quote is a word."""
    if line.startswith("# "):
        return True
    return not line.strip(BLANKS + ',"') and line.strip(BLANKS) not in (",", '"') and '""""' not in line


def read_lexicon(
    lexicon: Lexicon, name: str, lines: Iterable[str], dialect: str | None, reporter: Reporter
) -> None:
    rows = [(number, line) for number, line in enumerate(lines, 1) if not _is_empty(line)]
    texts = [line for _, line in rows]
    if rows and (implied := _header_dialect(texts)) is not None:
        reporter.say(f"{name}:{rows[0][0]}: skipped as a header row")
        dialect, rows, texts = dialect or implied, rows[1:], texts[1:]
    doubts_left = 0 if dialect else MOST_WARNINGS
    dialect = dialect or _decide([line for line in texts if line[0] != "#"] or texts)
    parse, removals = DIALECTS[dialect], set[str]()
    for number, line in rows:
        if dialect == "plain" and line.isalnum() and len(line) <= MAX_ENTRY and not removals:
            lexicon.add(line)  # most rows, and start-up waits for them
            continue
        if dialect != "plain" and (line == "," or (line[0] == "#" and _evidence(line) != dialect)):
            continue
        try:
            _add_row(lexicon, parse(line), removals)
        except BadRow as error:
            raise Error(f"{name}:{number}: {error}; mend the row, or check --dict-format") from None
        if doubts_left and (doubt := _doubt(line, dialect)):
            reporter.say(f"{name}:{number}: {doubt}; --dict-format settles it")
            doubts_left -= 1
    lexicon.remove(removals)


def _doubt(line: str, dialect: str) -> str | None:
    evidence = _evidence(line)
    if dialect == "plain" and evidence not in (None, "plain"):
        return f"read as one word, though it looks like a row of the {evidence} format"
    if dialect == "jieba" and evidence is None and (row := _jieba_row(line)).characters != line.strip(BLANKS):
        return f"read as jieba's row for {row.characters!r}, though it could be one word"
    return None


def _add_row(lexicon: Lexicon, row: Row, removals: set[str]) -> None:
    if not row.characters or "\t" in row.characters:
        raise BadRow("the first column is empty, or holds a TAB")
    if len(row.characters) > MAX_ENTRY:
        raise BadRow(f"the entry has {len(row.characters):,} characters, and {MAX_ENTRY} is the most")
    if row.count == 0:
        removals.add(row.characters)
        return
    removals.discard(row.characters)
    rule = _rule(row.characters, row.cut_as) if row.cut_as else ""
    lexicon.add(row.characters, rule if CUT in rule else row.count or 0)
    if row.tags:
        lexicon.tags[row.characters] = row.tags
