"""Write the vector routines' shuffles, one for each byte of bits: python shuffle_tables.py FOLDER"""

import sys
from collections.abc import Callable
from pathlib import Path

NOTHING = 0x80  # a shuffle writes 0 for it
# For each table, its width, and what it takes for one of eight items whose bit is or is not set.
TABLES: dict[str, tuple[int, Callable[[int, int], list[int]]]] = {
    "KEEP_BYTES": (8, lambda item, bit: [item] * bit),
    "KEEP_SHORTS": (16, lambda item, bit: [2 * item, 2 * item + 1] * bit),
    "MAKE_ROOM": (16, lambda item, bit: [NOTHING] * bit + [item]),
}


def c_table(name: str) -> str:
    width, taken = TABLES[name]
    rows = [[index for item in range(8) for index in taken(item, bits >> item & 1)] for bits in range(256)]
    body = ",\n".join("{" + ", ".join(map(str, row or [0])) + "}" for row in rows)
    return f"static const uint8_t {name}[256][{width}] __attribute__((aligned(64), unused)) = {{\n{body}}};\n"


if __name__ == "__main__":
    Path(sys.argv[1], "shuffle_tables.h").write_text("#pragma once\n" + "".join(map(c_table, TABLES)))
