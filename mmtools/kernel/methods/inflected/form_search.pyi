from mmtools.kernel.core.stage import Stage
from mmtools.kernel.methods.inflected.affixes import Affixes
from mmtools.kernel.methods.inflected.automaton import FormAutomaton
from mmtools.kernel.methods.method import Method
from mmtools.kernel.trie.trie import Trie

class Inflected(Method):
    def __init__(
        self, trie: Trie, forms: FormAutomaton, log_total: int, lemmas: bool, affixes: Affixes | None
    ) -> None: ...

class InflectedUnigram(Inflected): ...
class InflectedLongest(Inflected): ...

class FindLemmas(Stage):
    def __init__(self, method: Method) -> None: ...
