"""Small MeCab dictionaries, and text to try the real ones on."""

import itertools
import random
import subprocess
from pathlib import Path

from support import ROOT, records, write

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


def index_with_mecab(*arguments):
    tools = Path(subprocess.check_output(["which", "mecab"], text=True).strip()).parents[1]
    indexer = next(tools.glob("lib*/mecab/mecab-dict-index"))
    subprocess.run([indexer, "-f", "utf-8", *arguments], check=True, capture_output=True)


def compile_with_mecab(folder, charset="utf-8"):
    write("compiled/dicrc", Path(folder, "dicrc").read_bytes())
    index_with_mecab("-d", folder, "-o", "compiled", "-t", charset)
    return "compiled"


def compile_user_dictionary(folder, rows, name="user.dic"):
    index_with_mecab("-d", folder, "-u", name, "-t", "utf-8", write("user.csv", rows))
    return name


def japanese_lines():
    """Those that were written for other tests, and some with unknown words."""
    phrases = records((ROOT / "tests/everyday.jsonl").read_text("utf-8"))
    rows = [line.split("\t") for line in (ROOT / "tests/everyday.tsv").read_text("utf-8").splitlines()]
    return [
        *(ROOT / "examples/ja.txt").read_text("utf-8").splitlines(),
        *(row["text"] for row in phrases if "ja" in row["models"]),
        *(row[1].replace(" ", "") for row in rows if row[0].startswith("ja")),
        *[
            "",
            " iPhone 15 を 2,980円で買った ",
            "ズヴェズダは𩸽を\t三万匹も釣った!?",
            'Ωは"*"、=でも,でもない',
        ],
    ]
