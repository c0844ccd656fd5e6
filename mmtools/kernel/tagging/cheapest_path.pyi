from mmtools.kernel.methods.lattice.dictionary import Dictionary
from mmtools.kernel.tagging.chooser import Chooser

class CheapestPath(Chooser):
    def __init__(self, dictionary: Dictionary) -> None: ...
