from mmtools.kernel.formats.base import Writer

class TextWriter(Writer):
    def __init__(
        self,
        delimiter: bytes,
        boundary: bytes,
        shows_tags: bool = False,
        prefix: bytes = b"",
        csv_delimiter: int = 0,
    ) -> None: ...
