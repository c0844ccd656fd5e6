"""Cuts that any reader sees to be wrong, by what four analysers with four dictionaries all agree on."""

import itertools
import statistics

import regex

from bench.judges import NUMERAL, judges
from bench.running import shell
from bench.setting_up import JAGGER, MECAB_JUMAN
from bench.tables import Results, Table, at_most

SOURCES = {"Chat": "ja.realpersonachat.txt", "Kyoto articles": "ja.kyoto-wiki.txt"}
SYSTEMS = {
    "mmtools `ja`": "mm-segment",
    "mmtools `ja --method forward`": "mm-segment --method forward",
    "mmtools `ja-ipadic`": "mm-segment -m ja-ipadic",
    "Jagger": JAGGER,
}
# Merging joins numerals, katakana and Latin strings on purpose.
WELDABLE = regex.compile("[ぁ-ん一-鿿々]+")


def _lines(source: str, command: str) -> list[str]:
    return shell(f"awk 'NR % 40 == 0' {source} | {command}").split("\n")[:-1]


def _starts(words: list[str]) -> list[int]:
    return list(itertools.accumulate(map(len, words), initial=0))[:-1]


def _is_broken(words: list[str], theirs: list[set[int]]) -> bool:
    """Is there a cut that no judge makes?"""
    return not set(_starts(words)) <= set().union(*theirs)


def _is_welded(words: list[str], theirs: list[set[int]]) -> bool:
    """Does a word hold a cut that all the judges make?"""
    return any(
        set(range(start + 1, start + len(word))).intersection(*theirs)
        for start, word in zip(_starts(words), words, strict=True)
        if WELDABLE.fullmatch(word) and not NUMERAL.search(word)
    )


def results() -> Results:
    shares: dict[str, list[float]] = {name: [] for name in SYSTEMS}
    for source in SOURCES.values():
        theirs = [
            [set(_starts(by_jumandic.split())), *(set(judge(line)) for judge in judges())]
            for line, by_jumandic in zip(
                _lines(source, "cat"), _lines(source, f"{MECAB_JUMAN} -Owakati"), strict=True
            )
        ]
        for name, command in SYSTEMS.items():
            ours = list(map(str.split, _lines(source, f"{command} | mm-postproc -q")))
            shares[name] += [
                100 * statistics.fmean(map(test, ours, theirs)) for test in (_is_broken, _is_welded)
            ]
    columns = [f"{source}, {fault}" for source in SOURCES for fault in ("broken", "welded")]
    yield Table("wrong cuts", ("System", *columns), [(name, *row) for name, row in shares.items()])
    for column, share, most in zip(columns, shares["mmtools `ja`"], (0.4, 1.4, 2), strict=False):
        yield at_most(f"ja, % of lines: {column}", share, most)
