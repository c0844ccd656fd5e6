from mmtools.kernel.core.stage import Stage
from mmtools.kernel.trie.user_trie import UserTrie

class Protect(Stage):
    def __init__(self, user: UserTrie, are_removed: bool) -> None: ...
