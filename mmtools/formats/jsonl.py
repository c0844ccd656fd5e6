"""JSON Lines: a record on each line, to which we add fields."""

from mmtools.errors import UsageError
from mmtools.formats.layout import OUR_FIELDS, Layout
from mmtools.kernel.formats.base import Reader, Writer
from mmtools.streams.encodings import to_bytes, to_text
from mmtools.streams.lines import Lines


def recognises(head: Lines, layout: Layout) -> bool:
    """Is the first line that is not blank a record with an array of tokens?"""
    data = head.data.lstrip()
    if not data.startswith(b"{"):
        return False
    import json

    try:  # unlike orjson, json takes NaN and lone surrogates
        record = json.loads(to_text(data.partition(b"\n")[0]), parse_int=float)
    except (ValueError, RecursionError):
        return False
    return isinstance(record.get(layout.prefix + "tokens"), list)


def reader(layout: Layout) -> Reader:
    """Reads a record's text, or the words that an earlier run left in it."""
    from mmtools.kernel.formats.read_jsonl import JsonlReader

    names = layout.field_names()
    to_jsonl = layout.output_format == "jsonl"
    if names[0] in names[1:] and not layout.is_corpus:
        raise UsageError(f"--field {names[0]} is one of the fields that we write; rename ours with --prefix")
    written = [False, *(to_jsonl and name in ("tokens", "offsets", *layout.labels) for name in OUR_FIELDS)]
    # As a TAB, a newline is white space that no entry spans. Text output would show a TAB.
    newline = ord("\t" if to_jsonl else " ")
    return JsonlReader(
        [to_bytes(name) for name in names], written, layout.has_words, newline, layout.is_corpus
    )


def writer(layout: Layout) -> Writer:
    """Adds our fields to each record, or makes one."""
    import orjson

    from mmtools.kernel.formats.write_jsonl import JsonlWriter

    return JsonlWriter([orjson.dumps(name) for name in layout.field_names()])
