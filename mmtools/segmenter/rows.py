"""The texts of a list or of a data frame's column, some of which may be missing."""

from collections.abc import Iterable
from typing import Any


def _is_missing(value: Any) -> bool:
    """None, NaN, or pandas' NA or NaT."""
    return (
        value is None
        or type(value).__name__ in ("NAType", "NaTType")
        or (isinstance(value, float) and value != value)
    )


def texts_and_gaps(texts: Iterable[Any]) -> tuple[list[str], list[int]]:
    """The rows, with an empty text for each missing one; and the numbers of those."""
    if isinstance(texts, str):
        raise TypeError("batch takes many texts; call the Segmenter itself for one")
    if hasattr(type(texts), "columns"):
        raise TypeError("batch takes one column, not a whole data frame; give frame[name]")
    rows = next((getattr(texts, name)() for name in ("to_list", "to_pylist") if hasattr(texts, name)), None)
    rows = list(texts) if rows is None else rows
    gaps = [number for number, row in enumerate(rows) if not isinstance(row, str)]
    for number in gaps:
        if not _is_missing(rows[number]):
            index = getattr(texts, "index", None)
            label = f" (index {index[number]!r})" if index is not None and not callable(index) else ""
            cause = f"expected a str, not {type(rows[number]).__name__}"
            raise TypeError(f"row {number}{label}: {cause}; convert the column to text")
        rows[number] = ""
    return rows, gaps
