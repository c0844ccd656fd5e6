from mmtools.kernel.formats.base import Writer

class SentenceWriter(Writer):
    def __init__(self, prefix: bytes, csv_delimiter: int) -> None: ...
