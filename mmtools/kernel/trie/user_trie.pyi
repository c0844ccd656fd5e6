from collections.abc import Iterable

from mmtools.kernel.trie.trie import Trie

OWN: int
ADDED: int
ROW_STEP: int

class UserTrie:
    def __init__(self, trie: Trie, origins: int, rows: Iterable[bytes] = ()) -> None: ...
