"""A MeCab dictionary in memory, whether it was read from its sources or compiled."""

import struct
from collections.abc import Sequence
from typing import NamedTuple

from mmtools.errors import Error, file_error
from mmtools.model.mecab_files import CLASS_FIELDS

COST_FACTOR = 800  # a cost is this many times a negative natural logarithm


def packed_class(**fields: int) -> int:
    """A character's class with these fields, in no category yet."""
    return sum(value << CLASS_FIELDS[name][0] for name, value in fields.items())


class MecabEntry(NamedTuple):
    """A row of a dictionary's CSV files or of unk.def."""

    surface: str  # for an unknown word, its category
    left_id: int
    right_id: int
    cost: int
    features: str


class MecabDictionary(NamedTuple):
    """All but the entries is empty where only the words were asked for."""

    entries: list[MecabEntry]
    matrix: bytes = b""  # as matrix.bin
    categories: Sequence[str] = ()
    classes: bytes = b""  # for each character of the BMP, 32 bits as in char.bin
    unknown: Sequence[MecabEntry] = ()
    pos_ids: Sequence[int] = ()  # for each left id
    mecab_ids: Sequence[int] = ()  # once they are renumbered: what each left id was, and then each right id

    def check_categories(self, path: str) -> None:
        """Raise an error unless each category has an entry for unknown words."""
        if missing := set(self.categories) - {entry.surface for entry in self.unknown}:
            raise Error(f"{path}: no entry for the category {min(missing)}; add one")


def matrix_size(matrix: bytes) -> tuple[int, int]:
    """How many right ids, and how many left ids."""
    return struct.unpack_from("<HH", matrix)


def read_bytes(path: str) -> bytes:
    """A whole file."""
    try:
        with open(path, "rb") as file:
            return file.read()
    except OSError as error:
        raise file_error(path, error) from None
