"""JSON Lines: a record on each line, to which we add fields."""

from mmtools.errors import UsageError
from mmtools.formats.fields import field_names, written_fields
from mmtools.formats.layout import Layout
from mmtools.kernel.formats.base import Reader, Writer
from mmtools.lean import Any
from mmtools.streams.encodings import to_bytes, to_text
from mmtools.streams.lines import Lines


def first_record(head: Lines) -> dict[str, Any] | None:
    """The first line that is not blank, if it is a JSON object."""
    data = head.data.lstrip()
    if not data.startswith(b"{"):
        return None
    import json

    try:  # unlike orjson, json takes NaN and lone surrogates
        return dict(json.loads(to_text(data.partition(b"\n")[0]), parse_int=float))
    except (ValueError, RecursionError):
        return None


def recognises(head: Lines, layout: Layout) -> bool:
    """Does the first record have an array of words?"""
    record = first_record(head) or {}
    names = [layout.prefix + "tokens", *([field_to_count(head, layout)] if layout.is_corpus else [])]
    return any(isinstance(record.get(name), list) for name in names)


def field_to_count(head: Lines, layout: Layout) -> str:
    """The array that --field names, or else the most finished of ours that the first record has."""
    record = first_record(head) or {}
    if layout.field and not isinstance(record.get(layout.field), str) and "." not in layout.field:
        return layout.field
    names = [layout.prefix + name for name in ("terms", "tokens", "keywords")]
    return next((name for name in names if isinstance(record.get(name), list)), names[1])


def has_lone_surrogate(data: bytes) -> bool:
    """Is one spelled by an escape, as JSON allows?"""
    if b"\\ud" not in data and b"\\uD" not in data:
        return False
    import re

    unpaired = re.sub(rb"(?i)\\\\|\\ud[89ab]..\\ud[c-f]..", b"", data)
    return bool(re.search(rb"(?i)\\ud[89a-f]", unpaired))


def reader(layout: Layout) -> Reader:
    """Reads a record's text, or the words that an earlier run left in it."""
    from mmtools.kernel.formats.read_jsonl import JsonlReader

    names = field_names(layout)
    to_jsonl = layout.output_format == "jsonl"
    if names[0] in names[1:] and not layout.is_corpus:
        raise UsageError(f"--field {names[0]} is one of the fields that we write; rename ours with --prefix")
    # As a TAB, a newline is white space that no entry spans. Text output would show a TAB.
    newline = ord("\t" if to_jsonl else " ")
    return JsonlReader(
        [to_bytes(name) for name in names],
        written_fields(layout),
        layout.has_words,
        newline,
        layout.is_corpus,
    )


def writer(layout: Layout) -> Writer:
    """Adds our fields to each record, or makes one."""
    import orjson

    from mmtools.kernel.formats.write_jsonl import JsonlWriter

    try:
        return JsonlWriter([orjson.dumps(name) for name in field_names(layout)], written_fields(layout))
    except orjson.JSONEncodeError:
        raise UsageError("--field or --prefix is not valid UTF-8; check the locale") from None
