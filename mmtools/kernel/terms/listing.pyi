from mmtools.kernel.core.stage import Stage
from mmtools.kernel.core.word_table import OwnedTable
from mmtools.kernel.terms.subwords import Subwords
from mmtools.kernel.trie.trie import Trie

class ListTerms(Stage):
    def __init__(
        self,
        *,
        spelling: str | None,
        lower: bool,
        normalize: bool,
        drop_punctuation: bool,
        min_length: int,
        stop_words: Trie | None,
        stop_terms: OwnedTable | None,
        subwords: Subwords | None,
        full: bool,
        base_field: int = 0,
    ) -> None: ...
