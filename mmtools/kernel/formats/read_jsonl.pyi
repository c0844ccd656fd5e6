from mmtools.kernel.formats.base import Reader

class JsonlReader(Reader):
    def __init__(
        self, names: list[bytes], written: list[bool], has_words: bool, newline: int, only_words: bool = False
    ) -> None: ...
