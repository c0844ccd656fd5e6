from collections.abc import Collection

from mmtools.kernel.core.stage import Stage
from mmtools.kernel.trie.trie import Trie

class Keywords(Stage):
    def __init__(
        self, top: int, model: Trie, rarities: dict[bytes, float] | None, default_rarity: float
    ) -> None: ...
    def weights(self, counts: Collection[tuple[bytes, int]]) -> list[float]: ...
