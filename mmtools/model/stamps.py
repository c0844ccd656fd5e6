"""What a pickle holds of the files that it names, so that a cache keyed on it notices when they change."""

import os
from collections.abc import Iterable

from mmtools import bundled


def stamps_of(names: Iterable[str]) -> list[tuple[int, int]]:
    """The size and time of each file. A name may also be a bundled model's, or a dictionary's folder."""
    paths: list[str] = []
    for name in names:
        path = bundled.model_path(name) if name in bundled.MODELS else name
        paths += sorted(entry.path for entry in os.scandir(path)) if os.path.isdir(path) else [path]
    return [(status.st_size, status.st_mtime_ns) for status in map(os.stat, filter(os.path.isfile, paths))]
