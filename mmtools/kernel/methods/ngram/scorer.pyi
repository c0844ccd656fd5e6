from collections.abc import Sequence
from typing import Any

from mmtools.kernel.methods.method import Method

MOST_NGRAM_LAYERS: int

class Ngram(Method):
    def __init__(
        self, symbol_table: bytes | memoryview, layers: Sequence[dict[str, bytes | memoryview]]
    ) -> None: ...
    def sum_gaps(self, places: Any) -> bytes: ...
