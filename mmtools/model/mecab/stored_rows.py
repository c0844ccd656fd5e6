"""Lays out a dictionary's features as the rows that kernel/core/rows.pxd draws."""

import itertools
import struct
from array import array
from collections.abc import Sequence

from mmtools.tagsets import NO_FIELD, TagsetKind

TAG = struct.Struct("<BB126s")
ROW_HEAD = struct.Struct("<HBBB")
PADDING = 128  # the kernel copies whole vectors
ESCAPED_IN_JSON = set(b'"\\\xed') | set(range(32))


def _size(field: bytes) -> int:
    return 0 if field == b"*" else len(field)


def stored_rows(features: Sequence[bytes], kind: TagsetKind) -> dict[str, bytes]:
    """The sections that take the place of plain features. There are none if these do not fit the layout."""
    shared = min(kind.lemma_field, kind.reading_field)
    has_lemma = kind.lemma_field != NO_FIELD
    if kind.reading_field != shared + has_lemma:
        return {}
    tags, rows = dict[bytes, int](), list[bytes]()
    try:
        for text in features:
            rest = text.split(b",", shared)[shared]
            first, second, *_ = *rest.split(b",", 2), b""
            tag = tags.setdefault(text[: len(text) - len(rest)], len(tags))
            if has_lemma:
                rows.append(
                    ROW_HEAD.pack(tag, _size(first), min(len(first) + 1, len(rest)), _size(second)) + rest
                )
            else:
                rows.append(ROW_HEAD.pack(tag, 0, 0, _size(first)) + rest)
    except (IndexError, struct.error):
        return {}
    is_too_long = max(map(len, tags)) > TAG.size - 2 or max(map(len, rows)) > ROW_HEAD.size + 255
    if is_too_long or not ESCAPED_IN_JSON.isdisjoint(b"".join(tags)):
        return {}
    return {
        "lattice.tags": b"".join(TAG.pack(len(tag), tag.index(b","), tag) for tag in tags),
        "lattice.feature-offsets": array("I", itertools.accumulate(map(len, rows), initial=0)).tobytes(),
        "lattice.features": b"".join(rows) + bytes(PADDING),
    }
