"""Calls a Python library on each line: python line_by_line.py JOB FILE

With --words it prints the results; else the seconds that the calls took, without loading.
"""

import importlib
import sys
import time
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any

Job = Callable[[str], Iterable[Any]]


def _vibrato() -> Any:
    import vibrato

    folder = Path("/usr/share/mecab/dic/ipadic")
    groups = [sorted(folder.glob(pattern)) for pattern in ("*.csv", "matrix.def", "char.def", "unk.def")]
    words, matrix, classes, unknown = (
        "".join(path.read_text("euc_jp") for path in paths) for paths in groups
    )
    return vibrato.Vibrato.from_textdict(words, matrix, classes, unknown, True, 24).tokenize_to_surfaces


def _fugashi(nouns: bool) -> Job:
    options = importlib.import_module("ipadic").MECAB_ARGS
    tagger = importlib.import_module("fugashi").GenericTagger(options if nouns else f"{options} -Owakati")
    if nouns:
        return lambda text: [word.surface for word in tagger(text) if word.feature_raw.startswith("名詞")]
    return lambda text: tagger.parse(text).split()


def _segmenter(model: str, **options: Any) -> Any:
    return importlib.import_module("mmtools").Segmenter(model, **options)


def _tags(model: str) -> Job:
    """As a script would, this job and the next two read each word's text and tag."""
    tag = _segmenter(model).tag
    return lambda text: [(word.text, word.pos) for word in tag(text)]


def _pairs() -> Job:
    cut = importlib.import_module("mmtools.jieba.posseg").lcut
    return lambda text: [(pair.word, pair.flag) for pair in cut(text)]


def _rjieba_tags() -> Job:
    tag = importlib.import_module("rjieba").tag
    return lambda text: [(pair[0], pair[1]) for pair in tag(text)]


def _tagger(job: str, library: str, dictionary: str, way: str) -> Job:
    """The real library, or ours as `exact` or `fast`. A loop over nodes reads each one's surface and tag."""
    module = importlib.import_module(library if way == "real" else f"mmtools.{library}")
    folder = importlib.import_module(dictionary).DICDIR
    tagger = module.Tagger(f"-r {folder}/mecabrc -d {folder}", **({"exact": False} if way == "fast" else {}))

    def walk(text: str) -> list[tuple[str, str]]:
        node, words = tagger.parseToNode(text), []
        while node:
            words.append((node.surface, node.feature.split(",", 1)[0]))
            node = node.next
        return words

    jobs: dict[str, Job] = {
        "call": lambda text: [(word.surface, word.feature.pos1) for word in tagger(text)],
        "parse": tagger.parse,
        "parseToNode": walk,
    }
    return jobs[job]


JOBS: dict[str, Callable[[], Job]] = {
    "ja": lambda: _segmenter("ja"),
    "ja-nouns": lambda: _segmenter("ja-ipadic", pos="名詞"),
    "zh-general": lambda: _segmenter("zh-general"),
    "zh-tags": lambda: _tags("zh-general"),
    "zh-pairs": _pairs,
    "rjieba-tags": _rjieba_tags,
    "vibrato": _vibrato,
    "fugashi": lambda: _fugashi(nouns=False),
    "fugashi-nouns": lambda: _fugashi(nouns=True),
}


def load(name: str) -> Job:
    """One of JOBS, the arguments of a tagger with colons between them, or a function's full name."""
    if ":" in name:
        return _tagger(*name.split(":"))
    if name in JOBS:
        return JOBS[name]()
    module, _, function = name.rpartition(".")
    if module.startswith("jieba"):
        importlib.import_module("jieba").setLogLevel("ERROR")
    job: Job = getattr(importlib.import_module(module), function)
    return job


def _spelled(word: str | tuple[str, str]) -> str:
    return word if isinstance(word, str) else "/".join(word)


if __name__ == "__main__":
    job = load(sys.argv[1])
    job("始")
    lines = Path(sys.argv[2]).read_text("utf-8").split("\n")[:-1]
    if "--words" in sys.argv:
        sys.stdout.writelines(" ".join(map(_spelled, job(line))) + "\n" for line in lines)
    else:
        start = time.perf_counter()
        for line in lines:
            job(line)
        print(time.perf_counter() - start)
