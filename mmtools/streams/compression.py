"""gzip, bzip2, xz and zstd: known by their first bytes when read, and by the file's name when written."""

import importlib
import itertools
import sys
from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

from mmtools.streams.descriptors import CHUNK_BYTES, peek


class DamagedArchive(Exception):
    """Compressed data that is faulty or cut short."""


class Compression(NamedTuple):
    """A row of the table of compressed formats."""

    name: str
    suffix: str
    signatures: list[bytes]
    module: str
    decompressor: Callable[[Any], Any]
    compressor: Callable[[Any], Any]


class _GzipDecompressor:
    """zlib, with the interface that the other three share."""

    def __init__(self, zlib: Any) -> None:
        self._stream = zlib.decompressobj(31)
        self.needs_input, self.eof, self.unused_data = True, False, b""

    def decompress(self, data: bytes, max_length: int) -> bytes:
        output: bytes = self._stream.decompress(self._stream.unconsumed_tail + data, max_length)
        self.needs_input = len(output) < max_length
        self.eof, self.unused_data = self._stream.eof, self._stream.unused_data
        return output


COMPRESSIONS = [
    Compression("gzip", ".gz", [b"\x1f\x8b"], "zlib", _GzipDecompressor, lambda m: m.compressobj(wbits=31)),
    Compression(
        "bzip2",
        ".bz2",
        [b"BZh%d%s" % (level, block) for level in range(1, 10) for block in (b"1AY&SY", b"\x17rE8P\x90")],
        "bz2",
        lambda m: m.BZ2Decompressor(),
        lambda m: m.BZ2Compressor(),
    ),
    Compression(
        "xz", ".xz", [b"\xfd7zXZ\0"], "lzma", lambda m: m.LZMADecompressor(), lambda m: m.LZMACompressor()
    ),
    Compression(
        "zstd",
        ".zst",
        [b"\x28\xb5\x2f\xfd", *(b"%c*M\x18" % first for first in range(0x50, 0x60))],  # or a skippable frame
        "compression.zstd" if sys.version_info >= (3, 14) else "backports.zstd",
        lambda m: m.ZstdDecompressor(options={m.DecompressionParameter.window_log_max: 31}),
        lambda m: m.ZstdCompressor(options={m.CompressionParameter.checksum_flag: 1}),
    ),
]


def without_suffix(path: str) -> str:
    """The name that the file would have uncompressed."""
    return next((path.removesuffix(c.suffix) for c in COMPRESSIONS if path.endswith(c.suffix)), path)


def compressor_for(path: str) -> Any:
    """What compresses a file of this name, or None."""
    for compression in COMPRESSIONS:
        if path.endswith(compression.suffix):
            return compression.compressor(importlib.import_module(compression.module))
    return None


def decompressed(chunks: Iterator[bytes]) -> Iterator[bytes]:
    """The chunks as they are, unless they start as an archive does."""
    head = peek(chunks, [signature for c in COMPRESSIONS for signature in c.signatures])
    chunks = itertools.chain([head] if head else [], chunks)
    for compression in COMPRESSIONS:
        if head.startswith(tuple(compression.signatures)):
            return _members(chunks, compression)
    return chunks


def _members(chunks: Iterator[bytes], compression: Compression) -> Iterator[bytes]:
    """Output comes in bounded pieces, however well the input is packed."""
    module = importlib.import_module(compression.module)
    member = None
    for data in chunks:
        while data or (member is not None and not member.needs_input):
            if member is None:
                data = data.lstrip(b"\0")  # padding between members
                if not data:
                    break
                member = compression.decompressor(module)
            try:
                output = member.decompress(data, CHUNK_BYTES)
            except MemoryError:
                raise
            except Exception as error:  # each library has its own class
                raise DamagedArchive(f"the {compression.name} data is damaged ({error})") from None
            if output:
                yield output
            data, member = (member.unused_data, None) if member.eof else (b"", member)
    if member is not None:
        raise DamagedArchive(f"the {compression.name} data is cut short")
