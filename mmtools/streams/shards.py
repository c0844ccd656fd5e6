"""The files of a folder that Spark, Hive or pyarrow wrote as one table."""

import os

from mmtools.lean import Iterator


def files_in(folder: str) -> Iterator[str]:
    """They come in the order of their names, without the markers and checksums that writers leave."""
    for name in sorted(os.listdir(folder)):
        path = os.path.join(folder, name)
        if not name.startswith(("_", ".")) or (os.path.isdir(path) and "=" in name):
            yield from files_in(path) if os.path.isdir(path) else [path]


def shards_of(path: str) -> list[str]:
    """A file is its own only shard."""
    return (list(files_in(path)) if os.path.isdir(path) else []) or [path]


def partitions_in(path: str) -> dict[str, str | None]:
    """The columns that the folders on a file's path stand for, as year=2024 does."""
    from urllib.parse import unquote

    pairs = (folder.partition("=") for folder in os.path.dirname(path).split(os.sep))
    return {
        unquote(name): None if value == "__HIVE_DEFAULT_PARTITION__" else unquote(value)
        for name, sign, value in pairs
        if name and sign
    }
