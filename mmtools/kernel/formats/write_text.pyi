from mmtools.kernel.formats.base import Writer

class TextWriter(Writer):
    def __init__(
        self, delimiter: bytes, boundary: bytes, some_dropped: bool = False, label: str | None = None
    ) -> None: ...

class MecabWriter(Writer): ...
