"""The model file's envelope: a header, a table of named sections, and their checksums."""

import os

from mmtools.errors import Error, file_error
from mmtools.kernel.core.scan import checksum
from mmtools.kernel.core.system import MappedFile
from mmtools.lean import Iterator, Mapping

MAGIC = b"\x89MMT\r\n\x1a\n"
FORMAT_VERSION = 4
HEADER_BYTES = 32  # magic 8, version 4, sections 4, size of the file 8, checksum of the table 8
NAME_BYTES = 32
ROW_BYTES = NAME_BYTES + 24  # name; offset, size and checksum, 8 each
ALIGNMENT = 64

Section = bytes | memoryview


def damaged(name: str, cause: str) -> Error:
    """The error for a model that fails a check."""
    return Error(f"{name}: the model is damaged: {cause}; build or copy it again")


def pack(sections: Mapping[str, Section]) -> Iterator[Section]:
    """The pieces of a model file, in order."""
    import struct  # reading does without it, to start sooner

    offset = HEADER_BYTES + ROW_BYTES * len(sections)
    table, body = b"", list[Section]()
    for name, data in sorted(sections.items()):
        padding = -offset % ALIGNMENT
        table += struct.pack("<32sQQQ", name.encode(), offset + padding, len(data), checksum(data))
        body += [bytes(padding), data]
        offset += padding + len(data)
    yield struct.pack("<8sIIQQ", MAGIC, FORMAT_VERSION, len(sections), offset, checksum(table)) + table
    yield from body


def is_model_file(path: str) -> bool:
    """Also one whose first bytes are damaged, so that it is not read as a lexicon."""
    if not os.path.isfile(path):
        return False
    try:
        with open(path, "rb") as file:
            head = file.read(HEADER_BYTES + ROW_BYTES)
    except OSError as error:
        raise file_error(path, error) from None
    likeness = sum(a == b for a, b in zip(head, MAGIC, strict=False))
    return path.endswith(".mm") or likeness >= 6 or (bool(head) and MAGIC.startswith(head))


class MappedSections(Mapping[str, Section]):
    """Each section is checked when it is first asked for, so one that is not used is never read.

    A bundled model is trusted as the code beside it is. Checking it would read it all at every start.
    """

    def __init__(self, path: str, is_trusted: bool = False) -> None:
        self._path, self.is_trusted = path, is_trusted
        self._checked: set[str] = set()
        try:
            with open(path, "rb") as file:
                size = os.fstat(file.fileno()).st_size
                self._check_header(file.read(HEADER_BYTES), size)
                self._data = memoryview(MappedFile(file.fileno(), size))
        except OSError as error:
            raise file_error(path, error) from None
        self.version, count = self._data[8:16].cast("I")
        size, table_sum = self._data[16:HEADER_BYTES].cast("Q")
        table = self._data[HEADER_BYTES : HEADER_BYTES + count * ROW_BYTES]
        if len(table) != count * ROW_BYTES or checksum(table) != table_sum:
            raise damaged(path, "its table of sections fails its checksum")
        rows = [table[start : start + ROW_BYTES] for start in range(0, len(table), ROW_BYTES)]
        self._rows = {
            bytes(row[:NAME_BYTES]).rstrip(b"\0").decode("latin-1"): row[NAME_BYTES:].cast("Q")
            for row in rows
        }
        end = HEADER_BYTES + len(table)
        for offset, length, _ in self._rows.values():
            if offset != end + -end % ALIGNMENT or offset + length > size or any(self._data[end:offset]):
                raise damaged(path, "a section is out of place")
            end = offset + length

    def _check_header(self, header: bytes, file_size: int) -> None:
        if not MAGIC.startswith(header[: len(MAGIC)]):
            raise Error(f"{self._path}: not a model file, or a damaged one; build it with mm-build-dict")
        if len(header) < HEADER_BYTES:
            raise damaged(self._path, "it is cut short")
        version, size = memoryview(header).cast("I")[2], memoryview(header).cast("Q")[2]
        if version > FORMAT_VERSION:
            cause = f"the model has format version {version}, newer than this release's {FORMAT_VERSION}"
            raise Error(f"{self._path}: {cause}; upgrade mmtools")
        if version < 1 or size < file_size:
            raise damaged(self._path, "its header does not describe it")
        if size > file_size:
            raise damaged(self._path, f"it is cut short, at {file_size:,} of {size:,} bytes")

    def __getitem__(self, name: str) -> Section:
        offset, length, expected = self._rows[name]
        data = self._data[offset : offset + length]
        if not self.is_trusted and name not in self._checked and checksum(data) != expected:
            raise damaged(self._path, f"the section {name!r} fails its checksum")
        self._checked.add(name)
        return data

    def __contains__(self, name: object) -> bool:
        return name in self._rows

    def __iter__(self) -> Iterator[str]:
        return iter(self._rows)

    def __len__(self) -> int:
        return len(self._rows)

    def check_all(self) -> None:
        """Raise an error if any section fails its checksum."""
        for name in self:
            self[name]
