from mmtools.kernel.core.stage import Stage
from mmtools.kernel.trie.trie import Trie

class Protect(Stage):
    def __init__(self, trie: Trie, are_removed: bool) -> None: ...
