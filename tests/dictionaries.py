"""Small MeCab source dictionaries."""

import itertools
import random

from support import write

IDS = 4
UNKNOWN = (1, 1, 3000, "未知,*")
SIMPLE_CLASSES = ["DEFAULT 0 0 1", "SPACE 0 1 0", "0x0020 SPACE"]
RICH_CLASSES = [
    *["DEFAULT 0 1 0", "SPACE 0 1 0", "KANJI 0 0 2", "KANA 1 1 2", "ALPHA 1 1 0", "NUMERAL 1 1 0"],
    *[
        "0x0020 SPACE",
        "0x0061..0x007A ALPHA",
        "0x30A1..0x30FC KANA",
        "0x4E00..0x9FA5 KANJI",
        "0x4E00 NUMERAL KANJI",
    ],
]


def write_dictionary(entries, matrix=None, classes=SIMPLE_CLASSES, folder="dictionary", codec="utf-8"):
    pairs = itertools.product(range(IDS), repeat=2)
    categories = [line.split()[0] for line in classes if not line.startswith("0x")]
    files = {
        "words.csv": [",".join(map(str, entry)) for entry in entries],
        "matrix.def": [f"{IDS} {IDS}", *(f"{a} {b} {matrix[a, b] if matrix else 0}" for a, b in pairs)],
        "char.def": classes,
        "unk.def": [",".join(map(str, [category, *UNKNOWN])) for category in categories],
        "dicrc": ["cost-factor = 800", "bos-feature = BOS/EOS,*"],
    }
    for name, lines in files.items():
        write(f"{folder}/{name}", "".join(f"{line}\n" for line in lines).encode(codec))
    return folder


def random_dictionary(seed, alphabet, step=1):
    """With a large step between costs, many paths tie."""
    generator = random.Random(seed)
    spellings = ("".join(generator.choices(alphabet, k=generator.randint(1, 3))) for _ in range(40))
    entries = [
        (
            word,
            generator.randrange(IDS),
            generator.randrange(IDS),
            generator.randrange(0, 5000, step),
            f"語,{number}",
        )
        for number, word in enumerate(spellings)
    ]
    return entries, {
        pair: generator.randrange(-2000, 2000, step) for pair in itertools.product(range(IDS), repeat=2)
    }
