"""Sassano's Tables 2 and 4 on our corpora, and what learning costs."""

import random

from bench.running import read_lines, scores, shell, timed, write_lines
from bench.setting_up import JUMANDIC, MECAB_JUMAN
from bench.tables import Results, Row, Table, at_most

GOLD = "ja.kwdlc.test.txt"


def _accuracy(model: str) -> Row:
    plain, merged = (scores(f"mm-segment -m {model} {flag}", GOLD) for flag in ("", "--merge"))
    return plain["f1"], plain["char_accuracy"], merged["f1"], merged["char_accuracy"]


def results() -> Results:
    building = timed(f"mm-build-dict -q {JUMANDIC} -o words.mm")
    yield at_most("Seconds to compile jumandic's words", building.seconds, 15)
    corpora = {"KWDLC train": "ja.kwdlc.train.txt"}
    sample = random.Random(0).sample(read_lines("all.ja"), 320_000)
    for size in (32_000, 320_000):
        write_lines("sample", sample[:size])
        shell(f"{MECAB_JUMAN} -Owakati sample > teacher-{size}")
        corpora[f"MeCab on {size:,} sentences"] = f"teacher-{size}"
    rows, costs = [("None", 0, *_accuracy("words.mm"), "")], []
    for name, corpus in corpora.items():
        costs.append(timed(f"mm-learn-rules -q -m words.mm {corpus} -o rules.tsv"))
        shell("mm-build-dict words.mm rules.tsv -o rules.mm")
        rule_count = sum("\t" in line for line in read_lines("rules.tsv"))
        rows.append((name, rule_count, *_accuracy("rules.mm"), costs[-1]))
    heading = (
        "Corpus",
        "Rules",
        "F",
        "Character accuracy",
        "F, merged",
        "Character accuracy, merged",
        "Learning",
    )
    yield Table("rules", heading, rows)
    yield at_most("Seconds to learn rules from KWDLC train", costs[0].seconds, 15)
    yield at_most("Seconds to learn rules from 320,000 sentences", costs[-1].seconds, 300)
    yield at_most("GB of memory to learn rules from 320,000 sentences", costs[-1].megabytes / 1000, 4)
