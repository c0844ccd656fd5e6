from mmtools.kernel.formats import Writer

class JsonlWriter(Writer):
    def __init__(self, names: list[bytes]) -> None: ...
