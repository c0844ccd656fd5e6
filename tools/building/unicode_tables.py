"""Write the kernel's Unicode tables as C, from `regex` and `unicodedata`: python unicode_tables.py FOLDER"""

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
# A PDF often has a radical for the character of its shape. Those of the supplement have no normal form.
KANGXI_RADICALS = range(0x2F00, 0x2FD6)
OTHER_RADICALS = (
    "⺟母⺠民⻁虎⻄西⻅见⻆角⻉贝⻋车⻑長⻓长⻔门⻘青⻙韦⻚页⻛风⻜飞"
    "⻝食⻢马⻣骨⻤鬼⻥鱼⻦鸟⻧卤⻨麦⻩黄⻫斉⻬齐⻭歯⻮齿⻯竜⻰龙⻲亀⻳龟"
)
FOLDS, KANA_FAMILY, ASCII_FAMILY = 0x800, 0x1000, 0x2000
WHITE, KATAKANA, PICTOGRAPH = 1, 5, 12
KINDS_WITH_RUNS = (1, 2, 3, 9)  # white space, letters and digits
ASCII_LIKE_KINDS = (2, 3, 7, 9)  # letters, digits and numerals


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
    folds |= {point: ord(unicodedata.normalize("NFKC", chr(point))) for point in KANGXI_RADICALS}
    folds |= dict(zip(map(ord, OTHER_RADICALS[::2]), map(ord, OTHER_RADICALS[1::2]), strict=True))
    return folds, sorted(compositions)


def properties_of(folds: dict[int, int]) -> list[int]:
    """For each code point."""
    everything = "".join(map(chr, range(CODE_POINTS)))
    properties = [0] * CODE_POINTS
    for table, shift, kept in ((KINDS, 0, 0), (CLUSTER_ROLES, 4, 0xF), (FLAGS, 0, 0xFFF)):
        for value, pattern in table:
            for match in regex.finditer(f"(?V1){pattern}+", everything):
                for point in range(*match.span()):
                    properties[point] = properties[point] & kept | value << shift
    for point in folds:
        properties[point] |= FOLDS
    for point, value in enumerate(properties):
        is_ascii_like = value & 15 in ASCII_LIKE_KINDS or 32 < point < 127 or chr(point) == "’"
        properties[point] |= KANA_FAMILY if value & 15 == KATAKANA else ASCII_FAMILY * is_ascii_like
    return properties


def plain_keys(properties: list[int], folds: dict[int, int]) -> list[int]:
    """For each character of three bytes that is an atom by itself, its key."""

    def is_plain(value: int) -> bool:
        return value >> 4 & 15 in (0, PICTOGRAPH) and value & 15 not in KINDS_WITH_RUNS

    keys = [folds.get(p, p) * (p >= 0x800 and is_plain(properties[p])) for p in range(0x10000)]
    return [key if key < 0x10000 else 0 for key in keys]


def numeral_bytes(properties: list[int]) -> list[int]:
    """The low bytes of the common Han characters that merging joins, as vector_merging.h reads them."""
    rows = [0] * 32
    for point in range(0x4E00, 0xA000):
        if properties[point] & ASCII_FAMILY:
            rows[point & 15 | point >> 3 & 16] |= 1 << (point >> 4 & 7)
    return rows


def c_array(name: str, item_type: str, values: list[int]) -> tuple[str, str]:
    """Its declaration and its definition, in which a stretch of equal values is one range."""
    items, first = [], 0
    for value, group in itertools.groupby(values):
        end = first + len(list(group))
        items += [f"[{first} ... {end - 1}] = {value:#x}"] if value else []
        first = end
    array = f"const {item_type} {name}[{len(values)}]"
    declaration = (
        f'enum {{ {name}_SIZE = {len(values)} }};\nextern {array} __attribute__((visibility("hidden")));\n'
    )
    return declaration, f"{array} = {{\n" + ",\n".join(items) + "};\n"


def write_tables(folder: Path) -> None:
    folds, compositions = folds_and_compositions()
    properties = properties_of(folds)
    white_space = "".join(chr(point) for point, value in enumerate(properties) if value & 15 == WHITE)
    declarations, definitions = zip(
        c_array("PROPERTIES", "uint16_t", properties),
        c_array("PLAIN_KEYS", "uint16_t", plain_keys(properties, folds)),
        c_array("NUMERAL_BYTES", "uint8_t", numeral_bytes(properties)),
        c_array("FOLD_PAIRS", "uint64_t", [a << 21 | b for a, b in sorted(folds.items())]),
        c_array("COMPOSITIONS", "uint64_t", [a << 42 | b << 21 | c for a, b, c in compositions]),
        c_array("WHITE_SPACE_UTF8", "char", [*white_space.encode(), 0]),
        strict=True,
    )
    (folder / "unicode_tables.h").write_text("#pragma once\n#include <stdint.h>\n" + "".join(declarations))
    (folder / "unicode_tables.c").write_text('#include "unicode_tables.h"\n' + "".join(definitions))


if __name__ == "__main__":
    write_tables(Path(sys.argv[1]))
