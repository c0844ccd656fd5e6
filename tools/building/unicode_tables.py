"""Write the kernel's Unicode tables as a C header, from `regex` and `unicodedata`."""

import itertools
import sys
import unicodedata
from pathlib import Path

import regex

CODE_POINTS = 0x110000

# The numbers are those of the enums in mmtools/kernel/core/characters.pxd. Later patterns win.
KINDS = [
    (8, r"[\p{P}\p{Sm}\p{Sk}--\p{Emoji_Modifier}]"),
    (9, r"[\p{L}--[\p{Script=Common}\p{Script=Inherited}]]"),
    (6, r"[\p{Script=Han}〆]"),
    (7, "[〇零一二三四五六七八九十百千万億兆萬亿]"),
    (5, r"[\p{Script=Katakana}ーｰ&&\p{L}]"),
    (4, r"\p{Script=Hiragana}"),
    (3, r"\p{Nd}"),
    (2, r"[\p{Script=Latin}&&\p{L}]"),
    (1, r"\p{White_Space}"),
]
CLUSTER_ROLES = [
    (12, r"\p{Extended_Pictographic}"),
    (13, r"\p{InCB=Consonant}"),
    (1, r"[\p{GCB=Control}\r\n]"),
    (2, r"\p{GCB=Extend}"),
    (3, r"\p{GCB=ZWJ}"),
    (4, r"\p{GCB=SpacingMark}"),
    (5, r"\p{GCB=Regional_Indicator}"),
    (6, r"\p{GCB=Prepend}"),
    (7, r"\p{GCB=L}"),
    (8, r"\p{GCB=V}"),
    (9, r"\p{GCB=T}"),
    (10, r"\p{GCB=LV}"),
    (11, r"\p{GCB=LVT}"),
]
FLAGS = [(0x100, r"\p{InCB=Linker}"), (0x200, r"\p{InCB=Extend}"), (0x400, r"\p{Variation_Selector}")]
FOLDS = 0x800


def folds_and_compositions() -> tuple[dict[int, int], list[tuple[int, int, int]]]:
    """Return the one-character equivalents, and each (base, mark, composed character)."""
    folds, compositions = {}, []
    for point in range(CODE_POINTS):
        character = chr(point)
        parts = unicodedata.decomposition(character).split()
        if not parts:
            continue
        composed = unicodedata.normalize("NFC", character)
        if parts[0] in ("<wide>", "<narrow>"):
            folds[point] = int(parts[1], 16)
        elif len(composed) == 1 and composed != character:
            folds[point] = ord(composed)
        elif len(parts) == 2 and not parts[0].startswith("<"):
            compositions.append((int(parts[0], 16), int(parts[1], 16), point))
    return folds, sorted(compositions)


def property_ranges(folds: dict[int, int]) -> list[tuple[int, int, int]]:
    """Return (first, past the last, properties) for each range with any property."""
    everything = "".join(map(chr, range(CODE_POINTS)))
    properties = [0] * CODE_POINTS
    for table, shift, kept in ((KINDS, 0, 0), (CLUSTER_ROLES, 4, 0xF), (FLAGS, 0, 0xFFF)):
        for value, pattern in table:
            for match in regex.finditer(f"(?V1){pattern}+", everything):
                for point in range(*match.span()):
                    properties[point] = properties[point] & kept | value << shift
    for point in folds:
        properties[point] |= FOLDS
    ranges, first = [], 0
    for value, group in itertools.groupby(properties):
        end = first + len(list(group))
        if value:
            ranges.append((first, end, value))
        first = end
    return ranges


def c_array(name: str, item_type: str, values: list[int]) -> str:
    items = ",\n".join(map(hex, values))
    return f"enum {{ {name}_SIZE = {len(values)} }};\nstatic const {item_type} {name}[] = {{\n{items}}};\n"


def write_header(path: Path) -> None:
    folds, compositions = folds_and_compositions()
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(
        c_array("PROPERTY_RANGES", "uint32_t", [n for row in property_ranges(folds) for n in row])
        + c_array("FOLD_PAIRS", "uint64_t", [a << 21 | b for a, b in sorted(folds.items())])
        + c_array("COMPOSITIONS", "uint64_t", [a << 42 | b << 21 | c for a, b, c in compositions])
    )


if __name__ == "__main__":
    write_header(Path(sys.argv[1]))
