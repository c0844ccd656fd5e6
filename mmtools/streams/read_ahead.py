"""Keeps decompressing off the thread that segments."""

import threading
from queue import SimpleQueue

from mmtools.lean import Iterator

CHUNKS_AHEAD = 8


class ReadAhead(Iterator[bytes]):
    """The same chunks, made a little ahead by another thread. Making one must never wait for long."""

    def __init__(self, chunks: Iterator[bytes]) -> None:
        self._made: SimpleQueue[bytes | BaseException] = SimpleQueue()
        self._wanted: SimpleQueue[bool] = SimpleQueue()
        for _ in range(CHUNKS_AHEAD):
            self._wanted.put(True)
        self._thread = threading.Thread(target=self._make, args=[chunks], daemon=True)
        self._thread.start()

    def _make(self, chunks: Iterator[bytes]) -> None:
        try:
            while self._wanted.get():
                self._made.put(next(chunks))
        except BaseException as error:  # StopIteration too
            self._made.put(error)

    def __next__(self) -> bytes:
        chunk = self._made.get()
        if isinstance(chunk, BaseException):
            self._made.put(chunk)  # for any later call
            raise chunk
        self._wanted.put(True)
        return chunk

    def stop(self) -> None:
        """Return when the thread has let go of the chunks, so that their file may be closed."""
        self._wanted.put(False)
        self._thread.join()
