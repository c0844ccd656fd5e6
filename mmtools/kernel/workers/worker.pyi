from collections.abc import Iterable

from mmtools.kernel.core.stage import Stage

class Worker:
    def __init__(self, stages: Iterable[Stage]) -> None: ...
