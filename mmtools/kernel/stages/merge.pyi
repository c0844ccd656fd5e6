from mmtools.kernel.core.stage import Stage

class Merge(Stage):
    def __init__(
        self, *, numerals: bool, latin: bool, katakana: bool, urls: bool, terms: bool, always: bool
    ) -> None: ...
