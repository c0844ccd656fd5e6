from mmtools.kernel.formats.base import Writer

class JsonlWriter(Writer):
    def __init__(self, names: list[bytes], written: list[bool]) -> None: ...
