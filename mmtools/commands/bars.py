"""Counts as a bar chart, for a terminal."""

import shutil
import unicodedata
from collections.abc import Iterator, Sequence

from mmtools.report import printable

EIGHTHS = " ▏▎▍▌▋▊▉"
LONGEST_BAR = 60


def _width(text: str) -> int:
    return sum(
        0 if unicodedata.combining(c) else 2 if unicodedata.east_asian_width(c) in "WF" else 1 for c in text
    )


def bar_lines(counts: Sequence[tuple[str, int]]) -> Iterator[str]:
    """The counts are in falling order."""
    if not counts:
        return
    counts = [(printable(word), count) for word, count in counts]
    highest, word_width = counts[0][1], max(_width(word) for word, _ in counts)
    digits = len(f"{highest:,}")
    room = min(max(shutil.get_terminal_size().columns - word_width - digits - 5, 10), LONGEST_BAR)
    for word, count in counts:
        whole, part = divmod(max(8 * room * count // highest, 1), 8)
        yield (
            f"{word}{' ' * (word_width - _width(word))}  "
            f"{count:>{digits},}  {'█' * whole}{EIGHTHS[part]}".rstrip()
        )
