from collections.abc import Iterable

from mmtools.kernel.core.stage import Stage
from mmtools.kernel.formats.base import Reader, Writer

IS_IN_RULE: int
IS_FROM_USER: int
IS_JOINED: int

class Worker:
    def __init__(self, stages: Iterable[Stage]) -> None: ...
    def convert(
        self, lines: bytes | memoryview, reader: Reader, writer: Writer
    ) -> tuple[memoryview, list[tuple[int, int, int]]]: ...

class Workers:
    def __init__(self, stages: Iterable[Stage]) -> None: ...
    def words(self, text: str) -> list[str]: ...
    def batch(self, texts: Iterable[str]) -> list[list[str]]: ...
    def tokens(self, text: str) -> list[tuple[str, int, int, str | None, str | None, str | None, int]]: ...
