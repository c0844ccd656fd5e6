"""A MeCab dictionary in memory, whether it was read from its sources or compiled."""

import struct
from collections.abc import Sequence
from typing import NamedTuple

from mmtools.errors import Error, file_error

DIC_MAGIC = 0xEF718F77  # a .dic file starts with this XOR its size
MOST_CATEGORIES = 18
COST_FACTOR = 800  # a cost is this many times a negative natural logarithm


CLASS_FIELDS = {
    "category": (18, 255),
    "length": (26, 15),
    "groups": (30, 1),
    "invokes": (31, 1),
}  # shift, mask


def class_field(packed: int, name: str) -> int:
    """One field of a character's class. The bits below the fields are the categories that it is in."""
    shift, mask = CLASS_FIELDS[name]
    return packed >> shift & mask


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
