from mmtools.kernel.trie.trie import Trie

class Dictionary:
    def __init__(
        self,
        trie: Trie,
        tokens: bytes | memoryview,
        feature_offsets: bytes | memoryview,
        features: bytes | memoryview,
        matrix: bytes | memoryview,
        classes: bytes | memoryview,
        unknown: bytes | memoryview,
    ) -> None: ...
    def tokens_for(self, word: str) -> list[tuple[str, int]]: ...
