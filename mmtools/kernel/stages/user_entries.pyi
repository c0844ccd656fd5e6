from mmtools.kernel.core.stage import Stage
from mmtools.kernel.trie.trie import Trie

class UserEntries:
    def __init__(self, trie: Trie, tags: bytes) -> None: ...

class Protect(Stage):
    def __init__(self, entries: UserEntries) -> None: ...
