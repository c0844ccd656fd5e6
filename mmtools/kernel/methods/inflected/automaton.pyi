from mmtools.kernel.trie.trie import Trie

ROW_SIZE: int

class FormAutomaton:
    def __init__(
        self,
        trie: Trie,
        stems: bytes | memoryview,
        moves: bytes | memoryview,
        lemmas: bytes | memoryview,
        prefixes: bytes | memoryview,
    ) -> None: ...
    def measure(self, lines: bytes | memoryview) -> list[tuple[int, bool]]: ...
