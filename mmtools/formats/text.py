"""Plain text: a sentence on each line, or in one TAB-separated column of it."""

from mmtools.errors import UsageError
from mmtools.formats.layout import Layout
from mmtools.kernel.formats.base import Reader, Writer
from mmtools.kernel.formats.read_text import TextReader
from mmtools.kernel.formats.write_text import TextWriter
from mmtools.streams.encodings import to_bytes
from mmtools.streams.lines import Lines


def recognises(_head: Lines, _layout: Layout) -> bool:
    """Text is what no other format claims."""
    return False


def reader(layout: Layout) -> Reader:
    """A corpus keeps its spaces, and may stand beside JSONL whose field is named."""
    has_words = layout.has_words and not layout.is_corpus
    if layout.field is None or (layout.is_corpus and not layout.field.isdecimal()):
        return TextReader(has_words)
    if not (layout.field.isascii() and layout.field.isdigit() and 0 < int(layout.field) < 1 << 31):
        raise UsageError(
            f"for text, --field is a column's number, from 1; for {layout.field!r} add -I jsonl or -I csv"
        )
    return TextReader(has_words, int(layout.field))


def writer(layout: Layout, csv_delimiter: int = 0) -> Writer:
    """Words with a delimiter between them, or a sentence a line."""
    delimiter = to_bytes(layout.delimiter)
    boundary = b"  " if layout.double_spaces and delimiter == b" " else delimiter
    prefix = to_bytes(f"{layout.file_name}\t") if layout.file_name else b""
    if layout.has_sentences:
        from mmtools.kernel.formats.write_sentences import SentenceWriter

        return SentenceWriter(prefix, csv_delimiter)
    return TextWriter(delimiter, boundary, layout.shows_tags, prefix, csv_delimiter)
