"""Cuts Simplified Chinese with one open segmenter: python chinese_voters.py VOTER < lines > words

This runs in an environment of its own, which models.mk makes, so it uses no code of mmtools.
Each output line has a TAB between words. LAC's tagger writes each word's tag after it, with a space.
"""

import itertools
import sys
from collections.abc import Callable, Iterable
from typing import Any

LINES_AT_ONCE = 64

Voter = Callable[[list[str]], Iterable[Iterable[str]]]


def _lac(mode: str) -> Any:
    import paddle

    # LAC imports these by the names that they had before PaddlePaddle 2.6.
    sys.modules["paddle.fluid"], sys.modules["paddle.fluid.core"] = paddle.base, paddle.base.core
    paddle.fluid = paddle.base
    from LAC import LAC

    return LAC(mode=mode)


def lac_tagger() -> Voter:
    model = _lac("lac")
    return lambda lines: (map(" ".join, zip(*result, strict=True)) for result in model.run(lines))


def lac_segmenter() -> Voter:
    voter: Voter = _lac("seg").run
    return voter


def jiagu_segmenter() -> Voter:
    import jiagu

    return lambda lines: map(jiagu.seg, lines)


VOTERS = {"lac": lac_tagger, "lac-seg": lac_segmenter, "jiagu": jiagu_segmenter}

if __name__ == "__main__":
    cut = VOTERS[sys.argv[1]]()
    while batch := [line.rstrip("\n") for line in itertools.islice(sys.stdin, LINES_AT_ONCE)]:
        for words in cut(batch):
            print(*words, sep="\t")
