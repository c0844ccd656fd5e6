"""The lattice beside MeCab with the same dictionary: does it give the same answers?"""

import re

from bench.running import shell
from bench.setting_up import JUMANDIC, MECAB_IPADIC, MECAB_JUMAN, build_lattice
from bench.tables import Results, Table, at_least

DICTIONARIES = {
    "jumandic, compiled from Debian's": ("mm-segment -m jumandic.mm -O mecab", MECAB_JUMAN),
    "IPADIC, as bundled": ("mm-segment -m ja-ipadic --method lattice -O mecab", MECAB_IPADIC),
}


def _sentences(command: str) -> list[str]:
    """Without the tokens that are only white space."""
    output = shell(f"{command} held-out.ja")
    return re.sub(r"(?m)^[^\S\t\n]+\t.*\n", "", output).split("EOS\n")[:-1]


def results() -> Results:
    build_lattice(JUMANDIC, "jumandic")
    rows = []
    for name, (ours, mecab) in DICTIONARIES.items():
        pairs = list(zip(_sentences(mecab), _sentences(ours), strict=True))
        differing = [theirs for theirs, ours in pairs if theirs != ours]
        spaced = sum(bool(re.search(r"(?m)^[^\t\n]*[^\S\t\n][^\t\n]*\t", theirs)) for theirs in differing)
        rows.append((name, len(pairs), len(differing), spaced))
        yield at_least(
            f"{name}: sentences as MeCab gives them, %", 100 - 100 * len(differing) / len(pairs), 99.9
        )
    heading = (
        "Dictionary",
        "Sentences",
        "Those that differ",
        "Of those, with white space in a word of MeCab's",
    )
    yield Table("beside mecab", heading, rows)
