"""Sentences, columns and datatrove."""

import itertools
import json
import re

from bench.figures import Rounds
from bench.running import ROOT, megabytes, race, read_lines, shell, write_lines
from bench.setting_up import UNSEEN, build_last_release
from bench.tables import Results, Row, Table, at_least

# PKU is left out, since its lines are paragraphs.
SENTENCE_SETS = {
    "KWDLC": "ja.kwdlc.dev",
    "WAC": "ja.wac.dev",
    "GSD": "ja.gsd.dev",
    "GSDSimp": "zh.gsdsimp.dev",
    "GSD Traditional": "zh.gsd-traditional.dev",
    "GCDT": "zh.gcdt.dev",
    "MSR": "zh.msr.dev",
}
COLUMNS = f"{ROOT}/bench/column_job.py"
FILTERS = f"python {ROOT}/bench/quality_filters.py"


def _spans(sentences: list[str]) -> set[tuple[int, int]]:
    sizes = (len("".join(sentence.split())) for sentence in sentences)
    return set(itertools.pairwise(itertools.accumulate(sizes, initial=0)))


def _sentence_counts(gold: str, ending: str) -> tuple[int, int]:
    """Twice the right sentences, and all those of the gold and of ours."""
    lines = [line for line in read_lines(f"{gold}.raw") if re.search(ending, line)]
    write_lines("fives", ("".join(lines[start : start + 5]) for start in range(0, len(lines), 5)))
    right, found = _spans(lines), _spans(shell("mm-sentences fives").split("\n")[:-1])
    return 2 * len(right & found), len(right) + len(found)


def _sentences() -> Results:
    rows: list[Row] = []
    for lines, ending in (("All", r"\S"), ("Those that end in a stop", r"[。．.！!？?][」』”’）)]*$")):
        counts = [_sentence_counts(gold, ending) for gold in SENTENCE_SETS.values()]
        counts.append((sum(right for right, _ in counts), sum(total for _, total in counts)))
        scores = [100 * right / total for right, total in counts]
        rows.append((lines, *scores))
        yield at_least(f"F for the sentences of the dev sets: {lines.lower()}", scores[-1], 97)
    yield Table("sentences", ("Lines", *SENTENCE_SETS, "Together"), rows)
    seconds = race({command: f"mm-{command} unseen.ja" for command in ("segment", "sentences")}, 9)
    ratio = seconds["segment"] / seconds["sentences"]
    yield Table(
        "sentence speed",
        ("MB/s", "Times as fast as `mm-segment`"),
        [(megabytes("unseen.ja") / seconds["sentences"], ratio)],
    )
    yield at_least("mm-sentences, times as fast as mm-segment", ratio, 0.5)


def _columns() -> Results:
    text, released = UNSEEN["ja"][0], build_last_release().replace("bin/mm-segment", ".venv/bin/python")
    libraries = ("polars", "pandas", "pyarrow")
    scripts = {name: f"python {COLUMNS} {name} {text}" for name in (*libraries, "command")}
    seconds = race(scripts | {"batch": f"{released} {COLUMNS} batch {text}"}, 7, self_timed=True)
    rows: list[Row] = []
    for name in libraries:
        ratio = seconds["batch"] / seconds[name]
        rows.append((name, megabytes(text) / seconds[name], ratio, seconds["command"] / seconds[name]))
        yield at_least(f"column on {name}, times as fast as batch of the last release", ratio, 3)
    heading = "Column", "MB/s", "Times as fast as the last release's `batch`", "Times as fast as the command"
    yield Table("columns", heading, rows)


def _datatrove() -> Results:
    rows: list[Row] = []
    for language, source in (("ja", "ja.kyoto-wiki.txt"), ("zh", "zh.cpp-wiki.txt")):
        runs = [
            [json.loads(shell(f"{FILTERS} {way} {language} {source}")) for way in ("own", "ours")]
            for _ in range(3)
        ]
        own, ours = runs[0]
        same = 100 * sum(a == b for a, b in zip(own["kept"], ours["kept"], strict=True)) / len(own["kept"])
        ratios = (Rounds(theirs[part] / mine[part] for theirs, mine in runs) for part in ("words", "filters"))
        rows.append((language, *ratios, f"{sum(own['kept'])} and {sum(ours['kept'])}", same))
    heading = (
        "Language",
        "Words, times as fast",
        "Filters, times as fast",
        "Kept by theirs and ours",
        "Same verdict, %",
    )
    yield Table("datatrove", heading, rows)


def results() -> Results:
    for part in (_sentences, _columns, _datatrove):
        yield from part()
