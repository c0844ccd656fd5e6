from mmtools.kernel.methods.method import Method
from mmtools.kernel.trie.trie import Trie

class Forward(Method):
    def __init__(
        self, trie: Trie, pairs: bytes | memoryview | None = None, firsts: bytes | memoryview | None = None
    ) -> None: ...
