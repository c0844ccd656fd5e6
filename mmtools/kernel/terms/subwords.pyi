from mmtools.kernel.trie.trie import Trie

class Subwords:
    def __init__(self, model: Trie, user: Trie | None) -> None: ...
