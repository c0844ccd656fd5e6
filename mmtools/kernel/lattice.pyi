from mmtools.kernel.dictionary import Dictionary
from mmtools.kernel.method import Method
from mmtools.kernel.strings import Strings

class Lattice(Method):
    def __init__(self, dictionary: Dictionary, strings: Strings | None, features: bool) -> None: ...
