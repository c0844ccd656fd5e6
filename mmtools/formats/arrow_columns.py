"""A column of text through the kernel, a piece at a time, on any number of threads."""

from collections.abc import Iterator, Sequence

from mmtools.errors import Error
from mmtools.kernel.arrow.results import ResultChunk, ResultColumn
from mmtools.kernel.arrow.text_chunks import TextChunk, chunks_of
from mmtools.kernel.workers.column_worker import ColumnPool

PIECE_BYTES = 1 << 20  # each becomes a chunk of the result

Piece = tuple[TextChunk | None, int, int]


def _pieces(column: object) -> Iterator[Piece]:
    for chunk in chunks_of(column):
        start = 0
        while start < len(chunk):
            end = chunk.piece_end(start, PIECE_BYTES)
            yield chunk, start, end
            start = end


def converted(
    pool: ColumnPool, column: object, contents: Sequence[str], jobs: int = 1, delimiter: bytes | None = None
) -> list[ResultColumn]:
    """A column for each of the contents, which are named as the fields of JSONL."""

    def convert(piece: Piece) -> list[ResultChunk]:
        try:
            return pool.convert(*piece, contents, delimiter)
        except UnicodeError:
            cause = "the column's text or the model's tags are not all UTF-8"
            raise Error(f"{cause}; mend the one or the other") from None

    pieces = list(_pieces(column)) or [(None, 0, 0)]
    if jobs == 1 or len(pieces) == 1:
        results = list(map(convert, pieces))
    else:
        from concurrent.futures import ThreadPoolExecutor

        with ThreadPoolExecutor(jobs) as threads:
            results = list(threads.map(convert, pieces))
    formats = [
        ["u"] if delimiter is not None else ["+l", "+l", "i"] if name == "offsets" else ["+l", "u"]
        for name in contents
    ]
    return list(map(ResultColumn, formats, zip(*results, strict=True)))
