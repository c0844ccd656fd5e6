"""A lexicon's row in our spelling, or in that of another tool."""

import re
from collections.abc import Callable, Sequence
from typing import NamedTuple

from mmtools.model.lexicons.cells import (
    CJK,
    JAPANESE_TAG,
    JIEBA_TAG,
    KANA_READING,
    WEIGHT,
    count_in,
    is_count,
    is_reading,
    is_tag,
    is_weight,
    squeezed,
    unquoted,
)
from mmtools.streams.csv_line import csv_fields
from mmtools.streams.white_space import BLANKS

JIEBA_ROW = re.compile(rf"(.+?)(?: +({WEIGHT}|[0-9]+[a-z]?(?= |$)))?(?: +([A-Za-z][-\w]*|{JAPANESE_TAG}))?")
OWN_TAGGED_ROW = re.compile(r"([^\t]+?)(?: +([0-9]+))? +([a-z]+)")
HANLP_ROW = re.compile(r"(.+?)((?:[ \t]+[A-Za-z]\w*[ \t]+[0-9]+)+)")
UNIQ_ROW = re.compile(r"[ \t]*([0-9]{1,18})(?:[ \t](.*))?")
MISTYPED_COUNT = r"(?i)^\d|\s\d+$|^#|^(nan|n/a|-?inf(inity)?|null)$"
SUDACHI_COLUMNS = 18


class LexiconRow(NamedTuple):
    """What one row says."""

    characters: str
    cut_as: str = ""
    frequency: int | None = None
    tags: str = ""
    reading: str = ""
    warning: str = ""


class BadRow(Exception):
    """The cause for which a row cannot be read."""


def _is_faulty_rule(cell: str, word: str) -> bool:
    letters = squeezed(cell)
    is_much_alike = 2 * sum(letter in word for letter in letters) > max(len(letters), len(word))
    return not is_tag(cell) and (
        is_much_alike or (letters != cell and any(letter in word for letter in letters))
    )


def row_of_cells(word: str, cells: Sequence[str]) -> LexiconRow:
    """Each cell is known by its looks: a count, a weight, a rule's words, a reading or a tag."""
    is_unclosed = word.count('"') == 1 and word[0] == '"' and bool(re.search(CJK, word)) and not cells
    row = LexiconRow(word, warning="a quote is not closed, and is taken as part of the word" * is_unclosed)
    for index, cell in enumerate(cells):
        if not cell or cell == "*":
            continue
        if is_count(cell) or is_weight(cell) or (cell.isascii() and cell.isdecimal()):
            count = count_in(cell) if is_count(cell) else max(1, round(min(float(cell), 1e30)))
            row = row if row.frequency is not None else row._replace(frequency=count)
        elif index == 0 and squeezed(cell) == squeezed(word):
            row = row._replace(cut_as=cell)
        elif index == 0 and re.search(MISTYPED_COUNT, cell):
            row = row._replace(warning=f"{cell[:40]!r} is no count, so the word is taken without one")
        elif not row.reading and not is_tag(cell) and is_reading(cell, word):
            row = row._replace(reading=cell)
        elif not row.tags:
            row = row._replace(tags=cell)
    return row


def _plain_row(line: str) -> LexiconRow:
    word, *cells = map(unquoted, line.split("\t"))
    row = row_of_cells(word, cells)
    is_kana_rule = bool(re.fullmatch("[ぁ-ゖ]+ [ぁ-ゖ ]+", row.reading) and re.fullmatch("[ぁ-ゖ]+", word))
    if cells and cells[0] and (row.tags == cells[0] or is_kana_rule) and _is_faulty_rule(cells[0], word):
        raise BadRow(f"{cells[0][:40]!r} is no count, and as a rule's words does not spell {word[:40]!r}")
    return row


def csv_row(line: str) -> LexiconRow:
    """As a spreadsheet saves it, or as Janome's and Lindera's simple row: word, tag, reading."""
    word, *cells = (field.strip(BLANKS) for field in csv_fields(line))
    return row_of_cells(word, cells)


def jieba_row(line: str) -> LexiconRow:
    """A word, and perhaps its count or weight and its tag or reading, with spaces between."""
    text = line.strip(BLANKS).replace("\t", " ")
    word, *cells = text.split(" ")
    if re.search(CJK, word) and len(cells) > 1 and any(map(is_weight, cells[:2])):
        return row_of_cells(word, list(filter(None, cells)))
    if len(cells) == 1 and re.search(CJK, word) and is_reading(cells[0], word):
        return row_of_cells(word, cells)
    match = JIEBA_ROW.fullmatch(text)
    if match is None or (
        match[3] and not match[2] and match[1].isascii() and not re.fullmatch(JIEBA_TAG, match[3])
    ):
        return LexiconRow(text)
    return row_of_cells(match[1], [match[2] or ""])._replace(cut_as="", tags=match[3] or "")


def has_own_tag(line: str) -> bool:
    """Is it a row that jieba reads as a word with a tag? Two Latin words alone are a phrase."""
    match = OWN_TAGGED_ROW.fullmatch(line.strip(BLANKS))
    return match is not None and (match[2] is not None or not match[1].isascii())


def own_tagged_row(line: str, otherwise: Callable[[str], LexiconRow | None]) -> LexiconRow | None:
    """As jieba reads such a row, though its tag looks like pinyin."""
    match = OWN_TAGGED_ROW.fullmatch(line.strip(BLANKS))
    if match and has_own_tag(line):
        return row_of_cells(match[1].strip(BLANKS), [match[2] or ""])._replace(cut_as="", tags=match[3])
    return otherwise(line)


def _hanlp_row(line: str) -> LexiconRow:
    """A word, and pairs of a tag and its count. The commonest tag is kept."""
    match = HANLP_ROW.fullmatch(line.strip(BLANKS))
    if match is None:
        return jieba_row(line)
    cells = match[2].split()
    counts = {tag: int(count[:30]) for tag, count in zip(cells[::2], cells[1::2], strict=True)}
    return LexiconRow(match[1], frequency=sum(counts.values()), tags=max(counts, key=counts.__getitem__))


def _uniq_row(line: str) -> LexiconRow | None:
    """None for the count of empty lines."""
    match = UNIQ_ROW.fullmatch(line)
    if match is None:
        raise BadRow("expected a count and then a word")
    word = (match[2] or "").strip(BLANKS)
    return LexiconRow(word, frequency=int(match[1])) if word else None


def ime_cells(line: str) -> list[str]:
    """The first three. An input method's export has TABs, commas or spaces between its cells."""
    cells = line.split("\t") if "\t" in line else csv_fields(line) if "," in line else line.split()
    return [unquoted(cell) for cell in [*cells, "", "", ""][:3]]


def _ime_row(line: str) -> LexiconRow:
    reading, word, third = ime_cells(line)
    if not word:
        raise BadRow("expected a reading, a word and perhaps its tag")
    tags = third.rstrip("*$") if not third.isascii() else ""  # ATOK marks how the word was entered
    return LexiconRow(word, tags=tags, reading=reading.replace("'", ""))


def _kuromoji_row(line: str) -> LexiconRow:
    fields = [field.strip(BLANKS) for field in csv_fields(line)]
    if len(fields) < 4 or squeezed(fields[0]) != squeezed(fields[1]):
        raise BadRow("expected Kuromoji's four columns, the first two spelling the same")
    return LexiconRow(fields[0], fields[1], tags=fields[3], reading=fields[2])


def row_of_features(word: str, features: str) -> LexiconRow:
    """The reading is where IPADIC or jumandic has it."""
    fields = csv_fields(features)
    readings = (field for field in [*fields[7:8], *fields[5:7]] if re.fullmatch(KANA_READING, field))
    return LexiconRow(word, tags=features, reading=next(readings, ""))


def _mecab_fields(line: str) -> list[str]:
    fields = csv_fields(line)
    if len(fields) < 5 or not all(re.fullmatch(r"\*|-?[0-9]*", field.strip()) for field in fields[1:4]):
        raise BadRow("expected MeCab's columns: a word, two context ids, a cost and features")
    return fields


def _mecab_row(line: str) -> LexiconRow:
    fields = _mecab_fields(line)
    return row_of_features(fields[0].strip(BLANKS), ",".join(fields[4:]))


def with_lemma(tags: str, lemma: str) -> str:
    """A lexicon keeps a lemma among the tags, where IPADIC has it."""
    return (
        ",".join([*[*(tags or "*").split(","), *"*****"][:6], lemma]) if lemma and "," not in lemma else tags
    )


def _sudachi_row(line: str) -> LexiconRow:
    """The first column is Sudachi's search key, in lower case. The fifth has the word as it is written."""
    fields = [
        re.sub(r"\\u([0-9a-fA-F]{4})", lambda code: chr(int(code[1], 16)), field)
        for field in _mecab_fields(line)
    ]
    if len(fields) < 12:
        raise BadRow(f"expected Sudachi's {SUDACHI_COLUMNS} columns")
    word, tags = fields[4] or fields[0], ",".join(fields[5:11])
    normal_form = "".join(fields[12:13]).strip("*")
    return LexiconRow(
        word, tags=with_lemma(tags, normal_form * (normal_form != word)), reading=fields[11].strip("*")
    )


DIALECTS: dict[str, Callable[[str], LexiconRow | None]] = {
    "plain": _plain_row,
    "csv": csv_row,
    "jieba": jieba_row,
    "hanlp": _hanlp_row,
    "kuromoji": _kuromoji_row,
    "mecab": _mecab_row,
    "sudachi": _sudachi_row,
    "ime": _ime_row,
    "uniq": _uniq_row,
}
