from mmtools.kernel.stage import Stage
from mmtools.kernel.trie import Trie

class Drop(Stage):
    def __init__(self, punctuation: bool, stop_words: Trie | None) -> None: ...
