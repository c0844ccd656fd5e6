"""Reads a lexicon file's lines into a Lexicon."""

from collections.abc import Iterable
from operator import itemgetter

from mmtools.errors import Error
from mmtools.model.lexicon import CUT, MAX_ENTRY, Lexicon
from mmtools.model.lexicons.dialect_choice import (
    dialect_of,
    doubt_about,
    evidence_in,
    has_semicolon_columns,
    header_dialect,
)
from mmtools.model.lexicons.dialects import DIALECTS, BadRow, LexiconRow
from mmtools.report import Reporter
from mmtools.streams.csv_line import csv_fields
from mmtools.streams.white_space import BLANKS, WHITE_SPACE

MOST_WARNINGS = 5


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
    """Add a file's entries. Without a `dialect`, it is detected."""
    lines = "\n".join(lines).replace("\r", "\n").split("\n")  # no entry holds a CR, so it ends a line
    if dialect is None and has_semicolon_columns([line for line in lines[:1000] if not _is_empty(line)]):
        lines = [line if line.startswith("# ") else "\t".join(csv_fields(line, ";")) for line in lines]
    rows = [row for row in enumerate(lines, 1) if row[1].isalnum() or not _is_empty(row[1])]
    texts = list(map(itemgetter(1), rows))
    if rows and (implied := header_dialect(texts)) is not None:
        reporter.say(f"{name}:{rows[0][0]}: skipped as a header row")
        dialect, rows, texts = dialect or implied, rows[1:], texts[1:]
    if dialect in (None, "", "plain") and _are_bare_words(texts):
        lexicon.add_words(texts)  # the usual user dictionary, which every start waits for
    else:
        _add_rows(lexicon, name, rows, dialect, reporter)


def _are_bare_words(texts: list[str]) -> bool:
    joined = "".join(texts)
    has_syntax = any(character in joined for character in BLANKS + ',"')
    return not has_syntax and max(map(len, texts), default=0) <= MAX_ENTRY


def _add_rows(
    lexicon: Lexicon, name: str, rows: list[tuple[int, str]], dialect: str | None, reporter: Reporter
) -> None:
    doubts_left = 0 if dialect else MOST_WARNINGS
    dialect = dialect or dialect_of(
        [line for _, line in rows if line[0] != "#"] or [line for _, line in rows]
    )
    parse, removals = DIALECTS[dialect], set[str]()
    for number, line in rows:
        if dialect == "plain" and line.isalnum() and len(line) <= MAX_ENTRY and not removals:
            lexicon.add(line)
            continue
        if dialect != "plain" and (line == "," or (line[0] == "#" and evidence_in(line) != dialect)):
            continue
        try:
            _add_row(lexicon, parse(line), removals)
        except BadRow as error:
            raise Error(f"{name}:{number}: {error}; fix the row, or check --dict-format") from None
        if doubts_left and (doubt := doubt_about(line, dialect)):
            reporter.say(f"{name}:{number}: {doubt}; --dict-format settles it")
            doubts_left -= 1
    lexicon.remove(removals)


def _add_row(lexicon: Lexicon, row: LexiconRow, removals: set[str]) -> None:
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
