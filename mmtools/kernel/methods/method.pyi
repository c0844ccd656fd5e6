from mmtools.kernel.trie.trie import Trie

class Method:
    def __init__(self, trie: Trie) -> None: ...
