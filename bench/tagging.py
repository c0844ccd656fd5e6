"""Tagging beside Jagger, MeCab, rjieba and the last release, on text that is read only once."""

from bench.cutting import as_released
from bench.figures import Rounds
from bench.running import megabytes, race, shell, timed
from bench.setting_up import JAGGER_TAGGING, LIBRARY, MECAB_IPADIC, UNSEEN
from bench.tables import Results, Row, Table, at_least, at_most

ROUNDS = 7
ROWS, TAGS, NOUNS, RECORDS = "-O mecab", "--tags", "--pos NOUN --lemmas", "--tags -O jsonl"
IPADIC_ROWS, LATTICE = "-m ja-ipadic -O mecab", "-m ja-ipadic --method lattice -O mecab"
JAGGER, MECAB, LAST = "Jagger", "MeCab with IPADIC", "The last release"
# Our options, the peer, and the floor.
COMMANDS = [
    (ROWS, JAGGER, 1.7),
    (ROWS, MECAB, 10),
    (ROWS, LAST, 2),
    (IPADIC_ROWS, LAST, 1.7),
    (TAGS, JAGGER, 1.4),
    (NOUNS, JAGGER, 1.4),
    (NOUNS, LAST, 1.6),
    (RECORDS, LAST, 1.5),
    (LATTICE, LAST, 1),
]
# The call, its job, and the floor over rjieba.
CALLS = [("`Segmenter.tag` in Chinese", "zh-tags", 1), ("`posseg.lcut`", "zh-pairs", 1)]
# Eleven digits in katakana spell a word that comes only once.
NEW_WORDS = "seq -f %011.0f 30000000 | sed y/0123456789/アイウエオカキクケコ/"


def _races() -> Results:
    text = UNSEEN["ja"][0]
    scripts = {options: f"mm-segment {options} {text}" for options, _, _ in COMMANDS}
    scripts |= {
        LAST + options: as_released(scripts[options]) for options, peer, _ in COMMANDS if peer == LAST
    }
    scripts |= {JAGGER: f"{JAGGER_TAGGING} < {text}", MECAB: f"{MECAB_IPADIC} {text}"}
    seconds = race(scripts, ROUNDS)
    ratios: list[tuple[str, str, Rounds, float]] = [
        (f"`{options}`", peer, seconds[peer + options * (peer == LAST)] / seconds[options], floor)
        for options, peer, floor in COMMANDS
    ]
    seconds = race(
        {"ours": f"mm-segment {ROWS} < small.ja", JAGGER: f"{JAGGER_TAGGING} < small.ja"}, 2 * ROUNDS + 1
    )
    ratios.append((f"`{ROWS}` on a megabyte", JAGGER, seconds[JAGGER] / seconds["ours"], 1))
    for call, job, floor in CALLS:
        scripts = {name: f"{LIBRARY} {name} {UNSEEN['zh'][0]}" for name in (job, "rjieba-tags")}
        seconds = race(scripts, ROUNDS, self_timed=True)
        ratios.append((call, "rjieba", seconds["rjieba-tags"] / seconds[job], floor))
    for job, peer, ratio, least in ratios:
        yield at_least(f"{job}, times as fast as: {peer}", ratio, least)
    rows: list[Row] = [(job, peer, ratio.median, ratio) for job, peer, ratio, _ in ratios if peer != LAST]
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
    shell(f"head -c 1000000 {UNSEEN['ja'][0]} | sed '$d' > small.ja")
    yield from _races()
    yield from _memory()
