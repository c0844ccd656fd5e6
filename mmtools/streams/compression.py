"""gzip, bzip2, xz and zstd: known by their first bytes when read, and by the file's name when written."""

import itertools
import sys

from mmtools.lean import Any, Callable, Iterator, NamedTuple, import_module
from mmtools.streams.descriptors import CHUNK_BYTES, peek

INPUT_BYTES = 96 * 1024


class DamagedArchive(Exception):
    """Compressed data that is faulty or cut short."""


class Compression(NamedTuple):
    """A row of the table of compressed formats."""

    name: str
    suffix: str
    signatures: list[bytes]
    module: str
    decompressor: Callable[[Any], Any]
    compressor: Callable[[Any, int], "Compressor"]  # for so many jobs


class Packed(NamedTuple):
    """A block of output, with as much of its compressing done as any thread can do, in any order."""

    data: bytes | memoryview
    compressed: bytes = b""


class Compressor:
    """For a library's compressor, which must see the blocks in order."""

    def __init__(self, stream: Any) -> None:
        self._stream = stream

    def pack(self, data: bytes | memoryview) -> Packed:
        """Any thread may call this."""
        return Packed(data)

    def finish(self, packed: Packed) -> bytes:
        """The next bytes of the file. The blocks come in order."""
        return bytes(self._stream.compress(packed.data))

    def flush(self) -> bytes:
        """The end of the file."""
        return bytes(self._stream.flush())


def _zstd_compressor(zstd: Any, jobs: int) -> Compressor:
    parameter = zstd.CompressionParameter
    workers = min(jobs, parameter.nb_workers.bounds()[1]) if jobs > 1 else 0
    return Compressor(
        zstd.ZstdCompressor(options={parameter.checksum_flag: 1, parameter.nb_workers: workers})
    )


COMPRESSIONS = [
    Compression(
        "gzip",
        ".gz",
        [b"\x1f\x8b"],
        "mmtools.streams.gzip",
        lambda m: m.GzipDecompressor(),
        lambda m, _: m.GzipCompressor(),
    ),
    Compression(
        "bzip2",
        ".bz2",
        [b"BZh%d%s" % (level, block) for level in range(1, 10) for block in (b"1AY&SY", b"\x17rE8P\x90")],
        "bz2",
        lambda m: m.BZ2Decompressor(),
        lambda m, _: Compressor(m.BZ2Compressor()),
    ),
    Compression(
        "xz",
        ".xz",
        [b"\xfd7zXZ\0"],
        "lzma",
        lambda m: m.LZMADecompressor(),
        lambda m, _: Compressor(m.LZMACompressor()),
    ),
    Compression(
        "zstd",
        ".zst",
        [b"\x28\xb5\x2f\xfd", *(b"%c*M\x18" % first for first in range(0x50, 0x60))],  # or a skippable frame
        "compression.zstd" if sys.version_info >= (3, 14) else "backports.zstd",
        lambda m: m.ZstdDecompressor(options={m.DecompressionParameter.window_log_max: 31}),
        _zstd_compressor,
    ),
]


def without_suffix(path: str) -> str:
    """The name that the file would have uncompressed."""
    return next((path.removesuffix(c.suffix) for c in COMPRESSIONS if path.endswith(c.suffix)), path)


def compressor_for(path: str, jobs: int = 1) -> Compressor | None:
    """What compresses a file of this name, or None."""
    for compression in COMPRESSIONS:
        if path.endswith(compression.suffix):
            return compression.compressor(import_module(compression.module), jobs)
    return None


def decompressed(chunks: Iterator[bytes]) -> tuple[Iterator[bytes], bool]:
    """The chunks as they are, unless they start as an archive does; and whether they do."""
    head = peek(chunks, [signature for c in COMPRESSIONS for signature in c.signatures])
    chunks = itertools.chain([head] if head else [], chunks)
    for compression in COMPRESSIONS:
        if head.startswith(tuple(compression.signatures)):
            return _members(chunks, compression), True
    return chunks, False


def _members(chunks: Iterator[bytes], compression: Compression) -> Iterator[bytes]:
    """Output comes in bounded pieces, however well the input is packed."""
    module = import_module(compression.module)
    member = None
    # A decompressor copies what it has left of its input at every call.
    for data in (chunk[k : k + INPUT_BYTES] for chunk in chunks for k in range(0, len(chunk), INPUT_BYTES)):
        while data or (member is not None and not member.needs_input):
            if member is None:
                data = data.lstrip(b"\0")  # padding between members
                if not data:
                    break
                member = compression.decompressor(module)
            try:
                output = member.decompress(data, 2 * CHUNK_BYTES)
            except MemoryError:
                raise
            except Exception as error:  # each library has its own class
                raise DamagedArchive(f"the {compression.name} data is damaged ({error})") from None
            if output:
                yield output
            data, member = (member.unused_data, None) if member.eof else (b"", member)
    if member is not None:
        raise DamagedArchive(f"the {compression.name} data is cut short")
