"""Reads a MeCab source dictionary: a folder of CSV files and definitions."""

import functools
import os
import re
from array import array
from collections.abc import Iterable

from mmtools.errors import Error
from mmtools.model.mecab.context_ids import ContextIds
from mmtools.model.mecab.entries import (
    MecabDictionary,
    MecabEntry,
    matrix_size,
    packed_class,
    read_bytes,
)
from mmtools.model.mecab.source_folder import NO_ID, SourceFolder, as_16_bits
from mmtools.model.mecab_files import MOST_CATEGORIES, class_field
from mmtools.streams.encodings import InputOptions

CODE_RANGE = re.compile(r"0x([0-9a-fA-F]{1,6})(?:\.\.0x([0-9a-fA-F]{1,6}))?")
CATEGORY = re.compile("[01] [01] (1[0-5]|[0-9])")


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
                costs[right + right_ids * left] = cost if -0x8000 <= cost < 0x8000 else as_16_bits(cost)
    except Error:
        raise
    except (ValueError, OverflowError):
        expected = "two sizes of at most 32,767" if number == 1 else "two context ids and a cost"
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
            len(fields) >= 4
            and CATEGORY.fullmatch(" ".join(fields[1:4]))
            and len(categories) < MOST_CATEGORIES
        ):
            invokes, groups, length = map(int, fields[1:4])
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


def _checked(
    source: SourceFolder, rows: Iterable[tuple[str, int, MecabEntry]], matrix: bytes
) -> list[MecabEntry]:
    right_ids, left_ids = matrix_size(matrix)
    entries, context_ids = [], functools.cache(lambda: ContextIds(source))
    for path, number, entry in rows:
        if entry.left_id == NO_ID:
            entry = context_ids().complete(entry, f"{path}:{number}")
        if not (0 <= entry.left_id < left_ids and 0 <= entry.right_id < right_ids):
            cause = f"a context id is outside the matrix of {right_ids} by {left_ids}"
            raise Error(f"{path}:{number}: {cause}; fix the row")
        entries.append(entry)
    return entries


def read_source(folder: str, options: InputOptions, whole: bool) -> MecabDictionary:
    """Only the entries, unless `whole`."""
    source = SourceFolder(folder, options)
    if whole:
        matrix = _read_matrix(source)
        categories, classes = _read_classes(source)
        unknown = _checked(source, source.entries("unk.def"), matrix)
        entries = _checked(source, source.word_entries(), matrix)
        dictionary = MecabDictionary(entries, matrix, categories, classes, unknown)
        dictionary.check_categories(os.path.join(folder, "unk.def"))
    else:
        source.csv_names.sort()
        dictionary = MecabDictionary([entry for _, _, entry in source.word_entries()])
    source.report_broken_rows()
    return dictionary
