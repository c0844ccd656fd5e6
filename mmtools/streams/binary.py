"""Files that hold text, but are no text: each gets an error that names its kind."""

from mmtools.errors import Error
from mmtools.lean import Iterator
from mmtools.streams.descriptors import peek

SAVE_AS_TEXT = "save it as CSV or as text"
SIGNATURES = {
    b"PK\x03\x04": f"a zip archive, or an Excel workbook or Word document; unpack it, or {SAVE_AS_TEXT}",
    b"\xd0\xcf\x11\xe0\xa1\xb1": f"an old Excel workbook or Word document; {SAVE_AS_TEXT}",
    b"7z\xbc\xaf\x27\x1c": "a 7-Zip archive; unpack it",
    b"Rar!\x1a\x07": "a RAR archive; unpack it",
    b"%PDF-1.": "a PDF; extract its text, as pdftotext does",
    b"PAR1\x15": "a Parquet file; save its rows as JSONL or CSV",
    b"SQLite format 3\0": "an SQLite database; export a table as CSV",
}


def refusing_binary(chunks: Iterator[bytes], name: str) -> Iterator[bytes]:
    """The same chunks, unless they start as such a file does."""
    head = peek(chunks, list(SIGNATURES))
    for signature, message in SIGNATURES.items():
        if head.startswith(signature):
            raise Error(f"{name}:1: this is {message}")
    if head:
        yield head
    yield from chunks
