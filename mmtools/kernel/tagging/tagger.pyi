from mmtools.kernel.core.stage import Stage
from mmtools.kernel.methods.lattice.dictionary import Dictionary
from mmtools.kernel.tagging.tagset import Tagset
from mmtools.kernel.trie.user_trie import UserTrie

class Tagger(Stage):
    def __init__(
        self,
        dictionary: Dictionary,
        tagset: Tagset,
        user: UserTrie | None,
        has_forms: bool,
        describes: bool,
        only_entries: bool = False,
    ) -> None: ...
