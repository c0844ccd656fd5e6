"""Reads a MeCab source dictionary: a folder of CSV files and definitions."""

import os
import re
from collections.abc import Iterator
from typing import NamedTuple

from mmtools.errors import Error, file_error
from mmtools.model.dialects import csv_fields
from mmtools.model.lexicon import MAX_ENTRY
from mmtools.report import counted
from mmtools.streams.encodings import InputOptions, codec_named

CSV_ROW = re.compile(r'("(?:[^"]|"")*"|[^,]*), *(-?\d{1,9}), *(-?\d{1,9}), *(-?\d{1,9}),(.*)', re.ASCII)


class MecabEntry(NamedTuple):
    surface: str
    left_id: int
    right_id: int
    cost: int
    features: str


def read_bytes(path: str) -> bytes:
    try:
        with open(path, "rb") as file:
            return file.read()
    except OSError as error:
        raise file_error(path, error) from None


class SourceFolder:
    def __init__(self, folder: str, options: InputOptions) -> None:
        self.folder = folder
        self._options = options
        self._broken_rows: list[str] = []
        try:
            # mecab-dict-index takes the files as the system lists them; sorted, builds repeat exactly.
            self.csv_names = sorted(name for name in os.listdir(folder) if name.lower().endswith(".csv"))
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
        sample = data[:200_000]
        faults = {codec: sample.decode(codec, "replace").count("\ufffd") for codec in ("utf-8", "euc_jp", "cp932")}
        if faults["utf-8"] * 10 <= sum(byte > 127 for byte in sample):
            return "utf-8"
        return min(faults, key=faults.__getitem__)

    def entries(self, name: str) -> Iterator[tuple[str, int, MecabEntry]]:
        for path, number, line in self.lines(name):
            match = CSV_ROW.fullmatch(line)
            if match is None:
                cause = "expected a word, two context ids, a cost and features"
                raise Error(f"{path}:{number}: {cause}; mend the row")
            surface = csv_fields(match[1])[0] if match[1].startswith('"') else match[1]
            if 0 < len(surface) <= MAX_ENTRY:
                yield path, number, MecabEntry(surface, int(match[2]), int(match[3]), int(match[4]), match[5])
            elif surface:
                raise Error(f"{path}:{number}: the word has over {MAX_ENTRY} characters; remove the row")

    def word_entries(self) -> Iterator[tuple[str, int, MecabEntry]]:
        if not self.csv_names:
            raise Error(f"{self.folder}: no CSV files and no sys.dic; name a MeCab dictionary's folder")
        for name in self.csv_names:
            yield from self.entries(name)

    def report_broken_rows(self) -> None:
        if self._broken_rows:
            rows = counted(len(self._broken_rows), "row")
            self._options.reporter.say(f"{self._broken_rows[0]}: skipped {rows} of broken encoding, from here on")


def read_words(folder: str, options: InputOptions) -> Iterator[str]:
    source = SourceFolder(folder, options)
    yield from (entry.surface for _, _, entry in source.word_entries())
    source.report_broken_rows()
