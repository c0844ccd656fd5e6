from collections.abc import Collection, Iterable

UNIVERSAL_TAGS: list[str]
IN_POS: int
FINER: int
NO_FIELD_NUMBER: int

class Tagset:
    def __init__(
        self,
        rows: dict[bytes, int],
        pos: Collection[str],
        field_numbers: Iterable[int],
        is_chinese: bool,
    ) -> None: ...
