"""Warnings about input that is read, but perhaps not as it was meant."""

from mmtools.formats.registry import FORMATS
from mmtools.lean import Iterator
from mmtools.report import Reporter
from mmtools.streams.compression import without_suffix
from mmtools.streams.lines import Lines


def hint_at_format(head: Lines, reporter: Reporter) -> None:
    """For a file that is read as text because nothing said otherwise."""
    first, *rest = head.data[:2000].lstrip().split(b"\n")[:4]
    if first.startswith(b"{") and FORMATS["jsonl"].module.first_record(head):
        reporter.say(
            f"{head.name}: this looks like JSONL, and is read as plain text; add -I jsonl, or -I text"
        )
        return
    is_header = first.isascii() and b"," in first and b" " not in first
    has_rows = any(rest) and all(row.count(b",") >= first.count(b",") for row in rest if row)
    if without_suffix(head.name.lower()).endswith(".csv") or (is_header and has_rows):
        reporter.say(
            f"{head.name}: this looks like CSV, and is read as plain text; add -I csv and --field, or -I text"
        )


def warning_of_surrogates(blocks: Iterator[Lines], reporter: Reporter) -> Iterator[Lines]:
    """The same blocks, with a warning at the first that JSON alone can spell."""
    for block in blocks:
        is_found = FORMATS["jsonl"].module.has_lone_surrogate(block.data)
        if is_found:
            reporter.say(f"{block.name}: lone surrogates are written as U+FFFD; -O jsonl keeps them")
        yield block
        if is_found:
            break
    yield from blocks
