"""JSON Lines: a record on each line, to which we add fields."""

from mmtools.errors import UsageError
from mmtools.formats.fields import field_names, written_fields
from mmtools.formats.layout import Layout
from mmtools.kernel.formats.base import Reader, Writer
from mmtools.lean import Any
from mmtools.streams.encodings import to_bytes, to_text
from mmtools.streams.lines import Lines

RECORDS_LOOKED_AT = 200


def _first_lines(head: Lines) -> list[bytes]:
    return [line for line in head.data.lstrip().split(b"\n", RECORDS_LOOKED_AT)[:-1] if line.strip()]


def record_in(line: bytes) -> dict[str, Any] | None:
    """None unless the line is a JSON object."""
    if not line.lstrip().startswith(b"{"):
        return None
    import json

    try:  # unlike orjson, json takes NaN and lone surrogates
        return dict(json.loads(to_text(line), parse_int=float))
    except (ValueError, RecursionError):
        return None


def first_record(head: Lines) -> dict[str, Any] | None:
    """The first line that is not blank, if it is a JSON object."""
    return record_in(head.data.lstrip().partition(b"\n")[0])


def _first_with_words(head: Lines, layout: Layout) -> dict[str, Any]:
    """Lines that --keep-bad passed on may stand before it."""
    names = [layout.prefix + "tokens"]
    if layout.is_corpus:
        names += [layout.prefix + "terms", layout.prefix + "keywords", layout.field or ""]
    lines = _first_lines(head) if b"{" in head.data else []
    for number, record in enumerate(map(record_in, lines)):
        if record and any(isinstance(record.get(name), list) for name in names):
            is_usual = number == 0 or 2 * sum(line.lstrip().startswith(b"{") for line in lines) >= len(lines)
            return record if is_usual else {}
    return {}


def recognises(head: Lines, layout: Layout) -> bool:
    """Does one of the first records have an array of words?"""
    return bool(_first_with_words(head, layout))


def may_yet_have_words(head: Lines, layout: Layout) -> bool:
    """Is it only a few records so far, none of which has words?"""
    is_short = head.data.count(b"\n") < RECORDS_LOOKED_AT
    return is_short and first_record(head) is not None and not recognises(head, layout)


def _has_our_terms(record: dict[str, Any], prefix: str) -> bool:
    """Ours follow the tokens, and spell them or one of their labels in another case or width."""
    import unicodedata

    def plain(words: object) -> object:
        if not isinstance(words, list):
            return None
        return [unicodedata.normalize("NFKC", str(word)).casefold().replace(" ", "") for word in words]

    terms, tokens = prefix + "terms", prefix + "tokens"
    if not record[terms] and list(record).index(terms) < list(record).index(tokens):
        return False
    sources = ("tokens", "lemmas", "readings", "marked")
    return any(plain(record[terms]) == plain(record.get(prefix + name)) for name in sources)


def field_to_count(head: Lines, layout: Layout) -> str:
    """The array that --field names, or else the most finished of ours that the first record has."""
    record = _first_with_words(head, layout) or first_record(head) or {}
    if layout.field and not isinstance(record.get(layout.field), str) and "." not in layout.field:
        return layout.field
    arrays = [
        name for name in ("terms", "tokens", "keywords") if isinstance(record.get(layout.prefix + name), list)
    ]
    if arrays[:2] == ["terms", "tokens"] and not _has_our_terms(record, layout.prefix):
        del arrays[0]
    return layout.prefix + (arrays[0] if arrays else "tokens")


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
    if names[0] in names[1:] and not layout.is_corpus:
        raise UsageError(f"--field {names[0]} is one of the fields that we write; rename ours with --prefix")
    return JsonlReader(
        [to_bytes(name) for name in names],
        written_fields(layout),
        layout.has_words,
        layout.newline,
        layout.is_corpus,
    )


def _quoted(name: str) -> bytes:
    """Importing orjson takes longer than all the rest of a start, and the usual names do without it."""
    if name.isidentifier():
        return f'"{name}"'.encode()
    import orjson

    try:
        return orjson.dumps(name)
    except orjson.JSONEncodeError:
        raise UsageError("--field or --prefix is not valid UTF-8; check the locale") from None


def writer(layout: Layout) -> Writer:
    """Adds our fields to each record, or makes one."""
    from mmtools.kernel.formats.write_jsonl import JsonlWriter

    return JsonlWriter(list(map(_quoted, field_names(layout))), written_fields(layout))
