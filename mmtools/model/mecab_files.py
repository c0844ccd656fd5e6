"""The files of a compiled MeCab dictionary, mapped, with their headers checked."""

import os

from mmtools.errors import Error, file_error
from mmtools.kernel.core.system import MappedFile
from mmtools.lean import NamedTuple

DIC_MAGIC = 0xEF718F77  # a .dic file starts with this XOR its size
DIC_VERSION = 102
HEADER_BYTES = 72  # ten numbers, and the name of the charset
TOKEN_BYTES = 16
CODECS = {
    "utf8": "utf-8",
    "eucjp": "euc_jp",
    "euc": "euc_jp",
    "shiftjis": "cp932",
    "sjis": "cp932",
    "cp932": "cp932",
}
MOST_CATEGORIES = 18
CLASS_COUNT = 0xFFFF  # char.bin lacks U+FFFF
# The shift and the mask of each field of a character's class.
CLASS_FIELDS = {"category": (18, 255), "length": (26, 15), "groups": (30, 1), "invokes": (31, 1)}


class Dic(NamedTuple):
    """A .dic file."""

    path: str
    kind: int  # 0 for a system's words, 1 for a user's, 2 for unknown ones
    entry_count: int
    right_ids: int
    left_ids: int
    charset: str  # as the file spells it
    codec: str
    units: memoryview
    tokens: memoryview
    features: memoryview


def damaged_file(path: str, cause: str = "the file is cut short or damaged") -> Error:
    """The error for a file that fails a check."""
    return Error(f"{path}: {cause}; install the dictionary again")


def is_compiled_folder(path: str) -> bool:
    """Has it one of the .dic files?"""
    return any(os.path.exists(os.path.join(path, name)) for name in ("sys.dic", "unk.dic"))


def class_field(packed: int, name: str) -> int:
    """One field of a character's class. The bits below the fields are the categories that it is in."""
    shift, mask = CLASS_FIELDS[name]
    return packed >> shift & mask


def _mapped(path: str, least_bytes: int) -> memoryview:
    try:
        with open(path, "rb") as file:
            size = os.fstat(file.fileno()).st_size
            if size < least_bytes:
                raise damaged_file(path, "the file is cut short")
            return memoryview(MappedFile(file.fileno(), size))
    except OSError as error:
        raise file_error(path, error) from None


def open_dic(path: str) -> Dic:
    """Only its header is read."""
    data = _mapped(path, HEADER_BYTES)
    magic, version, kind, count, right_ids, left_ids, *sizes = data[:36].cast("I")
    size = HEADER_BYTES + sum(sizes)
    if magic ^ DIC_MAGIC != size or sizes[0] % 8 or sizes[1] % TOKEN_BYTES:
        raise damaged_file(path, "not a compiled MeCab dictionary")
    if version != DIC_VERSION:
        raise Error(
            f"{path}: the dictionary has version {version}, not {DIC_VERSION}; build from its sources"
        )
    if size != len(data):
        raise damaged_file(path, f"the file is cut short or padded: {len(data):,} bytes in place of {size:,}")
    charset = bytes(data[40:HEADER_BYTES]).partition(b"\0")[0].decode("latin-1")
    codec = CODECS.get(charset.lower().replace("-", "").replace("_", ""))
    if codec is None:
        raise Error(f"{path}: the dictionary is not in UTF-8, EUC-JP or Shift_JIS; build from its sources")
    tokens_at, features_at = HEADER_BYTES + sizes[0], size - sizes[2]
    parts = data[HEADER_BYTES:tokens_at], data[tokens_at:features_at], data[features_at:]
    return Dic(path, kind, count, right_ids, left_ids, charset, codec, *parts)


def open_matrix(folder: str) -> memoryview:
    """How many right ids and how many left ids there are, and then the costs."""
    path = os.path.join(folder, "matrix.bin")
    data = _mapped(path, 6)
    right_ids, left_ids = data[:4].cast("H")
    if len(data) != 4 + 2 * right_ids * left_ids:
        raise damaged_file(path)
    return data


def open_classes(folder: str) -> tuple[list[bytes], memoryview]:
    """The names of the categories, and the class of each character."""
    path = os.path.join(folder, "char.bin")
    data = _mapped(path, 4)
    count = int.from_bytes(data[:4], "little")
    if not 0 < count <= MOST_CATEGORIES or len(data) != 4 + 32 * count + 4 * CLASS_COUNT:
        raise damaged_file(path)
    classes = data[4 + 32 * count :]
    if any(class_field(packed, "category") >= count for packed in set(classes.cast("I"))):
        raise damaged_file(path, "a character has no category")
    return [bytes(data[4 + 32 * k :][:32]).partition(b"\0")[0] for k in range(count)], classes


def is_compiled_dictionary(path: str) -> bool:
    """Does the file start with the magic number of a .dic, which depends on its size?"""
    if not (os.path.isfile(path) and os.access(path, os.R_OK)):
        return False
    with open(path, "rb") as file:
        return int.from_bytes(file.read(4), "little") ^ DIC_MAGIC == os.path.getsize(path)
