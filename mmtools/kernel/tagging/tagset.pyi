from collections.abc import Collection, Iterable

UNIVERSAL_TAGS: list[str]
WANTED: int
FINER: int
NO_FIELD_NUMBER: int

class Tagset:
    def __init__(
        self,
        rows: dict[bytes, int],
        wanted: Collection[str] | None,
        field_numbers: Iterable[int],
        is_chinese: bool,
    ) -> None: ...
