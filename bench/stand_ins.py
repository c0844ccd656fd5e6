"""The stand-ins beside MeCab and fugashi, dictionaries that are read in place, and ja-unidic."""

import importlib

from bench.running import f1, race, scores, shell
from bench.setting_up import LIBRARY, UNSEEN
from bench.tables import Results, Row, Table, at_least, at_most

# The call, its library, the dictionary, and the floor for the exact stand-in.
CALLS = [
    ("call", "fugashi", "unidic_lite", 2),
    ("parse", "MeCab", "ipadic", 1.5),
    ("parseToNode", "MeCab", "ipadic", 1.5),
    ("parse", "MeCab", "unidic_lite", 1.5),
    ("parseToNode", "MeCab", "unidic_lite", 1.5),
]
FAST_FLOOR = 4


def _folder(package: str) -> str:
    return str(importlib.import_module(package).DICDIR)


def _libraries() -> Results:
    rows: list[Row] = []
    for call, library, dictionary, floor in CALLS:
        ways = ("real", "exact", "fast")
        scripts = {way: f"{LIBRARY} {call}:{library}:{dictionary}:{way} sample.ja" for way in ways}
        seconds, name = race(scripts, self_timed=True), f"`{library}.Tagger{f'.{call}' * (call != 'call')}`"
        exact, fast = seconds["real"] / seconds["exact"], seconds["real"] / seconds["fast"]
        rows.append((name, dictionary.replace("_", "-"), exact, fast))
        yield at_least(f"{name} with {dictionary}, times as fast as the real one", exact, floor)
        yield at_least(f"{name} with {dictionary} and exact=False, the same", fast, FAST_FLOOR)
    yield Table("stand-ins", ("Call", "Dictionary", "Times as fast", "With `exact=False`"), rows)


def _unidic() -> Results:
    mecab = f"mecab -b 1000000 -d {_folder('unidic_lite')}"
    shell(f"cp held-out.ja fugashi.raw; {mecab} -O '' fugashi.raw > fugashi.mecab")
    report = scores("mm-segment -m ja-unidic -O mecab", "fugashi.mecab", "--tags 4")
    on_gsd = [f1(command, "ja.gsd.dev.txt") for command in ("mm-segment -m ja-unidic", f"{mecab} -Owakati")]
    rows = [
        ("`ja-unidic`, word F on GSD dev", on_gsd[0]),
        ("MeCab with unidic-lite, as in fugashi, the same", on_gsd[1]),
        ("`ja-unidic`, word F against that on held-out lines", report["f1"]),
        ("The same, with four features", report["tag_f1"]),
    ]
    yield Table("unidic", ("Measure", "Result"), rows)
    yield at_least("ja-unidic, F on GSD dev", on_gsd[0], 97.8)
    yield at_least("ja-unidic, F against fugashi with four features", report["tag_f1"], 97.5)
    seconds = race({model: f"mm-segment -m {model} --merge unseen.ja" for model in ("ja", "ja-unidic")}, 9)
    yield at_least("ja-unidic, times as fast as ja", seconds["ja"] / seconds["ja-unidic"], 0.85)


def _start() -> Results:
    folders = [_folder("ipadic"), _folder("unidic_lite"), "/var/lib/mecab/dic/juman-utf8"]
    scripts = {folder: f"mm-segment -m {folder} --method lattice -O chasen one-line" for folder in folders}
    seconds = race(scripts | {"ja": "mm-segment --tags one-line"}, 15)
    for name, folder in zip(("ipadic", "unidic-lite", "Debian's jumandic"), folders, strict=True):
        yield at_most(f"One line with {name} in place, over ja with tags", seconds[folder] / seconds["ja"], 2)


def results() -> Results:
    shell(f"head -50000 {UNSEEN['ja'][0]} > sample.ja; head -1 unseen.ja > one-line")
    for part in (_libraries, _unidic, _start):
        yield from part()
