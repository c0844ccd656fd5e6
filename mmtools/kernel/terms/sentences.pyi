from collections.abc import Collection, Mapping

from mmtools.kernel.core.stage import Stage

class Sentences(Stage):
    def __init__(self, followers: Mapping[bytes, int], abbreviations: Collection[bytes]) -> None: ...

CARRIES_ON: int
CARRIES_ON_ALONE: int
STARTS_ANEW: int
