from mmtools.kernel.methods.lattice.dictionary import Dictionary
from mmtools.kernel.trie.trie import Trie

DICTIONARY_WORD: int
FIRST_STRING_VALUE: int

class Strings:
    def __init__(self, trie: Trie, pieces: bytes | memoryview, dictionary: Dictionary) -> None: ...
