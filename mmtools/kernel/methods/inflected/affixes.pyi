from mmtools.kernel.trie.trie import Trie

PLACE_UNIT: int
ROLES: dict[str, int]

class Affixes:
    def __init__(self, trie: Trie) -> None: ...
