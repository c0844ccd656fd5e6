from mmtools.kernel.trie.trie import Trie

LONGEST: int

class CompoundReadings:
    def __init__(self, trie: Trie, parts: bytes | memoryview) -> None: ...
