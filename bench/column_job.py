"""Prints the seconds that a file's lines take as one column: python column_job.py WAY FILE

The way is a library's name, `batch` for a plain list, or `command` for the whole process of mm-segment.
"""

import functools
import importlib
import subprocess
import sys
import time
from collections.abc import Callable
from pathlib import Path

from mmtools import Segmenter


def job_for(way: str, path: str) -> Callable[[], object]:
    if way == "command":
        return lambda: subprocess.run(["mm-segment", "--merge", path], stdout=subprocess.DEVNULL, check=True)
    segment, lines = Segmenter("ja"), Path(path).read_text("utf-8").split("\n")[:-1]
    if way == "batch":
        return functools.partial(segment.batch, lines)
    library = importlib.import_module(way)
    column = library.array(lines) if way == "pyarrow" else library.Series(lines)
    segment.column(column[:1])
    return functools.partial(segment.column, column)


if __name__ == "__main__":
    job, start = job_for(*sys.argv[1:]), time.perf_counter()
    result = job()  # kept, so that freeing it is not timed
    print(time.perf_counter() - start)
