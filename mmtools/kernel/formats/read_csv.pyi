from mmtools.kernel.formats.base import Reader

class CsvReader(Reader):
    def __init__(
        self,
        delimiter: int,
        column: int,
        width: int,
        has_words: bool,
        is_guarded: bool = False,
        newline: int = 32,
    ) -> None: ...
    def whole_records(self, lines: bytes, most: int = ...) -> tuple[int, int]: ...
