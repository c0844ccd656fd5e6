from mmtools.kernel.trie.trie import Trie
from mmtools.kernel.trie.user_trie import UserTrie

class Subwords:
    def __init__(
        self, model: Trie, user: UserTrie | None, removed: Trie | None, surnames: Trie | None
    ) -> None: ...
