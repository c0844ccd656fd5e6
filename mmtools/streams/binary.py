"""Files that hold text, but are no text: each gets an error that names its kind."""

import os

from mmtools.errors import Error
from mmtools.lean import Iterator
from mmtools.streams.descriptors import peek
from mmtools.streams.shards import files_in

SAVE_AS_TEXT = "save it as CSV or as text"
SAVE_AS_PARQUET = "save it as Parquet or JSONL"
SIGNATURES = {
    b"PK\x03\x04": f"a zip archive, or an Excel workbook or Word document; unpack it, or {SAVE_AS_TEXT}",
    b"\xd0\xcf\x11\xe0\xa1\xb1": f"an old Excel workbook or Word document; {SAVE_AS_TEXT}",
    b"7z\xbc\xaf\x27\x1c": "a 7-Zip archive; unpack it",
    b"Rar!\x1a\x07": "a RAR archive; unpack it",
    b"%PDF-1.": "a PDF; extract its text, as pdftotext does, or add -I text if it is text",
    b"PAR1\x15": "a Parquet file, which only mm-segment, mm-keywords, mm-count and mm-sentences read, and not"
    " from a pipe or an archive; name the file itself",
    b"SQLite format 3\0": "an SQLite database; export a table as CSV",
    b"ARROW1\0\0": f"an Arrow or Feather file; {SAVE_AS_PARQUET}",
    b"\xff\xff\xff\xff": f"an Arrow stream, as Hugging Face's datasets keep; {SAVE_AS_PARQUET}",
}
TAR_MARKS, TAR_MARK_PLACE = (b"ustar\0", b"ustar "), 257


def is_parquet(path: str) -> bool:
    """By its first bytes too, since a text file may have any name. A folder is as its first file is."""
    if os.path.isdir(path):
        return is_parquet(next(files_in(path), ""))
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
    while b"\0" * 8 in head and len(head) < TAR_MARK_PLACE + 6 and (more := next(chunks, b"")):
        head += more  # no text has so many NULs, so this keeps no line waiting
    if head.startswith(TAR_MARKS, TAR_MARK_PLACE) and b"\0" in head[:TAR_MARK_PLACE]:
        raise Error(f"{name}:1: this is a tar archive; unpack it, or give its files on a pipe with tar -xO")
    if head:
        yield head
    yield from chunks
