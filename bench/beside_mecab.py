"""The lattice beside MeCab with the same dictionary: the same answers, and in what time."""

import re
from collections.abc import Iterator

from bench.running import race, shell
from bench.setting_up import IPADIC, JUMANDIC, LIBRARY, MECAB_IPADIC, MECAB_JUMAN, build_lattice, tagging
from bench.tables import TARGETS, Row, Table, at_least

DICTIONARIES = {"jumandic": (JUMANDIC, MECAB_JUMAN), "ipadic": (IPADIC, MECAB_IPADIC)}


def _sentences(command: str) -> list[str]:
    """Without the tokens that are only white space."""
    output = shell(f"{command} held-out.ja")
    return re.sub(r"(?m)^[^\S\t\n]+\t.*\n", "", output).split("EOS\n")[:-1]


def _rows() -> Iterator[Row]:
    for name, (folder, mecab) in DICTIONARIES.items():
        build_lattice(folder, name)
        pairs = list(zip(_sentences(mecab), _sentences(tagging(name)), strict=True))
        differing = [theirs for theirs, ours in pairs if theirs != ours]
        spaced = sum(bool(re.search(r"(?m)^[^\t\n]*[^\S\t\n][^\t\n]*\t", theirs)) for theirs in differing)
        yield at_least(
            f"{name}: sentences as MeCab gives them, %", 100 - 100 * len(differing) / len(pairs), 99.9
        )
        yield f"{name}: of the {len(differing)} others, those with white space in a token", spaced, ""
        time = race({"ours": f"{tagging(name)} all.ja", "mecab": f"{mecab} all.ja"}, 3)
        yield at_least(f"{name}: times as fast as MeCab, with features", time["mecab"] / time["ours"], 2)
    scripts = {"vibrato": f"{LIBRARY} vibrato ja.jaquad.txt", "ours": "mm-segment -m ipadic.mm ja.jaquad.txt"}
    time = race(scripts, 5, self_timed=["vibrato"])
    yield at_least("ipadic: times as fast as Vibrato, words only", time["vibrato"] / time["ours"], 1)


def tables() -> Iterator[Table]:
    yield Table("beside mecab", TARGETS, _rows())
