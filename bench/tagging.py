"""Tagging beside Jagger, MeCab, rjieba and the last release, on text that is read only once."""

from bench.cutting import as_released
from bench.running import megabytes, race, shell, timed
from bench.setting_up import JAGGER_TAGGING, LIBRARY, MECAB_IPADIC, UNSEEN
from bench.tables import Results, Row, Table, at_least, at_most

ROUNDS = 7
ROWS, TAGS, NOUNS, RECORDS = "-O mecab", "--tags", "--pos NOUN --lemmas", "--tags -O jsonl"
LATTICE = "-m ja-ipadic --method lattice -O mecab"
JAGGER, MECAB, LAST = "Jagger", "MeCab with IPADIC", "The last release"
# Our options, the peer, and the floor.
COMMANDS = [
    (ROWS, JAGGER, 1.5),
    (ROWS, MECAB, 10),
    (TAGS, JAGGER, 1.4),
    (NOUNS, JAGGER, 1.4),
    (RECORDS, LAST, 3),
    (LATTICE, LAST, 1.35),
]
# The call, its job, the peer, the peer's job, the text, and the floor.
CALLS = [
    ("`Segmenter.tag` in Japanese", "ja-tags", LAST, "ja-tags", "sample.ja", 2),
    ("`Segmenter.tag` in Chinese", "zh-tags", "rjieba", "rjieba-tags", "once.zh", 1),
    ("`posseg.lcut`", "zh-pairs", "rjieba", "rjieba-tags", "once.zh", 1.3),
]
# Eleven digits in katakana spell a word that comes only once.
NEW_WORDS = "seq -f %011.0f 30000000 | sed y/0123456789/アイウエオカキクケコ/"


def _races() -> Results:
    text = UNSEEN["ja"][0]
    scripts = {options: f"mm-segment {options} {text}" for options, _, _ in COMMANDS}
    scripts |= {LAST + options: as_released(scripts[options]) for options in (RECORDS, LATTICE)}
    scripts |= {JAGGER: f"{JAGGER_TAGGING} < {text}", MECAB: f"{MECAB_IPADIC} {text}"}
    seconds = race(scripts, ROUNDS)
    ratios = [
        (f"`{options}`", peer, seconds[peer + options * (peer == LAST)] / seconds[options], floor)
        for options, peer, floor in COMMANDS
    ]
    for call, ours, peer, theirs, text, floor in CALLS:
        library = as_released("mm-").replace("bin/mm-", ".venv/bin/") * (peer == LAST) + LIBRARY
        scripts = {"ours": f"{LIBRARY} {ours} {text}", "theirs": f"{library} {theirs} {text}"}
        seconds = race(scripts, ROUNDS, self_timed=True)
        ratios.append((call, peer, seconds["theirs"] / seconds["ours"], floor))
    rows: list[Row] = [(job, peer, ratio.median, ratio) for job, peer, ratio, _ in ratios]
    for job, peer, ratio, floor in ratios:
        yield at_least(f"{job}, times as fast as: {peer}", ratio, floor)
    yield Table("tagging", ("Job", "Beside", "Times as fast, median", "Range"), rows)


def _memory() -> Results:
    shell(f"{{ tr -d '\\n' < {UNSEEN['ja'][0]}; echo; }} > long-line.ja")
    long_line = timed(f"mm-segment {RECORDS} long-line.ja").megabytes / megabytes("long-line.ja")
    yield at_most("Memory for one long line with --tags -O jsonl, over its size", long_line, 50)
    rows = [
        ("One long line with `--tags -O jsonl`, over its size", long_line),
        ("A gigabyte of words that never repeat, MB", timed(f"{NEW_WORDS} | mm-tag -O mecab", 2).megabytes),
    ]
    yield Table("tagging memory", ("Input", "Peak memory"), rows)


def results() -> Results:
    shell(f"head -50000 {UNSEEN['ja'][0]} > sample.ja; cp {UNSEEN['zh'][0]} once.zh")
    yield from _races()
    yield from _memory()
