from mmtools.kernel.core.stage import Stage
from mmtools.kernel.trie.trie import Trie

class Drop(Stage):
    def __init__(self, punctuation: bool, stop_words: Trie | None) -> None: ...
