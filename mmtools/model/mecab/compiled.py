"""Reads a compiled MeCab dictionary: sys.dic, unk.dic, matrix.bin and char.bin."""

import os
import struct
from collections.abc import Iterable, Iterator

from mmtools.model.lexicon import MAX_ENTRY
from mmtools.model.mecab.entries import MecabDictionary, MecabEntry, matrix_size
from mmtools.model.mecab_files import damaged_file, open_classes, open_dic, open_matrix
from mmtools.report import counted
from mmtools.streams.encodings import InputOptions

TOKEN = struct.Struct("<HHHhI4x")  # left id, right id, pos id, cost, place of the features


def _keys(trie: memoryview) -> Iterator[tuple[bytes, int]]:
    """Each key of a Darts double array, with its value. A unit's check is its parent's base, and a
    key ends in the unit at that base itself."""
    units = trie.cast("i")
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
    dic = open_dic(path)
    data, codec = bytes(dic.features), dic.codec
    entries, broken = [], 0
    try:
        tokens = list(TOKEN.iter_unpack(dic.tokens))
        for key, value in sorted(_keys(dic.units), key=lambda pair: pair[1]):
            for index in range(value >> 8, (value >> 8) + (value & 255)):
                left_id, right_id, _, cost, place = tokens[index]
                features = data[place : data.index(0, place)]
                try:
                    entries.append(
                        MecabEntry(key.decode(codec), left_id, right_id, cost, features.decode(codec))
                    )
                except UnicodeDecodeError:
                    broken += 1
    except (LookupError, ValueError, TypeError, struct.error):
        raise damaged_file(path, "its index points outside the file") from None
    if broken:
        options.reporter.say(f"{path}: skipped {counted(broken, 'entry', 'entries')} of broken encoding")
    return [e for e in entries if 0 < len(e.surface) <= MAX_ENTRY and "\n" not in e.surface + e.features]


def _pos_ids(paths: Iterable[str], left_ids: int) -> list[int]:
    """The pos id for each left id, if that settles it, as it does in the usual dictionaries."""
    pairs = {(token[0], token[2]) for path in paths for token in TOKEN.iter_unpack(open_dic(path).tokens)}
    by_left_id = dict(pairs)
    return (
        [by_left_id.get(left_id, 0) for left_id in range(left_ids)] if len(by_left_id) == len(pairs) else []
    )


def read_compiled(folder: str, options: InputOptions, whole: bool) -> MecabDictionary:
    """Only the entries, unless `whole`."""
    system, unknown = (os.path.join(folder, name) for name in ("sys.dic", "unk.dic"))
    if not whole:
        return MecabDictionary(read_dic(system, options))
    matrix, (names, classes) = bytes(open_matrix(folder)), open_classes(folder)
    right_ids, left_ids = matrix_size(matrix)
    unknown_entries, entries = read_dic(unknown, options), read_dic(system, options)
    for path, some in ((unknown, unknown_entries), (system, entries)):
        if any(entry.left_id >= left_ids or entry.right_id >= right_ids for entry in some):
            raise damaged_file(path, f"a context id is outside the matrix of {right_ids} by {left_ids}")
    categories, all_classes = [name.decode("latin-1") for name in names], b"".join([classes, classes[:4]])
    dictionary = MecabDictionary(entries, matrix, categories, all_classes, unknown_entries)
    dictionary.check_categories(unknown)
    return dictionary._replace(pos_ids=_pos_ids([system, unknown], left_ids))
