from mmtools.kernel.trie.trie import Trie

class GapFeatures:
    def __init__(self, trie: Trie, log_total: int, aliases: dict[int, int]) -> None: ...
