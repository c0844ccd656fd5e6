"""Measured figures, with no more digits than their noise allows."""

import math
import statistics
from collections.abc import Iterable


def rounded(value: float) -> str:
    """To two significant digits."""
    digits = 1 - math.floor(math.log10(abs(value))) if value else 0
    return f"{round(value, digits):,.{max(digits, 0)}f}"


class Rounds:
    """A figure from each round of a race. Two are divided round by round, so that slow spells cancel."""

    def __init__(self, values: Iterable[float]) -> None:
        self.values = list(values)
        self.median = statistics.median(self.values)

    def __truediv__(self, other: "Rounds") -> "Rounds":
        return Rounds(ours / theirs for ours, theirs in zip(self.values, other.values, strict=True))

    def __rtruediv__(self, amount: float) -> "Rounds":
        return Rounds(amount / value for value in self.values)

    @property
    def with_median(self) -> str:
        return f"{rounded(self.median)} ({self})"

    def __str__(self) -> str:
        least, most = rounded(min(self.values)), rounded(max(self.values))
        return least if least == most else f"{least}–{most}"
