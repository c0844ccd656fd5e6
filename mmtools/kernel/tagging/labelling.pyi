from mmtools.kernel.methods.lattice.dictionary import Dictionary
from mmtools.kernel.tagging.compound_readings import CompoundReadings
from mmtools.kernel.tagging.tagset import Tagset
from mmtools.kernel.trie.user_trie import UserTrie

class Labeller:
    def __init__(
        self,
        dictionary: Dictionary,
        tagset: Tagset,
        user: UserTrie | None,
        *,
        compounds: CompoundReadings | None = None,
        has_forms: bool = False,
        describes: bool = False,
        only_entries: bool = False,
        has_marked_pieces: bool = False,
    ) -> None: ...
