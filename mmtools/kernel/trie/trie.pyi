class Trie:
    def __init__(
        self,
        alphabet: bytes | memoryview,
        nodes: bytes | memoryview,
        values: bytes | memoryview,
        rules: bytes | memoryview,
        *,
        is_trusted: bool = False,
    ) -> None: ...
    def count_entries(self, lines: bytes) -> int: ...
    def values_of(self, words: list[bytes], *, at_once: bool) -> list[int]: ...
