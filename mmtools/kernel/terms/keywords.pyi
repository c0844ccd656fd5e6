from mmtools.kernel.core.stage import Stage
from mmtools.kernel.core.word_table import OwnedTable
from mmtools.kernel.trie.trie import Trie

class Keywords(Stage):
    def __init__(self, top: int, model: Trie, background: OwnedTable | None, log_total: int) -> None: ...
    def rarity_of(self, word: bytes) -> float: ...
