"""A folder of files that appears whole or not at all."""

import contextlib
import os
import shutil
from collections.abc import Iterable, Iterator

from mmtools.errors import Error
from mmtools.streams.output import NamingErrors, temporary_beside


@contextlib.contextmanager
def output_folder(path: str, file_names: Iterable[str]) -> Iterator[str]:
    """A folder that appears whole or not at all. It replaces only one that holds no other files."""
    target = os.path.realpath(path)
    new, old = temporary_beside(target), temporary_beside(target)
    with NamingErrors(path):
        if others := set(os.listdir(target) if os.path.exists(target) else ()) - set(file_names):
            raise Error(f"{path}: the folder holds other files, such as {min(others)}; name a new one")
        os.mkdir(new)
    try:
        yield new
        with NamingErrors(path):
            if os.path.exists(target):
                os.rename(target, old)
            os.rename(new, target)
    finally:
        if os.path.exists(old) and not os.path.exists(target):
            os.rename(old, target)
        for leftover in (new, old):
            shutil.rmtree(leftover, ignore_errors=True)
