from mmtools.kernel.trie.trie import Trie
from mmtools.kernel.trie.user_trie import UserTrie

class UserEntries:
    def __init__(self, user: UserTrie, model: Trie, bound_characters: bytes) -> None: ...
