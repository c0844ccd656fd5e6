"""Unbuffered reading and writing, which gives what is there and waits for no more."""

import os
import stat

from mmtools.errors import file_error
from mmtools.kernel.core.system import is_ready, widen_pipe
from mmtools.lean import Iterator
from mmtools.report import Reporter

CHUNK_BYTES = 256 * 1024
LARGE_FILE_BYTES = 1024 * 1024


def usable_cores() -> int:
    """The cores that this process may run on."""
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def write_all(descriptor: int, data: bytes | memoryview) -> None:
    """Wait until all is written."""
    rest = memoryview(data)
    while rest:
        try:
            rest = rest[os.write(descriptor, rest) :]
        except BlockingIOError:
            is_ready(descriptor, for_writing=True, waits=True)


def display_name(path: str) -> str:
    """A path, as a message names it."""
    return "<stdin>" if path == "-" else path


class InputFile:
    """A file or standard input, open for reading."""

    def __init__(self, path: str) -> None:
        self.name = display_name(path)
        try:
            self._descriptor = os.dup(0) if path == "-" else os.open(path, os.O_RDONLY)
        except OSError as error:
            raise file_error(self.name, error) from None
        status = os.fstat(self._descriptor)
        self._size = status.st_size if stat.S_ISREG(status.st_mode) else None
        widen_pipe(self._descriptor)

    def __enter__(self) -> "InputFile":
        return self

    def __exit__(self, *_: object) -> None:
        os.close(self._descriptor)

    @property
    def is_large(self) -> bool:
        """Is it a regular file that takes many reads?"""
        return (self._size or 0) > LARGE_FILE_BYTES

    def has_more_waiting(self) -> bool:
        """Would a read return at once?"""
        return self._size is not None or is_ready(self._descriptor)

    def chunks(self, size: int, reporter: Reporter) -> Iterator[bytes]:
        """The bytes as they come, at most `size` at a time."""
        # Only the command that reads a file knows how far it is; others in its pipeline stay silent.
        with (reporter if self._size else Reporter()).progress(self.name, self._size, "B") as progress:
            while chunk := self._read(self._to_end_of_line(size)):
                progress.advance(len(chunk))
                yield chunk

    def _to_end_of_line(self, size: int) -> int:
        """A chunk of whole lines need not be copied to join it to the rest of one."""
        if not self.is_large:
            return size
        try:
            return (
                size
                + os.pread(self._descriptor, 2048, os.lseek(self._descriptor, 0, os.SEEK_CUR) + size).find(
                    b"\n"
                )
                + 1
            )
        except OSError:  # the read itself will say what is wrong
            return size

    def _read(self, size: int) -> bytes:
        while True:
            try:
                return os.read(self._descriptor, size)
            except BlockingIOError:
                is_ready(self._descriptor, waits=True)
            except OSError as error:
                raise file_error(self.name, error) from None


def peek(chunks: Iterator[bytes], signatures: list[bytes]) -> bytes:
    """Take the first chunk, and more only while it could still grow into a signature."""
    head = next(chunks, b"")
    while head and any(len(head) < len(signature) and signature.startswith(head) for signature in signatures):
        more = next(chunks, b"")
        if not more:
            break
        head += more
    return head
