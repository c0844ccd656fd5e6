from collections.abc import Sequence

from mmtools.kernel.methods.lattice.dic_file import DicFile
from mmtools.kernel.trie.trie import Trie

class Dictionary:
    left_ids: int
    right_ids: int
    word_count: int
    has_mecab_ids: bool
    has_pos_ids: bool
    def __init__(
        self,
        matrix: bytes | memoryview,
        classes: bytes | memoryview,
        trie: Trie | None = None,
        own: Sequence[bytes | memoryview] = (),
        files: Sequence[DicFile] = (),
        categories: Sequence[bytes] = (),
        is_trusted: bool = False,
    ) -> None: ...
    def tokens_for(self, word: str) -> list[tuple[str, int]]: ...
    def sample_features(self) -> list[str]: ...
    def features(self, token: int) -> str: ...
    def parts_of_speech(self) -> set[tuple[str, ...]]: ...
