from mmtools.kernel.trie.trie import Trie

class UserEntries:
    def __init__(self, trie: Trie, tags: bytes, bound_characters: bytes) -> None: ...
