"""Adds weight for a cut between a symbol and a Japanese letter: python symbols_apart.py < WEIGHTS

The teaching text has few symbols besides its punctuation, so the weights would weld © or an emoji to a word.
"""

import itertools
import sys
from collections.abc import Iterable, Iterator

from mmtools.model.parts.ngram_weights import GAPS, KIND_LETTERS

SYMBOLS, LETTERS = "OP", "JKHN"
ADDED_WEIGHT, GAP_AFTER_FIRST = 24, 2


def kinds_beside_a_symbol() -> Iterator[str]:
    for pair in [*itertools.product(SYMBOLS, LETTERS), *itertools.product(LETTERS, SYMBOLS)]:
        for later in itertools.product(KIND_LETTERS, repeat=2):
            if later[0] != "_" or later[1] == "O":  # what follows an edge is always O
                yield "".join(pair + later)


def with_symbols_apart(lines: Iterable[str]) -> Iterator[str]:
    rows = {kinds: [0] * GAPS for kinds in kinds_beside_a_symbol()}
    for line in lines:
        fields = line.split("\t")
        if fields[0] == "kinds" and fields[1] in rows:
            rows[fields[1]] = list(map(int, fields[2].split()))
        else:
            yield line
    for kinds, weights in rows.items():
        weights[GAP_AFTER_FIRST] += ADDED_WEIGHT
        yield f"kinds\t{kinds}\t{' '.join(map(str, weights))}\n"


if __name__ == "__main__":
    sys.stdout.writelines(with_symbols_apart(sys.stdin))
