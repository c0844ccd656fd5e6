"""Reads a compiled MeCab dictionary: sys.dic, unk.dic, matrix.bin and char.bin."""

import os
import struct
from collections.abc import Iterator

from mmtools.errors import Error
from mmtools.model.lexicon import MAX_ENTRY
from mmtools.model.mecab.entries import (
    DIC_MAGIC,
    MOST_CATEGORIES,
    MecabDictionary,
    MecabEntry,
    class_field,
    matrix_size,
    read_bytes,
)
from mmtools.report import counted
from mmtools.streams.encodings import InputOptions

# Magic, version, kind, entries, two sizes of the matrix, bytes of the trie, tokens and features, charset.
HEADER = struct.Struct("<9I4x32s")
TOKEN = struct.Struct("<HHxxhI4x")  # left id, right id, cost, place of the features
VERSION = 102
CODECS = {
    "utf8": "utf-8",
    "eucjp": "euc_jp",
    "euc": "euc_jp",
    "shiftjis": "cp932",
    "sjis": "cp932",
    "cp932": "cp932",
}
CLASS_COUNT = 0xFFFF  # char.bin lacks U+FFFF


def _damaged(path: str, cause: str) -> Error:
    return Error(f"{path}: {cause}; install the dictionary again")


def _keys(trie: bytes) -> Iterator[tuple[bytes, int]]:
    """Each key of a Darts double array, with its value. A unit's check is its parent's base, and a
    key ends in the unit at that base itself."""
    units = memoryview(trie).cast("i")
    bases, checks = units[0::2].tolist(), units[1::2].tolist()
    owners = {base: unit for unit, base in enumerate(bases) if base > 0}
    for last, base in enumerate(bases):
        if base < 0 and checks[last] == last:
            key, unit = bytearray(), owners[last]
            while unit:
                key.append(unit - checks[unit] - 1)
                unit = owners[checks[unit]]
                if len(key) > 0xFFFF:
                    raise ValueError
            yield bytes(key[::-1]), -base - 1


def read_dic(path: str, options: InputOptions) -> list[MecabEntry]:
    """The entries of one .dic file."""
    data = read_bytes(path)
    if len(data) < HEADER.size:
        raise _damaged(path, "the file is cut short")
    magic, version, _, _, _, _, trie_size, token_size, feature_size, charset = HEADER.unpack_from(data)
    size = HEADER.size + trie_size + token_size + feature_size
    if magic ^ DIC_MAGIC != size:
        raise _damaged(path, "not a compiled MeCab dictionary")
    if version != VERSION:
        raise Error(f"{path}: the dictionary has version {version}, not {VERSION}; build from its sources")
    if size != len(data):
        raise _damaged(path, f"the file is cut short or padded: {len(data):,} bytes in place of {size:,}")
    codec = CODECS.get(charset.rstrip(b"\0").decode("latin-1").lower().replace("-", "").replace("_", ""))
    if codec is None:
        raise Error(f"{path}: the dictionary is not in UTF-8, EUC-JP or Shift_JIS; build from its sources")
    tokens_at = HEADER.size + trie_size
    features_at = tokens_at + token_size
    entries, broken = [], 0
    try:
        tokens = list(TOKEN.iter_unpack(data[tokens_at:features_at]))
        for key, value in sorted(_keys(data[HEADER.size : tokens_at]), key=lambda pair: pair[1]):
            for index in range(value >> 8, (value >> 8) + (value & 255)):
                left_id, right_id, cost, place = tokens[index]
                features = data[features_at + place : data.index(0, features_at + place)]
                try:
                    entries.append(
                        MecabEntry(key.decode(codec), left_id, right_id, cost, features.decode(codec))
                    )
                except UnicodeDecodeError:
                    broken += 1
    except (LookupError, ValueError, TypeError, struct.error):
        raise _damaged(path, "its index points outside the file") from None
    if broken:
        options.reporter.say(f"{path}: skipped {counted(broken, 'entry', 'entries')} of broken encoding")
    return [e for e in entries if 0 < len(e.surface) <= MAX_ENTRY and "\n" not in e.surface + e.features]


def _read_classes(path: str) -> tuple[list[str], bytes]:
    data = read_bytes(path)
    count = int.from_bytes(data[:4], "little")
    if not 0 < count <= MOST_CATEGORIES or len(data) != 4 + 32 * count + 4 * CLASS_COUNT:
        raise _damaged(path, "the file is cut short or damaged")
    names = [data[4 + 32 * i :][:32].partition(b"\0")[0].decode("latin-1") for i in range(count)]
    classes = data[4 + 32 * count :]
    if any(class_field(packed, "category") >= count for packed in memoryview(classes).cast("I")):
        raise _damaged(path, "a character has no category")
    return names, classes + classes[:4]


def read_compiled(folder: str, options: InputOptions, whole: bool) -> MecabDictionary:
    """Only the entries, unless `whole`."""
    system, unknown, matrix_path = (
        os.path.join(folder, name) for name in ("sys.dic", "unk.dic", "matrix.bin")
    )
    if not whole:
        return MecabDictionary(read_dic(system, options))
    matrix = read_bytes(matrix_path)
    right_ids, left_ids = matrix_size(matrix.ljust(4, b"\0")[:4])
    if len(matrix) != 4 + 2 * right_ids * left_ids:
        raise _damaged(matrix_path, "the file is cut short or damaged")
    categories, classes = _read_classes(os.path.join(folder, "char.bin"))
    unknown_entries, entries = read_dic(unknown, options), read_dic(system, options)
    for path, some in ((unknown, unknown_entries), (system, entries)):
        if any(entry.left_id >= left_ids or entry.right_id >= right_ids for entry in some):
            raise _damaged(path, f"a context id is outside the matrix of {right_ids} by {left_ids}")
    dictionary = MecabDictionary(entries, matrix, categories, classes, unknown_entries)
    dictionary.check_categories(unknown)
    return dictionary
