from collections.abc import Collection, Iterable
from typing import Any

UNIVERSAL_TAGS: list[str]
ROLES: dict[str, int]
IN_POS: int
IN_DROP_POS: int
FINER: int
IN_PARTICLE: int

class Tagset:
    def __init__(
        self,
        kind: Any,
        tags: dict[bytes, int],
        words: dict[bytes, int],
        particles: Iterable[bytes],
        *,
        pos: Collection[str],
        drop_pos: Collection[str],
        content: bool,
        compounds: bool,
    ) -> None: ...
