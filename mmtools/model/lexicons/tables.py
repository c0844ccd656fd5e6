"""Lexicons as spreadsheets and data frames save them: with semicolons, a title, and a header."""

import re

from mmtools.model.lexicons.cells import is_tag, is_weight, squeezed, unquoted
from mmtools.model.lexicons.dialects import LexiconRow, row_of_cells, with_lemma
from mmtools.streams.csv_line import csv_fields

# In the order in which they are preferred, where a header has several.
WORD_HEADINGS = (
    "words?|surface( ?form)?|単語|見出し語?|表層形?|表記|语|词语?|词条|单词|詞語?|詞條|語句?",
    "terms?|tokens?|key ?words?|entry|用語|キーワード|术语|術語|关键词|關鍵詞",
    "text|name|名称|名稱|名前",
)
COUNT_HEADINGS = "counts?|freq(uency)?|weight|頻度|回数|出現回数|词频|詞頻|次数|权重"
TAG_HEADINGS = "pos|tags?|part.of.speech|品詞|词性|詞性"
READING_HEADINGS = "readings?|yomi|kana|pinyin|読み|よみ|ヨミ|ふりがな|フリガナ|拼音"
LEMMA_HEADINGS = "lemmas?|base.?form|原形|基本形|辞書形"
RULE_HEADINGS = "segmentation|分割"
ALL_HEADINGS = "|".join(
    [*WORD_HEADINGS, COUNT_HEADINGS, TAG_HEADINGS, READING_HEADINGS, LEMMA_HEADINGS, RULE_HEADINGS]
)
MOST_TITLE_ROWS = 3


def _column(cells: list[str], *patterns: str) -> int | None:
    found = (
        i
        for pattern in patterns
        for i, cell in enumerate(cells)
        if re.fullmatch(pattern, cell, re.IGNORECASE)
    )
    return next(found, None)


class Header:
    """The columns that a row of headings names."""

    def __init__(self, line: str) -> None:
        self._has_tabs = "\t" in line
        self.cells = self._cells(line.rstrip("\t,"))
        self.word_column = _column(self.cells, *WORD_HEADINGS) or 0

    def _cells(self, line: str) -> list[str]:
        return [unquoted(cell) for cell in (line.split("\t") if self._has_tabs else csv_fields(line))]

    def is_plausible(self, following: list[str]) -> bool:
        """Is it a header, and no entry?"""
        cells = self.cells
        if _column(cells, ALL_HEADINGS) is None or any(map(is_weight, cells)):
            return False
        if (
            len(cells) == 1
        ):  # a heading in Latin letters is a word anyway, so nothing is lost if it was an entry
            return cells[0].isascii() and not "".join(following[:8]).isascii()
        is_entry = is_tag(cells[1]) and _column(cells[1:2], ALL_HEADINGS) is None
        return (
            squeezed(cells[0]) != squeezed(cells[1])
            and not is_entry
            and bool(following or _column(cells[:1], ALL_HEADINGS) == 0)
        )

    def parse(self, line: str) -> LexiconRow | None:
        """None for a row without a word."""
        cells = self._cells(line) + [""] * len(self.cells)
        word = cells[self.word_column]
        if not word:
            return None
        row = row_of_cells(word, cells[self.word_column + 1 :][:1] if self.word_column == 0 else [])
        if (column := _column(self.cells, COUNT_HEADINGS, RULE_HEADINGS)) is not None and cells[column]:
            row = row_of_cells(word, [cells[column]])
        tags, reading, lemma = (
            _column(self.cells, names) for names in (TAG_HEADINGS, READING_HEADINGS, LEMMA_HEADINGS)
        )
        named = cells[tags] if tags is not None else row.tags * is_tag(row.tags)
        return row._replace(
            tags=with_lemma(named, cells[lemma] if lemma is not None and lemma != self.word_column else ""),
            reading=cells[reading] if reading is not None else row.reading,
        )


def find_header(lines: list[str]) -> tuple[int, Header] | None:
    """Its index and the header. Rows above it are a title, and hold no number."""
    for index, line in enumerate(lines[: MOST_TITLE_ROWS + 1]):
        header = Header(line)
        headings = sum(_column([cell], ALL_HEADINGS) is not None for cell in header.cells)
        if header.is_plausible(lines[index + 1 : index + 9]) and (index == 0 or headings > 1):
            return index, header
        if any(map(is_weight, header.cells)):
            break
    return None


def has_semicolon_columns(lines: list[str]) -> bool:
    """As some spreadsheets save it: a header, or most rows with a count, a rule or a tag after one."""
    rows = [[*csv_fields(line, ";"), ""] for line in lines if ";" in line and "\t" not in line]
    if len(rows) > 1 and _column(rows[0], ALL_HEADINGS) is not None:
        return True
    telling = sum(
        is_weight(row[1].strip()) or is_tag(row[1]) or squeezed(row[0]) == squeezed(row[1]) != ""
        for row in rows
    )
    return telling > 0 and 2 * (telling + 1) > len(lines)
