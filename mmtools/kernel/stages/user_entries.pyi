from mmtools.kernel.methods.lattice.dictionary import Dictionary
from mmtools.kernel.trie.trie import Trie
from mmtools.kernel.trie.user_trie import UserTrie

class UserEntries:
    def __init__(self, user: UserTrie, words: Trie | Dictionary, bound_characters: bytes) -> None: ...
