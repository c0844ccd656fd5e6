"""Decides a lexicon's dialect, on positive evidence only."""

import re

from mmtools.model.lexicons.dialects import (
    DIALECTS,
    JIEBA_ROW,
    JIEBA_TAG,
    BadRow,
    csv_row,
    is_count,
    jieba_row,
    squeezed,
    unquoted,
)
from mmtools.streams.csv_line import csv_fields
from mmtools.streams.white_space import BLANKS

HEADINGS = re.compile(
    "(?i)words?|terms?|surface|entry|text|token|keyword|name|count|freq(uency)?|pos|tag|reading|segmentation"
    "|単語|用語|見出し語?|表層形?|表記|頻度|回数|品詞|読み|分割|词语?|词条|单词|术语|词频|词性|詞語?|詞頻|詞性"
)


def evidence_in(line: str) -> str | None:
    """The dialect that this row is hard to explain without."""
    if "\t" in line:
        return "plain"
    if "," in line and len(fields := csv_fields(line)) > 1 and not is_count(fields[0].strip()):
        for dialect in ("mecab", "kuromoji"):
            try:
                if DIALECTS[dialect](line).tags[:1] not in "0123456789,":
                    return dialect
            except BadRow:
                pass
        row = csv_row(line)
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


def dialect_of(lines: list[str]) -> str:
    """A dialect needs half of the rows that could speak for it; the rest is a plain list."""
    telling = [line for line in lines if " " in line or "," in line or "\t" in line][:1000]
    votes = [evidence_in(line) for line in telling]
    sample_size = min(len(lines), 1000)
    for dialect in ("mecab", "kuromoji", "csv"):
        if 2 * votes.count(dialect) >= sample_size > 0:
            return dialect
    is_jieba = "plain" not in votes and 2 * votes.count("jieba") >= len(telling) > 0
    return "jieba" if is_jieba else "plain"


def header_dialect(lines: list[str]) -> str | None:
    """If the first row names the columns, the dialect of the rest: "" where it does not tell."""
    cells = [unquoted(cell) for cell in re.split("[\t,]", lines[0].rstrip("\t,"))]
    if len(cells) == 1:
        # A heading in Latin letters is a word anyway, so nothing is lost if it was an entry.
        is_heading = cells[0].isascii() and HEADINGS.fullmatch(cells[0]) and not "".join(lines[1:9]).isascii()
        return "" if is_heading else None
    if not any(map(HEADINGS.fullmatch, cells)) or any(map(is_count, cells)):
        return None
    if squeezed(cells[0]) == squeezed(cells[1]) or not HEADINGS.fullmatch(cells[0]) and len(lines) == 1:
        return None
    if "\t" in lines[0]:
        return "plain"
    dialect = dialect_of(lines[1:])
    return dialect if dialect in ("mecab", "kuromoji") else "csv"


def doubt_about(line: str, dialect: str) -> str | None:
    """What to warn of, if the row could be misread in this dialect."""
    evidence = evidence_in(line)
    if dialect == "plain" and evidence not in (None, "plain"):
        return f"read as one word, though it looks like a row of the {evidence} format"
    if dialect == "jieba" and evidence is None and (row := jieba_row(line)).characters != line.strip(BLANKS):
        return f"read as jieba's row for {row.characters!r}, though it could be one word"
    return None


def has_semicolon_columns(lines: list[str]) -> bool:
    """As some spreadsheets save it: most rows, a header aside, have a count or a rule after one."""
    rows = [[*csv_fields(line, ";"), ""] for line in lines if ";" in line and "\t" not in line]
    telling = sum(is_count(row[1].strip()) or squeezed(row[0]) == squeezed(row[1]) != "" for row in rows)
    return telling > 0 and 2 * (telling + 1) > len(lines)
