"""Writes a MeCab source dictionary, in UTF-8."""

import itertools
from collections.abc import Iterable, Iterator

from mmtools.model.mecab.entries import (
    COST_FACTOR,
    MecabDictionary,
    MecabEntry,
    matrix_size,
    packed_class,
)
from mmtools.model.mecab_files import class_field

FILE_NAMES = ("words.csv", "unk.def", "matrix.def", "char.def", "dicrc")


def _entry_lines(entries: Iterable[MecabEntry]) -> Iterator[str]:
    for surface, left_id, right_id, cost, features in entries:
        if any(character in surface for character in '", '):
            surface = '"' + surface.replace('"', '""') + '"'
        yield f"{surface},{left_id},{right_id},{cost},{features}"


def _matrix_lines(matrix: bytes) -> Iterator[str]:
    right_ids, left_ids = matrix_size(matrix)
    costs = memoryview(matrix).cast("h")[2:]
    yield f"{right_ids} {left_ids}"
    for right in range(right_ids):
        yield "\n".join([f"{right} {left} {cost}" for left, cost in enumerate(costs[right::right_ids])])


def _class_lines(dictionary: MecabDictionary) -> Iterator[str]:
    classes, names = memoryview(dictionary.classes).cast("I")[:0xFFFF], dictionary.categories
    examples = {class_field(packed, "category"): packed for packed in classes}
    for number, name in enumerate(names):
        packed = examples.get(number, packed_class(groups=1))
        yield " ".join([name, *(str(class_field(packed, f)) for f in ("invokes", "groups", "length"))])
    first = 0
    for packed, run in itertools.groupby(classes):
        end, own = first + len(list(run)), class_field(packed, "category")
        others = [name for number, name in enumerate(names) if packed >> number & 1 and number != own]
        yield " ".join([f"0x{first:04X}..0x{end - 1:04X}", names[own], *others])
        first = end


def _settings(dictionary: MecabDictionary) -> Iterator[str]:
    yield f"cost-factor = {COST_FACTOR}"
    yield "bos-feature = BOS/EOS" + ",*" * dictionary.unknown[0].features.count(",")
    yield "config-charset = UTF-8"


def source_files(dictionary: MecabDictionary) -> Iterator[tuple[str, Iterator[str]]]:
    """The name and the lines of each file."""
    contents = (
        _entry_lines(dictionary.entries),
        _entry_lines(dictionary.unknown),
        _matrix_lines(dictionary.matrix),
        _class_lines(dictionary),
        _settings(dictionary),
    )
    return zip(FILE_NAMES, contents, strict=True)
