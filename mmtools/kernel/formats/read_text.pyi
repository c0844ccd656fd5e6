from mmtools.kernel.formats.base import Reader

class TextReader(Reader):
    def __init__(self, has_words: bool, column: int = 0) -> None: ...
