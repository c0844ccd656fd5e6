from mmtools.kernel.methods.method import Method
from mmtools.kernel.trie.trie import Trie

class Unigram(Method):
    def __init__(self, trie: Trie, log_total: int) -> None: ...
