from mmtools.kernel.stage import Stage
from mmtools.kernel.trie import Trie

class UserEntries:
    def __init__(self, trie: Trie, tags: bytes) -> None: ...

class Protect(Stage):
    def __init__(self, entries: UserEntries) -> None: ...
