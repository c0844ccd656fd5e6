from mmtools.kernel.formats.base import Reader, Writer
from mmtools.kernel.workers.worker import Worker

class ByteWorker(Worker):
    def convert(
        self, lines: bytes, reader: Reader, writer: Writer, for_bad_line: bytes | None = None
    ) -> tuple[memoryview, list[tuple[int, int, str]]]: ...
