"""Decides a lexicon's dialect, on positive evidence only."""

import contextlib
import re
import unicodedata
from collections import Counter
from collections.abc import Callable
from itertools import islice

from mmtools.model.lexicons.cells import (
    CJK,
    HAN,
    TO_KATAKANA,
    echoes_kana,
    is_count,
    is_tag,
    is_weight,
    squeezed,
)
from mmtools.model.lexicons.dialects import (
    DIALECTS,
    HANLP_ROW,
    UNIQ_ROW,
    BadRow,
    csv_row,
    ime_cells,
    jieba_row,
)
from mmtools.streams.csv_line import csv_fields
from mmtools.streams.white_space import BLANKS

SAMPLE_ROWS = 1000
IME_READING = "[ぁ-ゖー゛]+|'?[a-z]+('[a-z]+)+"
SEPARATORS = (",", ";", "|", "=", ":", "/", "，", "<", "{")


def _comma_evidence(line: str) -> str | None:
    fields = csv_fields(line)
    if len(fields) < 2 or is_count(fields[0].strip()):
        return None
    for dialect in ("mecab", "kuromoji"):
        with contextlib.suppress(BadRow):
            if (row := DIALECTS[dialect](line)) and row.tags[:1] not in "0123456789,":
                is_sudachi = (
                    dialect == "mecab" and len(fields) >= 12 and _spell_alike(fields[0], fields[4], fields[5])
                )
                return "sudachi" if is_sudachi else dialect
    row = csv_row(line)
    has_cjk = bool(re.search(CJK, row.characters))
    is_number = has_cjk and row.characters[-1].isdigit() and len(fields[1]) == 3  # as in 約1,000
    is_counted = (
        row.frequency is not None and not is_number and (has_cjk or not row.characters[-1:].isascii())
    )
    is_annotated = is_tag(row.tags) or (
        bool(row.reading) and (bool(re.search(HAN, row.characters)) or len(fields) == 3)
    )
    has_empty_cell = row.characters[-1:].isalnum() and not fields[-1]
    return (
        "csv"
        if is_counted or row.cut_as or has_empty_cell or (is_annotated and (has_cjk or not line.isascii()))
        else None
    )


def _spell_alike(key: str, word: str, tag: str) -> bool:
    """Is this Sudachi's search key, its word and the start of its tag?"""
    return is_tag(tag) and (not is_tag(word) or unicodedata.normalize("NFKC", word).lower() == key)


def _space_evidence(line: str) -> str | None:
    text = line.strip(BLANKS)
    if (match := HANLP_ROW.fullmatch(text)) and re.search(CJK, match[1]) and match[2].split()[0].islower():
        return "hanlp"
    row = jieba_row(text)
    has_han, has_count = bool(re.search(HAN, row.characters)), row.frequency is not None
    if has_count and (has_han or is_tag(row.tags) or (row.tags.islower() and re.search(CJK, text))):
        return "jieba"
    is_tagged = is_tag(row.tags) and not row.tags.isupper() and re.search(CJK, row.characters)
    return "jieba" if is_tagged or echoes_kana(row.reading, row.characters) or "'" in row.reading else None


def evidence_in(line: str) -> str | None:
    """The dialect that this row is hard to explain without."""
    if line[0] == " " and UNIQ_ROW.fullmatch(line):
        return "uniq"
    if "\t" in line.strip(BLANKS):
        return "plain"
    return ("," in line and _comma_evidence(line)) or (" " in line and _space_evidence(line)) or None


def _is_ime_row(line: str) -> bool:
    reading, word, tag = ime_cells(line)
    if not (word and re.fullmatch(IME_READING, reading)) or is_weight(word) or squeezed(word) == reading:
        return False
    if reading.isascii():
        return bool(re.search(HAN, word))
    if is_tag(word) or (" " in word and not tag):
        return False
    return is_tag(tag.rstrip("*$")) or ("\t" in line and word != reading.translate(TO_KATAKANA))


def _is_counted_throughout(lines: list[str], word_of: Callable[[str], str | None]) -> bool:
    """Numbers beside a few words may be part of their names, but not beside each of many different ones."""
    words = [word_of(line) for line in lines]
    return len(set(words)) == len(words) > 2 and None not in words and not "".join(lines).isascii()


def _word_before_number(line: str) -> str | None:
    row = jieba_row(line)
    return row.characters if row.frequency is not None else None


def _word_after_number(line: str) -> str | None:
    match = UNIQ_ROW.fullmatch(line)
    return match[2] if match and match[2] and not is_weight(match[2].split("\t")[0]) else None


def dialect_of(lines: list[str]) -> str:
    """A dialect needs half of the rows that could speak for it; the rest is a plain list."""
    sample = lines[:SAMPLE_ROWS]
    if 10 * sum(map(_is_ime_row, sample)) >= 9 * len(sample) > 0:
        return "ime"
    telling = list(
        islice((line for line in lines if " " in line or "," in line or "\t" in line), SAMPLE_ROWS)
    )
    votes = Counter(map(evidence_in, telling))
    for dialect in ("sudachi", "mecab", "kuromoji", "csv", "uniq"):
        if 2 * votes[dialect] >= len(sample) > 0:
            return dialect
    has_tab_after_count = all(re.match("[0-9]+\t" + CJK, line) for line in sample)
    if sample and (has_tab_after_count or _is_counted_throughout(sample, _word_after_number)):
        return "uniq"
    spaced_votes = votes["jieba"] + votes["hanlp"]
    if spaced_votes > votes["plain"] and 2 * spaced_votes >= len(telling):
        is_ours_too = any("\t" in line and csv_row(line.replace("\t", ",")).cut_as for line in telling)
        return "plain" if is_ours_too else "hanlp" if votes["hanlp"] else "jieba"
    tags = Counter(jieba_row(line).tags for line in sample if re.search(HAN, line))
    has_own_tags = bool(tags) and all(tag.islower() for tag in tags) and len(tags) < len(sample)
    return (
        "jieba"
        if not votes["plain"] and (has_own_tags or _is_counted_throughout(sample, _word_before_number))
        else "plain"
    )


def doubt_about(line: str, dialect: str) -> str | None:
    """What to warn of, if the row could be misread in this dialect."""
    evidence = evidence_in(line)
    if dialect == "plain" and evidence not in (None, "plain"):
        return f"read as one word, though it looks like a row of the {evidence} format"
    if dialect == "jieba" and evidence is None and (row := jieba_row(line)).characters != line.strip(BLANKS):
        return f"read as jieba's row for {row.characters!r}, though it could be one word"
    return None


def has_rules(lines: list[str]) -> bool:
    """Only our own dialect has those, so a comma in such a file is a part of its word."""
    rows = (line.partition("\t") for line in lines if "\t" in line and " " in line)
    return any(" " in words and words.replace(" ", "") == text for text, _, words in rows)


def unknown_separator(lines: list[str]) -> str | None:
    """In what is read as a plain list, a mark that seems to divide most rows into cells."""
    sample = [line.strip(BLANKS) for line in lines[:SAMPLE_ROWS] if "\t" not in line.strip(BLANKS)]
    for mark in SEPARATORS:
        if 2 * sum(mark in line and len(line) > 2 for line in sample) > len(lines[:SAMPLE_ROWS]):
            return mark
    has_second_cell = [bool(re.search(CJK, line)) and jieba_row(line).characters != line for line in sample]
    return " " if sample and all(has_second_cell) else None
