"""Errors that any reader sees: gaps on which MeCab's two dictionaries agree, and a system does not."""

import itertools
import statistics

from bench.running import shell
from bench.setting_up import JAGGER, MECAB_IPADIC, MECAB_JUMAN
from bench.tables import Results, Table, at_most

SOURCES = {"Held-out chat lines": "ja.realpersonachat.txt", "Kyoto articles": "ja.kyoto-wiki.txt"}
SYSTEMS = {"mmtools `ja`": "mm-segment", "mmtools `ja-ipadic`": "mm-segment -m ja-ipadic", "Jagger": JAGGER}


def _cuts(command: str, source: str) -> list[set[int]]:
    output = shell(f"awk 'NR % 40 == 0' {source} | {command} | mm-postproc -q")
    return [set(itertools.accumulate(map(len, line.split()))) for line in output.split("\n")[:-1]]


def results() -> Results:
    shares: dict[str, list[float]] = {name: [] for name in SYSTEMS}
    for source in SOURCES.values():
        references = [_cuts(f"{mecab} -Owakati", source) for mecab in (MECAB_IPADIC, MECAB_JUMAN)]
        for name, command in SYSTEMS.items():
            lines = zip(_cuts(command, source), *references, strict=True)
            shares[name].append(100 * statistics.fmean(bool((ours ^ a) & (ours ^ b)) for ours, a, b in lines))
    yield Table("plain errors", ("System", *SOURCES), [(name, *row) for name, row in shares.items()])
    yield at_most("ja, chat lines with a plain error, %", shares["mmtools `ja`"][0], 4)
    yield at_most("ja-ipadic, chat lines with a plain error, %", shares["mmtools `ja-ipadic`"][0], 2.5)
