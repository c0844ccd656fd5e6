"""The files of a MeCab source dictionary, as lines and as entries."""

import os
import re
from collections.abc import Iterator

from mmtools.errors import Error, file_error
from mmtools.model.lexicon import MAX_ENTRY
from mmtools.model.mecab.entries import MecabEntry, read_bytes
from mmtools.report import counted
from mmtools.streams.csv_line import csv_fields
from mmtools.streams.encodings import InputOptions
from mmtools.streams.guess_encoding import likeliest_japanese_codec
from mmtools.streams.legacy_codecs import encoding_named

CELL = r'[ \t]*("(?:[^"]|"")*"|[^,]*)[^,]*,'
CSV_ROW = re.compile(CELL * 4 + r"[ \t]*(.*)")
LEADING_NUMBER = re.compile(r'"?\s*([-+]?[0-9]{1,10})')
NO_ID = -1
# mecab-dict-index reads EUC-JP by the tables of JIS, which differ from those of the web in a few symbols.
DICTIONARY_CODECS = {"euc-jp": "euc_jp", "shift_jis": "cp932"}


def as_16_bits(cost: int) -> int:
    """MeCab drops the higher bits."""
    return (cost + 0x8000) % 0x10000 - 0x8000


class SourceFolder:
    """Reads the files of one dictionary, and counts the rows that it must skip."""

    def __init__(self, folder: str, options: InputOptions) -> None:
        self.folder = folder
        self._options = options
        self._broken_rows: list[str] = []
        self._causes: set[str] = set()
        try:
            # Unsorted, as mecab-dict-index takes them: of two entries that tie, the earlier wins.
            self.csv_names = [name for name in os.listdir(folder) if name.lower().endswith(".csv")]
        except OSError as error:
            raise file_error(folder, error) from None

    def lines(self, name: str) -> Iterator[tuple[str, int, str]]:
        """Yield the path, number and text of each line. Those of broken encoding are counted."""
        path = os.path.join(self.folder, name)
        data = read_bytes(path).removeprefix(b"\xef\xbb\xbf")
        codec = self._codec(data)
        for number, line in enumerate(data.split(b"\n"), 1):
            try:
                text = line.rstrip(b"\r").decode(codec)
            except UnicodeDecodeError:
                self._broken_rows.append(f"{path}:{number}")
                continue
            if text:
                yield path, number, text

    def _codec(self, data: bytes) -> str:
        named = self._options.encoding
        encoding = encoding_named(named) if named else likeliest_japanese_codec(data)
        return DICTIONARY_CODECS.get(encoding, encoding)

    def warn(self, where: str, cause: str) -> None:
        """Once for each cause."""
        if cause not in self._causes:
            self._causes.add(cause)
            self._options.reporter.say(f"{where}: {cause}, here and in any later row")

    def _number(self, cell: str, where: str) -> int:
        """As MeCab reads one: the digits at its start, or 0."""
        try:
            return int(cell)
        except ValueError:
            match = LEADING_NUMBER.match(cell)
            if cell.strip('"') != (match and match[1]):
                self.warn(
                    where, "an id or a cost that is no whole number counts by its first digits, or as 0"
                )
            return int(match[1]) if match else 0

    def entries(self, name: str) -> Iterator[tuple[str, int, MecabEntry]]:
        """Each row of a file, with its path and line number."""
        for path, number, line in self.lines(name):
            match = CSV_ROW.fullmatch(line)
            where = f"{path}:{number}"
            if match is None:
                cause = "expected a word, two context ids, a cost and features"
                raise Error(f"{path}:{number}: {cause}; fix the row")
            surface = csv_fields(match[1])[0] if match[1].startswith('"') else match[1]
            left_id, right_id, cost = (
                self._number(cell, where) if cell else None for cell in match.group(2, 3, 4)
            )
            if cost is None:
                self.warn(where, "an empty cost counts as 0")
            elif cost != as_16_bits(cost):
                self.warn(where, "a cost beyond 16 bits loses its higher bits, as in MeCab")
            if left_id is None or right_id is None or min(left_id, right_id) < 0:
                left_id = right_id = NO_ID
            if 0 < len(surface) <= MAX_ENTRY:
                yield path, number, MecabEntry(surface, left_id, right_id, as_16_bits(cost or 0), match[5])
            elif surface:
                self.warn(where, f"a word of over {MAX_ENTRY} characters is left out")

    def word_entries(self) -> Iterator[tuple[str, int, MecabEntry]]:
        """The rows of all the CSV files."""
        if not self.csv_names:
            raise Error(f"{self.folder}: no CSV files and no sys.dic; name a MeCab dictionary's folder")
        for name in self.csv_names:
            yield from self.entries(name)

    def report_broken_rows(self) -> None:
        """Warn of the rows that could not be decoded."""
        if self._broken_rows:
            rows = counted(len(self._broken_rows), "row")
            self._options.reporter.say(
                f"{self._broken_rows[0]}: skipped {rows} of broken encoding, from here on"
            )
