"""Finds the context ids of an entry that leaves them empty, from rewrite.def as MeCab does."""

import re
from collections.abc import Iterator

from mmtools.errors import Error
from mmtools.model.mecab.entries import MecabEntry
from mmtools.model.mecab.source_folder import SourceFolder
from mmtools.streams.csv_line import csv_fields

SIDES = ("left", "right")


def _matches(pattern: str, field: str) -> bool:
    is_choice = pattern[:1] == "(" and pattern[-1:] == ")"
    return pattern[:1] == "*" or pattern == field or (is_choice and field in pattern[1:-1].split("|"))


class ContextIds:
    """A section of rewrite.def turns features into a context, and left-id.def or right-id.def numbers it."""

    def __init__(self, source: SourceFolder) -> None:
        self._rules: dict[str, list[list[list[str]]]] = {}
        section = ""
        for _, _, line in source.lines("rewrite.def"):
            if line.startswith("["):
                section = line.strip()
            elif line[0] != "#" and len(halves := line.split(None, 1)) == 2:
                self._rules.setdefault(section, []).append([csv_fields(half.strip()) for half in halves])
        self._ids = {side: dict(self._numbered(source, f"{side}-id.def")) for side in SIDES}

    @staticmethod
    def _numbered(source: SourceFolder, name: str) -> Iterator[tuple[tuple[str, ...], int]]:
        for path, number, line in source.lines(name):
            if (match := re.fullmatch(r"([0-9]{1,9})\s+(.*)", line.strip())) is None:
                raise Error(f"{path}:{number}: expected an id and a context; fix the line")
            yield tuple(csv_fields(match[2])), int(match[1])

    def _id(self, side: str, fields: list[str]) -> int | None:
        def field_named(match: re.Match[str]) -> str:
            return "".join(fields[int(match[1]) - 1 :][:1])

        for patterns, outputs in self._rules.get(f"[{side} rewrite]", []):
            if len(patterns) <= len(fields) and all(map(_matches, patterns, fields)):
                context = tuple(re.sub(r"\$([0-9]{1,3})", field_named, output) for output in outputs)
                return self._ids[side].get(context)
        return None

    def complete(self, entry: MecabEntry, where: str) -> MecabEntry:
        """The entry with the ids that its features lead to."""
        left_id, right_id = (self._id(side, csv_fields(entry.features)) for side in SIDES)
        if left_id is None or right_id is None:
            cause = "rewrite.def leads to no context id for these features"
            raise Error(f"{where}: {cause}; spell them as the dictionary's other rows do, or give the ids")
        return entry._replace(left_id=left_id, right_id=right_id)
