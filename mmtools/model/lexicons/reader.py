"""Reads a lexicon file's lines into a Lexicon."""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial

from mmtools.errors import Error
from mmtools.model.lexicon import CUT, MAX_ENTRY, Lexicon, entry_line
from mmtools.model.lexicons.cells import is_tag
from mmtools.model.lexicons.dialect_choice import (
    SEPARATORS,
    dialect_of,
    doubt_about,
    evidence_in,
    has_rules,
    unknown_separator,
)
from mmtools.model.lexicons.dialects import DIALECTS, BadRow, LexiconRow, has_own_tag, own_tagged_row
from mmtools.model.lexicons.tables import Header, find_header, has_semicolon_columns
from mmtools.report import Reporter, counted
from mmtools.streams.csv_line import csv_fields
from mmtools.streams.white_space import BLANKS, WHITE_SPACE

MOST_WARNINGS = 5
MANY_ZEROS = 10
ROWS_AT_ONCE = 200
MOST_COUNT_DIGITS = 18
CELL_SEPARATORS = {"jieba": " ", "plain": "\t", "csv": ","}
SUM_ROWS = ("Total", "total", "合計", "合计", "総計", "总计")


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


def _are_bare_words(texts: list[str]) -> bool:
    joined = "".join(texts)
    has_syntax = any(character in joined for character in [*BLANKS, '"', *SEPARATORS])
    return not has_syntax and max(map(len, texts), default=0) <= MAX_ENTRY


def _as_json_words(text: str) -> list[str] | None:
    """The rows that an array of words, or an object of words and counts, stands for."""
    if not text.lstrip().startswith(("[", "{")):
        return None
    import json

    try:
        value = json.loads(text)
    except (ValueError, RecursionError):
        return None
    if isinstance(value, dict) and all(isinstance(count, int | float) for count in value.values()):
        counts = {
            word: max(0, round(count)) if abs(count) < 1e30 else 10**30 for word, count in value.items()
        }
    elif isinstance(value, list) and all(isinstance(word, str) for word in value):
        counts = dict.fromkeys(value, 0)
    else:
        return None
    words = {word.encode("utf-8", "replace").decode().strip(BLANKS): count for word, count in counts.items()}
    return [entry_line(word, count) for word, count in words.items() if word]


def _rime_settings_size(lines: list[str]) -> int:
    """In lines. They are YAML between --- and ..., which a list of marks may hold as words too."""
    if "---" not in lines[:200] or "..." not in lines[lines.index("---") : 400]:
        return 0
    start = lines.index("---")
    end = lines.index("...", start)
    above, inside = (
        [line for line in part if line.strip() and line[0] != "#"]
        for part in (lines[:start], lines[start + 1 : end])
    )
    is_yaml = inside and all(re.match(r"[a-z_]+:( |$)|- |\s", line) for line in inside) and ":" in inside[0]
    return end + 1 if is_yaml and not above else 0


def _blank_out_preamble(lines: list[str]) -> None:
    """What input methods write above their rows: lines that start with !, or Rime's settings."""
    if lines[0].startswith("```") and any(
        line.startswith("```") for line in lines[1:]
    ):  # the list was copied from Markdown
        lines[:] = ["" if line.startswith("```") else line for line in lines]
    elif lines[0].startswith(("!Microsoft", "!!ATOK")):
        lines[:] = ["" if line.startswith("!") else line for line in lines]
    elif size := _rime_settings_size(lines):
        lines[:size] = [""] * size


def add_row(lexicon: Lexicon, row: LexiconRow) -> None:
    """Add its entry, with its tags and its reading."""
    rule = _rule(row.characters, row.cut_as) if row.cut_as else ""
    lexicon.add(row.characters, rule if CUT in rule else row.frequency or 0)
    if row.tags:
        lexicon.tags[row.characters] = row.tags
    if row.reading:
        lexicon.readings[row.characters] = row.reading


class LexiconReader:
    """Adds one file's entries to a lexicon.

    `count_known` tells how many of some words the model has, which shows what a count of 0 means.
    `takes_any_length` is for a list that no trie will hold.
    """

    def __init__(
        self,
        lexicon: Lexicon,
        name: str,
        reporter: Reporter,
        count_known: Callable[[list[str]], int] | None = None,
        takes_any_length: bool = False,
    ) -> None:
        self._takes_any_length = takes_any_length
        self._lexicon, self._name, self._reporter, self._count_known = lexicon, name, reporter, count_known
        self._warnings_left = MOST_WARNINGS
        self._sum = self._counted_rows = 0
        self._zeros: dict[str, LexiconRow] = {}

    def read(self, lines: Iterable[str], dialect: str | None, is_for_jieba: bool = False) -> None:
        """Without a `dialect`, it is detected. With `is_for_jieba`, any word of letters may be a tag."""
        text = "\n".join(lines).replace("\r", "\n")  # no entry holds a CR, so it ends a line
        if text.count("\0", 0, 1000) > 3:
            raise Error(
                f"{self._name}: a binary file, and no dictionary of MeCab's or ours; give its source as text"
            )
        if dialect is None and (json_rows := _as_json_words(text)) is not None:
            text, dialect = "\n".join(json_rows), "plain"
        lines = text.split("\n")
        _blank_out_preamble(lines)
        if dialect is None and has_semicolon_columns([line for line in lines[:1000] if not _is_empty(line)]):
            lines = [line if line.startswith("# ") else "\t".join(csv_fields(line, ";")) for line in lines]
        numbers = [
            number for number, line in enumerate(lines, 1) if line[:1].isalnum() or not _is_empty(line)
        ]
        texts, header = (
            lines if len(numbers) == len(lines) else [lines[number - 1] for number in numbers],
            None,
        )
        if found := find_header(texts[:20]):
            index, header = found
            title = ", with the title above it" * bool(index)
            self._reporter.say(f"{self._name}:{numbers[index]}: skipped as a header row{title}")
            numbers, texts = numbers[index + 1 :], texts[index + 1 :]
        self._add_rows(
            numbers, texts, dialect, header if header and len(header.cells) > 1 else None, is_for_jieba
        )
        if self._zeros:
            self._settle_zeros()

    def _add_rows(
        self,
        numbers: list[int],
        texts: list[str],
        given: str | None,
        header: Header | None,
        is_for_jieba: bool,
    ) -> None:
        if given in (None, "plain") and _are_bare_words(texts[:1]) and _are_bare_words(texts):
            self._lexicon.add_words(texts)  # the usual user dictionary, which every start waits for
            return
        dialect = given or dialect_of([line for line in texts if line[0] != "#"] or texts)
        parse, is_sure = DIALECTS[dialect], bool(given) or (dialect == "plain" and has_rules(texts))
        if (
            is_for_jieba
            and not header
            and dialect in ("jieba", "plain")
            and any(map(has_own_tag, texts[:1000]))
        ):
            given, parse, is_sure = dialect, partial(own_tagged_row, otherwise=parse), True
        if header and (
            given in ("plain", "csv") or not given and dialect not in ("mecab", "kuromoji", "sudachi")
        ):
            parse, is_sure, dialect = header.parse, True, "table"
        elif not is_sure and dialect == "plain" and (mark := unknown_separator(texts)):
            cause = f"most rows hold {mark!r}, but the file fits no dialect, so each row is read as one word"
            self._reporter.say(
                f"{self._name}: {cause}; put the words in a column of their own, or give --dict-format"
            )
            is_sure = True
        for number, line in self._other_than_counted(numbers, texts, CELL_SEPARATORS.get(dialect)):
            if dialect == "plain" and line.isalnum() and len(line) <= MAX_ENTRY and not self._zeros:
                self._lexicon.add(line)
            elif dialect in ("plain", "table") or (
                line != "," and (line[0] != "#" or evidence_in(line) == dialect)
            ):
                self._add_line(number, line, parse)
                if not is_sure and self._warnings_left and (doubt := doubt_about(line, dialect)):
                    self._warn(number, f"{doubt}; --dict-format settles it")

    def _add_counted(self, lines: list[str], separator: str) -> bool:
        """All at once, if each is plainly a word, a count and perhaps a tag. Else add none."""
        width = lines[0].count(separator) + 1
        text = "\n".join([*lines, ""])
        word, count = f"[\u3041-\u9fff]{{1,{MAX_ENTRY}}}", f"[1-9][0-9]{{0,{MOST_COUNT_DIGITS - 1}}}"
        row = separator.join([word, count, "[a-z]+"][: max(width, 2)])
        if self._zeros or self._lexicon.removed or not re.fullmatch(f"(?:{row}\n)*+", text):
            return False
        cells = text.replace(separator, "\n").split("\n")[:-1]
        words, counts, tags = (
            cells[::width],
            list(map(int, cells[1::width])),
            cells[2::3] if width == 3 else [],
        )
        if not all(map(is_tag, set(tags))) or any(
            f"\n{word}{separator}" in "\n" + text[-300:] for word in SUM_ROWS
        ):
            return False
        self._lexicon.update_entries(dict(zip(words, counts, strict=True)))
        self._lexicon.tags.update(zip(words, tags, strict=False))
        self._sum, self._counted_rows = self._sum + sum(counts), self._counted_rows + len(counts)
        return True

    def _other_than_counted(
        self, numbers: Sequence[int], lines: list[str], separator: str | None
    ) -> Iterator[tuple[int, str]]:
        for start in range(0, len(lines), ROWS_AT_ONCE):
            some = slice(start, start + ROWS_AT_ONCE)
            if not (separator and len(lines) > ROWS_AT_ONCE and self._add_counted(lines[some], separator)):
                yield from zip(numbers[some], lines[some], strict=True)

    def _warn(self, number: int, message: str) -> None:
        if self._warnings_left:
            self._warnings_left -= 1
            self._reporter.say(f"{self._name}:{number}: {message}")

    def _add_line(self, number: int, line: str, parse: Callable[[str], LexiconRow | None]) -> None:
        try:
            if (row := parse(line)) is None:
                self._warn(number, "the row has no word, and is skipped")
                return
            if not row.characters or "\t" in row.characters:
                raise BadRow("the first column is empty, or holds a TAB")
            if (row.frequency or 0) >= 10**MOST_COUNT_DIGITS:
                raise BadRow(f"the count has more than {MOST_COUNT_DIGITS} digits")
            if len(row.characters) > MAX_ENTRY and not self._takes_any_length:
                raise BadRow(f"the entry has {len(row.characters):,} characters, and {MAX_ENTRY} is the most")
        except BadRow as error:
            raise Error(f"{self._name}:{number}: {error}; fix the row, or check --dict-format") from None
        if row.characters in SUM_ROWS and row.frequency == self._sum and self._counted_rows > 1:
            self._warn(number, "read as a word, though it looks like the sum of the rows above")
        self._sum, self._counted_rows = (
            self._sum + (row.frequency or 0),
            self._counted_rows + bool(row.frequency),
        )
        if row.warning:
            self._warn(number, f"{row.warning}; fix the row")
        if row.frequency == 0:
            self._zeros[row.characters] = row
        else:
            self._zeros.pop(row.characters, None)
            add_row(self._lexicon, row)

    def _settle_zeros(self) -> None:
        """Nobody removes many words that the model never had, so such a file is a frequency list."""
        new = [word for word in self._zeros if word not in self._lexicon.entries]
        unknown = len(new) - (self._count_known(new) if self._count_known else 0)
        words = counted(len(self._zeros), "word")
        if unknown >= MANY_ZEROS and 3 * unknown >= len(self._zeros):
            for row in self._zeros.values():
                add_row(self._lexicon, row)
            message = (
                f"kept {words} with a count of 0, as in a frequency list, since the model lacks {unknown:,}"
            )
        else:
            self._lexicon.remove(self._zeros)
            message = f"removed {words} with a count of 0"
        if self._count_known:
            self._reporter.note(f"{self._name}: {message}")
