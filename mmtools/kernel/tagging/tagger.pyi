from mmtools.kernel.core.stage import Stage
from mmtools.kernel.methods.lattice.dictionary import Dictionary
from mmtools.kernel.tagging.tagset import Tagset
from mmtools.kernel.trie.trie import Trie

class Tagger(Stage):
    def __init__(
        self,
        dictionary: Dictionary,
        tagset: Tagset,
        user: Trie | None,
        user_rows: bytes,
        has_forms: bool,
        describes: bool,
    ) -> None: ...
