"""Warnings about input that is read, but perhaps not as it was meant."""

from mmtools.formats.layout import Layout
from mmtools.formats.registry import FORMATS
from mmtools.lean import Iterator
from mmtools.report import Reporter
from mmtools.streams.compression import without_suffix
from mmtools.streams.lines import Lines


def _is_like_csv(rows: list[bytes], has_words: bool) -> bool:
    """Words have spaces round their commas, so there any header shows; in raw text only one in ASCII."""
    first, *rest = rows[:4]
    if b" " in first or not (has_words or first.isascii()) or not any(rest):
        return False
    return any(
        mark in first and all(row.count(mark) >= first.count(mark) for row in rest if row)
        for mark in (b",", b";")
    )


def _format_of_text(head: Lines, layout: Layout) -> tuple[str, str] | None:
    """What the first lines look like, and the options that read them so."""
    rows = head.data[:20_000].lstrip().replace(b"\r", b"").split(b"\n")
    if layout.field and (b"\t" in rows[0] or not layout.field.isdecimal()):
        return None
    if rows[0].startswith(b"{") and FORMATS["jsonl"].module.first_record(head):
        return "JSONL", "-I jsonl"
    first = next((row for row in rows if not row.startswith(b"#") and row != b"EOS"), b"")
    if first.count(b"\t") == 9 and first.startswith((b"1\t", b"1-")):
        return "CoNLL-U", "-I conllu"
    if b"\t" in first and b"EOS" in rows:
        return "MeCab's output", "-I mecab"
    if without_suffix(head.name.lower()).endswith(".csv") or _is_like_csv(rows, layout.has_words):
        return "CSV", "-I csv" + " and --field" * (not layout.field)
    tokens = rows[0].split()
    may_be_tagged = (
        layout.has_words and not layout.is_corpus and tokens and all(b"/" in token for token in tokens)
    )
    return (
        ("words with tags", "-I tagged")
        if may_be_tagged and FORMATS["tagged"].module.recognises(head, layout)
        else None
    )


def hint_at_format(head: Lines, layout: Layout, reporter: Reporter) -> None:
    """For a file that is read as text because nothing said otherwise."""
    if found := _format_of_text(head, layout):
        reporter.say(
            f"{head.name}: this looks like {found[0]}, and is read as plain text; add {found[1]}, or -I text"
        )
    elif layout.is_corpus and layout.field and not layout.field.isdecimal():
        cause = f'--field does nothing in plain text, and no header here has "{layout.field}"'
        reporter.say(f"{head.name}: {cause}; check the name, and add -I csv or -I jsonl")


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
