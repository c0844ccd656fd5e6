from mmtools.kernel.affixes import Affixes
from mmtools.kernel.forms import Forms
from mmtools.kernel.method import Method
from mmtools.kernel.trie import Trie

class Inflected(Method):
    def __init__(
        self, trie: Trie, forms: Forms, log_total: int, lemmas: bool, affixes: Affixes | None
    ) -> None: ...

class InflectedUnigram(Inflected): ...
class InflectedLongest(Inflected): ...
