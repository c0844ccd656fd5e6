from mmtools.kernel.methods.lattice.dictionary import Dictionary
from mmtools.kernel.tagging.chooser import Chooser

TEMPLATES: tuple[str, ...]
MOST_CHOICES: int
EDGE_NAME: str
COST_OF_STEP: int

def feature_key(template: int, names: list[bytes]) -> int: ...
def mention_key(word: bytes) -> int: ...
def tag_name(features: bytes, word: str) -> str: ...

class LearnedWeights(Chooser):
    def __init__(
        self, dictionary: Dictionary, slots: bytes | memoryview, pilots: bytes | memoryview
    ) -> None: ...
