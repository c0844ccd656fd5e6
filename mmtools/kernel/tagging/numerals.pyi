from mmtools.kernel.trie.trie import Trie

class Numerals:
    def __init__(self, counters: Trie, readings: bytes) -> None: ...
