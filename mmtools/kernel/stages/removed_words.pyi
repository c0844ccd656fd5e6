from mmtools.kernel.trie.trie import Trie

class RemovedWords:
    def __init__(self, removed: Trie, model: Trie, log_total: int) -> None: ...
