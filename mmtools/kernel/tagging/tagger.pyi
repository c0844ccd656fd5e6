from mmtools.kernel.core.stage import Stage
from mmtools.kernel.tagging.chooser import Chooser
from mmtools.kernel.tagging.labelling import Labeller
from mmtools.kernel.tagging.numerals import Numerals
from mmtools.kernel.tagging.record_table import Table

class Tagger(Stage):
    def __init__(
        self,
        labeller: Labeller,
        chooser: Chooser,
        own_bytes: int,
        *,
        table: Table | None = None,
        numerals: Numerals | None = None,
        follows_lattice: bool = False,
    ) -> None: ...
