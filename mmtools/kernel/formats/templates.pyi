from collections.abc import Sequence

from mmtools.kernel.formats.base import Writer
from mmtools.kernel.methods.lattice.dictionary import Dictionary

MACROS: tuple[str, ...]
FIELD_LIMIT: int

class TemplateWriter(Writer):
    def __init__(
        self,
        programs: Sequence[Sequence[tuple[str, bytes]]],
        dictionary: Dictionary | None,
        edge_features: bytes,
    ) -> None: ...
