from mmtools.kernel.core.stage import Stage
from mmtools.kernel.methods.lattice.dictionary import Dictionary

class ExactNodes(Stage):
    def __init__(self, dictionary: Dictionary) -> None: ...

class WordNodes(Stage):
    def __init__(self, dictionary: Dictionary | None) -> None: ...

class UnknownFeatures(Stage):
    def __init__(self, features: bytes) -> None: ...
