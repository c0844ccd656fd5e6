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
    def sample_features(self) -> list[str]: ...
    def features(self, token: int) -> str: ...
    def parts_of_speech(self) -> set[tuple[str, ...]]: ...
