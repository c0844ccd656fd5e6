from mmtools.kernel.trie.user_trie import UserTrie

class UserEntries:
    def __init__(self, user: UserTrie, bound_characters: bytes) -> None: ...
