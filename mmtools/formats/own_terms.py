"""Finds the records that have a field `terms` of their own, which --lemmas and --readings leave alone."""

from collections.abc import Iterator

from mmtools.formats.jsonl import record_in
from mmtools.streams.lines import Lines


def _has_own_terms(line: bytes, prefix: str) -> bool:
    """Ours follow the tokens and their offsets, and are as many."""
    record = record_in(line) or {}
    names = [prefix + name for name in ("tokens", "offsets", "terms")]
    if names[-1] not in record:
        return False
    arrays = [record[name] for name in record if name in names and isinstance(record[name], list)]
    return len(arrays) < len(names) or len(set(map(len, arrays))) > 1 or arrays[0] is record[names[-1]]


def runs_of(lines: Lines, prefix: str) -> Iterator[tuple[Lines, bool]]:
    """The lines in runs, each with whether its records have terms of their own."""
    size, has_own = 0, False
    for line in lines.data.split(b"\n")[:-1]:
        if (b'terms"' in line and _has_own_terms(line, prefix)) != has_own:
            if size:
                run, lines = lines.split_at(size)
                yield run, has_own
            size, has_own = 0, not has_own
        size += len(line) + 1
    yield lines, has_own
