"""Files that hold text, but are no text: each gets an error that names its kind."""

import os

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
    b"PAR1\x15": "a Parquet file, which only mm-segment, mm-keywords, mm-count and mm-sentences read, and not"
    " from a pipe or an archive; name the file itself",
    b"SQLite format 3\0": "an SQLite database; export a table as CSV",
}


def is_parquet(path: str) -> bool:
    """By its first bytes too, since a text file may have any name."""
    if not os.path.isfile(path) or not os.access(path, os.R_OK):
        return False
    with open(path, "rb", buffering=0) as file:
        head = file.read(5)
    return head == b"PAR1\x15" or (head.startswith(b"PAR1") and path.lower().endswith(".parquet"))


def refusing_binary(chunks: Iterator[bytes], name: str) -> Iterator[bytes]:
    """The same chunks, unless they start as such a file does."""
    head = peek(chunks, list(SIGNATURES))
    for signature, message in SIGNATURES.items():
        if head.startswith(signature):
            raise Error(f"{name}:1: this is {message}")
    if head:
        yield head
    yield from chunks
