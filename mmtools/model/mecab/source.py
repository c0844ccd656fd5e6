"""Reads a MeCab source dictionary: a folder of CSV files and definitions."""

import os
import re
from array import array
from collections.abc import Iterable, Iterator

from mmtools.errors import Error, file_error
from mmtools.model.lexicon import MAX_ENTRY
from mmtools.model.mecab.dictionary import (
    MOST_CATEGORIES,
    MecabDictionary,
    MecabEntry,
    class_field,
    matrix_size,
    packed_class,
    read_bytes,
)
from mmtools.report import counted
from mmtools.streams.csv_line import csv_fields
from mmtools.streams.encodings import InputOptions, codec_named
from mmtools.streams.guess_encoding import likeliest_japanese_codec

CSV_ROW = re.compile(r'("(?:[^"]|"")*"|[^,]*), *(-?\d{1,9}), *(-?\d{1,9}), *(-?\d{1,9}),(.*)', re.ASCII)
CODE_RANGE = re.compile(r"0x([0-9a-fA-F]{1,6})(?:\.\.0x([0-9a-fA-F]{1,6}))?")
# mecab-dict-index reads EUC-JP by the tables of JIS, which differ from those of the web in a few symbols.
DICTIONARY_CODECS = {"euc_jis_2004": "euc_jp"}
CATEGORY = re.compile("[01] [01] (1[0-5]|[0-9])")


class SourceFolder:
    """Reads the files of one dictionary, and counts the rows that it must skip."""

    def __init__(self, folder: str, options: InputOptions) -> None:
        self.folder = folder
        self._options = options
        self._broken_rows: list[str] = []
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
        if self._options.encoding:
            return codec_named(self._options.encoding)
        codec = likeliest_japanese_codec(data)
        return DICTIONARY_CODECS.get(codec, codec)

    def entries(self, name: str) -> Iterator[tuple[str, int, MecabEntry]]:
        """Each row of a file, with its path and line number."""
        for path, number, line in self.lines(name):
            match = CSV_ROW.fullmatch(line)
            if match is None:
                cause = "expected a word, two context ids, a cost and features"
                raise Error(f"{path}:{number}: {cause}; fix the row")
            surface = csv_fields(match[1])[0] if match[1].startswith('"') else match[1]
            if 0 < len(surface) <= MAX_ENTRY:
                yield path, number, MecabEntry(surface, int(match[2]), int(match[3]), int(match[4]), match[5])
            elif surface:
                raise Error(f"{path}:{number}: the word has over {MAX_ENTRY} characters; remove the row")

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


def _read_matrix(source: SourceFolder) -> bytes:
    """matrix.def has the two sizes, and then a line of right id, left id and cost for each pair."""
    path = os.path.join(source.folder, "matrix.def")
    number, lines = 1, iter(read_bytes(path).split(b"\n"))
    try:
        right_ids, left_ids = map(int, next(lines).split())
        if not (0 < right_ids < 1 << 15 and 0 < left_ids < 1 << 15):
            raise ValueError
        costs = array("h", bytes(2 * right_ids * left_ids))
        for number, line in enumerate(lines, 2):
            if line.strip():
                right, left, cost = map(int, line.split())
                if not (0 <= right < right_ids and 0 <= left < left_ids):
                    raise Error(f"{path}:{number}: a context id is outside the matrix; fix the line")
                costs[right + right_ids * left] = cost
    except Error:
        raise
    except (ValueError, OverflowError):
        expected = "two sizes" if number == 1 else "two context ids and a cost of 16 bits"
        raise Error(f"{path}:{number}: expected {expected}; check that the file is whole") from None
    return array("H", [right_ids, left_ids]).tobytes() + costs.tobytes()


def _read_classes(source: SourceFolder) -> tuple[list[str], bytes]:
    """char.def defines categories, and gives code points one or more of them; the first is their own."""
    categories: dict[str, int] = {}
    ranges = []
    for path, number, line in source.lines("char.def"):
        fields = line.partition("#")[0].split()
        if match := CODE_RANGE.fullmatch(fields[0]) if fields else None:
            ranges.append((f"{path}:{number}", int(match[1], 16), int(match[2] or match[1], 16), fields[1:]))
        elif (
            len(fields) == 4
            and CATEGORY.fullmatch(" ".join(fields[1:]))
            and len(categories) < MOST_CATEGORIES
        ):
            invokes, groups, length = map(int, fields[1:])
            categories.setdefault(
                fields[0],
                packed_class(category=len(categories), length=length, groups=groups, invokes=invokes),
            )
        elif fields:
            raise Error(f"{path}:{number}: expected a range, or one of at most 18 categories; fix the line")
    classes = array("I", [0]) * 0x10000
    for where, first, last, names in [
        (os.path.join(source.folder, "char.def"), 0, 0xFFFF, ["DEFAULT"]),
        *ranges,
    ]:
        if not names or not categories.keys() >= set(names):
            raise Error(
                f"{where}: the category {' or '.join(names) or 'of the range'} is not defined; define it"
            )
        packed = categories[names[0]] | sum(
            {1 << class_field(categories[name], "category") for name in names}
        )
        classes[first : last + 1] = array("I", [packed]) * len(classes[first : last + 1])
    return list(categories), classes.tobytes()


def _checked(rows: Iterable[tuple[str, int, MecabEntry]], matrix: bytes) -> list[MecabEntry]:
    right_ids, left_ids = matrix_size(matrix)
    entries = []
    for path, number, entry in rows:
        if not (0 <= entry.left_id < left_ids and 0 <= entry.right_id < right_ids):
            cause = f"a context id is outside the matrix of {right_ids} by {left_ids}"
            raise Error(f"{path}:{number}: {cause}; fix the row")
        if not -0x8000 <= entry.cost < 0x8000:
            raise Error(f"{path}:{number}: the cost does not fit 16 bits; fix the row")
        entries.append(entry)
    return entries


def read_source(folder: str, options: InputOptions, whole: bool) -> MecabDictionary:
    """Only the entries, unless `whole`."""
    source = SourceFolder(folder, options)
    if whole:
        matrix = _read_matrix(source)
        categories, classes = _read_classes(source)
        unknown = _checked(source.entries("unk.def"), matrix)
        entries = _checked(source.word_entries(), matrix)
        dictionary = MecabDictionary(entries, matrix, categories, classes, unknown)
        dictionary.check_categories(os.path.join(folder, "unk.def"))
    else:
        source.csv_names.sort()
        dictionary = MecabDictionary([entry for _, _, entry in source.word_entries()])
    source.report_broken_rows()
    return dictionary
