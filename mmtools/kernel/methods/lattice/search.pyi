from mmtools.kernel.methods.lattice.dictionary import Dictionary
from mmtools.kernel.methods.lattice.strings import Strings
from mmtools.kernel.methods.method import Method

class Lattice(Method):
    def __init__(
        self, dictionary: Dictionary, strings: Strings | None, features: bool, is_exact: bool = False
    ) -> None: ...
