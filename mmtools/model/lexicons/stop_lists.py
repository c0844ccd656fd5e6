"""Reads stop words: a lexicon, or words that stand side by side in rows."""

import re

from mmtools.model.lexicon import Lexicon
from mmtools.model.lexicons.cells import HAN, is_count, is_reading, is_tag, is_weight, unquoted
from mmtools.model.lexicons.dialect_choice import dialect_of
from mmtools.model.lexicons.reader import LexiconReader
from mmtools.model.lexicons.tables import find_header
from mmtools.report import Reporter
from mmtools.streams.descriptors import display_name
from mmtools.streams.encodings import InputOptions
from mmtools.streams.lines import read_lines
from mmtools.streams.white_space import WORD

COMMAS = re.compile("[,，、;；|]")
FULL_DIALECTS = ("mecab", "sudachi", "kuromoji", "uniq", "hanlp")


def _cells(line: str) -> list[str]:
    """A mark between spaces is a word itself."""
    pieces = (list(filter(None, COMMAS.split(piece))) or [piece] for piece in WORD.findall(line))
    return [word for cells in pieces for cell in cells if (word := unquoted(cell))]


def _is_entry(line: str, cells: list[str]) -> bool:
    """Is it one word, perhaps with its count or tag?"""
    if len(cells) < 2 or line.startswith("# "):
        return True
    last = line.split("\t")[-1]
    is_counted = is_count(last) and line.count("\t") == 1
    has_notes = len(cells) <= 4 and (is_weight(cells[1]) or (is_tag(cells[1]) and not cells[0].isascii()))
    return is_counted or has_notes or not any(map(str.isalnum, line))


def _doubt_about(line: str, cells: list[str]) -> str:
    """What a row of several cells is taken for, if that could be wrong."""
    if line.isascii() and len(cells) == 2 and line.split(" ") == cells:
        return "one word with a space in it"
    if len(cells) == 2 and re.search(HAN, cells[0]) and len(cells[1]) > 1 and is_reading(cells[1], cells[0]):
        return "a word and its reading"
    return ""


def _one_word_a_row(lines: list[str], name: str, reporter: Reporter) -> tuple[list[str], list[str]]:
    """The lines that are entries, in their places, and the words of the others."""
    rows = [line for line in lines if line.strip() and not line.startswith("# ")]
    is_json = (
        "".join(rows[:1]).lstrip().startswith(('["', '{"'))
        or rows[:1] in (["["], ["{"])
        and '"' in "".join(rows[1:2])
    )
    if not rows or is_json or find_header(rows[:20]) or dialect_of(rows) in FULL_DIALECTS:
        return lines, []
    entries, words, has_warned = list(lines), [], False
    for number, line in enumerate(lines):
        cells = _cells(line)
        if _is_entry(line, cells):
            continue
        if not (doubt := _doubt_about(line, cells)):
            entries[number] = ""
            words += cells
        elif not has_warned:
            reporter.say(f"{name}:{number + 1}: read as {doubt}; for two stop words, give each a line")
            has_warned = True
    return entries, words


def add_stop_list(lexicon: Lexicon, path: str, options: InputOptions, dialect: str | None) -> None:
    """Add the words of a text file."""
    name, lines, words = display_name(path), list(read_lines(path, options)), list[str]()
    if dialect is None:
        lines, words = _one_word_a_row(
            "\n".join(lines).replace("\r", "\n").split("\n"), name, options.reporter
        )
    LexiconReader(lexicon, name, options.reporter, takes_any_length=True).read(lines, dialect)
    lexicon.add_words(words)
