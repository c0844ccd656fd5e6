from mmtools.kernel.core.stage import Stage
from mmtools.kernel.tagging.labelling import Labeller

class Tagger(Stage):
    def __init__(self, labeller: Labeller, memo_bytes: int, follows_lattice: bool = False) -> None: ...
