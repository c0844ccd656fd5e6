from mmtools.kernel.trie import Trie

class Method:
    def __init__(self, trie: Trie) -> None: ...
