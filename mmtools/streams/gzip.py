"""gzip by Intel's ISA-L, which is many times as fast as zlib. Where that has no wheel, zlib does the work."""

from mmtools.lean import Any, import_module
from mmtools.streams.compression import Compressor, Packed

try:
    zlib: Any = import_module("isal.isal_zlib")
    LEVEL = 2  # its best but one
except ImportError:
    zlib, LEVEL = import_module("zlib"), 4

HEADER = b"\x1f\x8b\x08\0\0\0\0\0\0\x03"  # deflate, with no name and no time, from Unix
LEAST_BLOCK_BYTES = 128 * 1024  # a block cannot refer to the one before, so short ones compress badly


class GzipDecompressor:
    """zlib, with the interface that the other three formats share."""

    def __init__(self) -> None:
        self._stream = zlib.decompressobj(31)
        self.needs_input, self.eof, self.unused_data = True, False, b""

    def decompress(self, data: bytes, max_length: int) -> bytes:
        """At most so many bytes."""
        output: bytes = self._stream.decompress(self._stream.unconsumed_tail + data, max_length)
        self.needs_input = len(output) < max_length
        self.eof, self.unused_data = self._stream.eof, self._stream.unused_data
        return output


def _deflated(data: bytes | bytearray | memoryview, is_last: bool = False) -> bytes:
    """Blocks that end on a whole byte, so that others can follow."""
    stream = zlib.compressobj(LEVEL, zlib.DEFLATED, -15)
    return bytes(stream.compress(data) + stream.flush(zlib.Z_FINISH if is_last else zlib.Z_SYNC_FLUSH))


class GzipCompressor(Compressor):
    """Deflates each block by itself, as pigz does. All are one member, as some readers expect."""

    def __init__(self) -> None:
        self._header, self._short_blocks = HEADER, bytearray()
        self._checksum = self._size = 0

    def pack(self, data: bytes | memoryview) -> Packed:
        """Any thread may call this."""
        return Packed(data, _deflated(data) if len(data) >= LEAST_BLOCK_BYTES else b"")

    def finish(self, packed: Packed) -> bytes:
        """The next bytes of the file. The blocks come in order."""
        self._checksum, self._size = zlib.crc32(packed.data, self._checksum), self._size + len(packed.data)
        if not packed.compressed:
            self._short_blocks += packed.data
            if len(self._short_blocks) < 2 * LEAST_BLOCK_BYTES:
                return b""
        return self._waiting() + packed.compressed

    def flush(self) -> bytes:
        """The end of the file."""
        trailer = self._checksum | self._size % 2**32 << 32
        return self._waiting(is_last=True) + trailer.to_bytes(8, "little")

    def _waiting(self, is_last: bool = False) -> bytes:
        waiting = self._header + (
            _deflated(self._short_blocks, is_last) if self._short_blocks or is_last else b""
        )
        self._header, self._short_blocks = b"", bytearray()
        return waiting
