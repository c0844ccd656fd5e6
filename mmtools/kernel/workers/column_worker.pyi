from collections.abc import Iterable, Sequence

from mmtools.kernel.arrow.results import ResultChunk
from mmtools.kernel.arrow.text_chunks import TextChunk
from mmtools.kernel.core.stage import Stage
from mmtools.kernel.workers.string_worker import WorkerPool

class ColumnPool(WorkerPool):
    def __init__(self, stages: Iterable[Stage], newline: int = 10) -> None: ...
    def convert(
        self, chunk: TextChunk | None, start: int, end: int, contents: Sequence[str], delimiter: bytes | None
    ) -> list[ResultChunk]: ...
