"""Calls a Python library on each line: python line_by_line.py LIBRARY FILE

With --words it prints the words; else the seconds that the calls took, without loading.
"""

import sys
import time
from collections.abc import Callable, Iterable
from pathlib import Path


def _vibrato() -> Callable[[str], Iterable[str]]:
    import vibrato

    folder = Path("/usr/share/mecab/dic/ipadic")
    groups = [sorted(folder.glob(pattern)) for pattern in ("*.csv", "matrix.def", "char.def", "unk.def")]
    words, matrix, classes, unknown = (
        "".join(path.read_text("euc_jp") for path in paths) for paths in groups
    )
    tokenizer = vibrato.Vibrato.from_textdict(words, matrix, classes, unknown, True, 24)
    segment: Callable[[str], Iterable[str]] = tokenizer.tokenize_to_surfaces
    return segment


def load(library: str) -> Callable[[str], Iterable[str]]:
    if library == "mmtools":
        from mmtools import Segmenter

        return Segmenter()
    if library == "vibrato":
        return _vibrato()
    module = __import__(library)
    return module.lcut if library == "jieba" else module.cut  # type: ignore[no-any-return]


if __name__ == "__main__":
    segment = load(sys.argv[1])
    segment("始")
    lines = Path(sys.argv[2]).read_text("utf-8").split("\n")[:-1]
    if "--words" in sys.argv:
        print(*(" ".join(segment(line)) for line in lines), sep="\n")
    else:
        start = time.perf_counter()
        for line in lines:
            segment(line)
        print(time.perf_counter() - start)
