"""What the text sources other than lexicons have in common.

Each starts with the line `# mmtools KIND VERSION`, and has TAB-separated rows.
"""

import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from mmtools.errors import Error
from mmtools.streams.encodings import lines_to_bytes

LATER_VERSIONS = {"ngram weights": 2}  # the other kinds are at version 1
HEADER = re.compile(r"# mmtools ([a-z -]+) ([0-9]{1,9})\s*")


def header(kind: str) -> str:
    """The first line of a source of this kind."""
    return f"# mmtools {kind} {LATER_VERSIONS.get(kind, 1)}"


class Row(NamedTuple):
    """The fields of a line, with its place."""

    where: str
    fields: list[str]

    def error(self, message: str) -> Error:
        """An error that names this place."""
        return Error(f"{self.where}: {message}")


def rows_to_bytes(rows: Iterable[Row]) -> bytes:
    """Rows as a section of a model."""
    return lines_to_bytes("\t".join(row.fields) for row in rows)


class TextSource(NamedTuple):
    """The lines of a file that mm-build-dict is given."""

    name: str
    lines: list[str]

    def kind(self) -> str | None:
        """None for a lexicon."""
        match = HEADER.fullmatch(self.lines[0]) if self.lines else None
        if match and self.version() > (newest := LATER_VERSIONS.get(match[1], 1)):
            cause = f"the {match[1]} have format version {match[2]}, newer than this release's {newest}"
            raise Error(f"{self.name}:1: {cause}; upgrade mmtools")
        return match[1] if match else None

    def version(self) -> int:
        """The number in its first line."""
        return int(self.lines[0].split()[-1])

    def credits(self) -> list[str]:
        """What its `# credit:` lines say."""
        return [
            line.removeprefix("# credit: ").strip() for line in self.lines if line.startswith("# credit: ")
        ]

    def rows(self) -> Iterator[Row]:
        """All but the comments and the empty lines."""
        for number, line in enumerate(self.lines, 1):
            if line.strip() and not line.startswith("# ") and line != "#":
                yield Row(f"{self.name}:{number}", line.rstrip("\t").split("\t"))
