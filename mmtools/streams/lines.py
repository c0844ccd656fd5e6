"""A file, however it was saved, as blocks of whole UTF-8 lines."""

from mmtools.errors import Error
from mmtools.lean import Iterable, Iterator, NamedTuple
from mmtools.streams.binary import refusing_binary
from mmtools.streams.compression import DamagedArchive, decompressed
from mmtools.streams.decoding import Decoding, UndecodableInput
from mmtools.streams.descriptors import CHUNK_BYTES, InputFile, usable_cores
from mmtools.streams.encodings import InputOptions, to_text


class Lines(NamedTuple):
    """Whole lines of a file, in UTF-8."""

    name: str
    first_number: int
    data: bytes  # ends in LF
    saved: bytes | None = None  # the same lines as the file has them, where that differs
    wide_codec: str | None = None  # UTF-16 or UTF-32, if `saved` was converted from that
    is_plain_utf8: bool = True  # as far as the file has been read: UTF-8, with no byte-order mark

    def split_at(self, size: int) -> tuple["Lines", "Lines"]:
        """The lines in the first `size` bytes, and the others."""
        saved, count = self.saved or self.data, self.data.count(b"\n", 0, size)
        saved_size = size if saved == self.data else len(saved) - len(saved.split(b"\n", count)[-1])
        return self._replace(data=self.data[:size], saved=saved[:saved_size]), self._replace(
            first_number=self.first_number + count, data=self.data[size:], saved=saved[saved_size:]
        )

    def followed_by(self, *later: "Lines") -> "Lines":
        """These lines and the next, as one block."""
        blocks = self, *later
        data = b"".join(block.data for block in blocks)
        is_as_saved = all(block.saved in (None, block.data) for block in blocks)
        saved = data if is_as_saved else b"".join(block.saved or block.data for block in blocks)
        return blocks[-1]._replace(first_number=self.first_number, data=data, saved=saved)

    def as_saved(self, indices: Iterable[int]) -> bytes:
        """Some of the lines, in the file's own bytes."""
        lines = (self.saved or self.data).split(b"\n")
        chosen = b"".join(lines[index] + b"\n" for index in indices)
        if self.wide_codec:
            return chosen.decode("utf-8", "surrogatepass").encode(self.wide_codec, "surrogatepass")
        return chosen


class _LineTooLong(Exception):
    pass


def _whole_lines(chunks: Iterator[bytes], max_line_bytes: int) -> Iterator[bytes]:
    pending: list[bytes | memoryview] = []
    pending_bytes = 0
    for whole_chunk in chunks:
        # In pieces no longer than the limit, only the first line of a piece can be too long.
        for start in range(0, len(whole_chunk), max_line_bytes):
            chunk = whole_chunk[start : start + max_line_bytes]
            end = chunk.rfind(b"\n") + 1
            if pending_bytes + (chunk.find(b"\n") if end else len(chunk)) > max_line_bytes:
                raise _LineTooLong
            if end:
                is_whole = end == len(chunk) and not pending_bytes
                lines = chunk if is_whole else b"".join([*pending, memoryview(chunk)[:end]])
                pending, pending_bytes = [], 0
                yield lines
            pending.append(chunk[end:])
            pending_bytes += len(chunk) - end
    if pending_bytes:
        yield b"".join([*pending, b"\n"])


def _with_enough_evidence(blocks: Iterator[bytes], file: InputFile, decoding: Decoding) -> Iterator[bytes]:
    for block in blocks:
        try:
            while len(block) < 1 << 20 and decoding.wants_more(block) and file.has_more_waiting():
                more = next(blocks, b"")
                if not more:
                    break
                block += more
        except Exception:
            yield block  # its lines are whole, whatever is wrong with the next
            raise
        yield block


def read_blocks(path: str, options: InputOptions) -> Iterator[Lines]:
    """Yield each block as soon as it has come. An error follows all the whole lines before it."""
    with InputFile(path) as file:
        decoding = Decoding(file.name, options)
        number, ahead = 1, None
        try:
            chunks, is_archive = decompressed(
                file.chunks(CHUNK_BYTES * (4 if options.jobs > 1 else 1), options.reporter)
            )
            if is_archive and file.is_large and usable_cores() > options.jobs:
                from mmtools.streams.read_ahead import ReadAhead

                chunks = ahead = ReadAhead(chunks)
            chunks = decoding.start(chunks if options.is_text else refusing_binary(chunks, file.name))
            for block in _with_enough_evidence(_whole_lines(chunks, options.max_line_bytes), file, decoding):
                for data, count in decoding.convert(block, number):
                    yield Lines(file.name, number, data, block, decoding.wide_codec, decoding.is_plain_utf8)
                    number += count
        except DamagedArchive as error:
            raise Error(f"{file.name}:{number}: {error}; fetch or make the file again") from None
        except UndecodableInput as error:
            raise Error(
                f"{file.name}:{number}: {error}; check that the file is whole, and {options.encoding_flag}"
            ) from None
        except _LineTooLong:
            cause = f"the line is longer than {options.max_line_bytes:,} bytes"
            raise Error(f"{file.name}:{number}: {cause}; raise --max-line-bytes") from None
        finally:
            if ahead:
                ahead.stop()


def split_lines(block: Lines) -> list[str]:
    """Without their ends. Invalid bytes become lone surrogates, which to_bytes turns back."""
    return to_text(block.data).replace("\r\n", "\n").split("\n")[:-1]


def read_lines(path: str, options: InputOptions) -> Iterator[str]:
    """Each line of a file, without its end."""
    for block in read_blocks(path, options):
        yield from split_lines(block)
