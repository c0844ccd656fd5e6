"""What the main job costs with other input, output and options."""

import csv
import json
import random
from pathlib import Path

from bench.running import WORK, megabytes, race, read_lines, shell, timed, write_lines
from bench.setting_up import UNSEEN
from bench.tables import Results, Row, Table, at_most

PLAIN = "mm-segment unseen.ja"
# What a row says, its command, its cores, what it is compared with, and the most that it should take of that.
CIRCUMSTANCES = [
    ("`--merge`", f"{PLAIN} --merge", 1, PLAIN, 1.15),
    ("10,000 user entries", f"{PLAIN} -u terms.txt", 1, PLAIN, 2),
    (
        "`--stop-words ja --lower --drop-punctuation`",
        f"{PLAIN} --stop-words ja --lower --drop-punctuation",
        1,
        PLAIN,
        1.5,
    ),
    ("JSONL in and out", "mm-segment unseen.jsonl", 1, PLAIN, 4),
    ("CSV in and out, over JSONL", "mm-segment --field text unseen.csv", 1, "mm-segment unseen.jsonl", 1),
    ("As many bytes of ASCII", "mm-segment ascii", 1, PLAIN, 1),
    (
        "One line of 100 MB, over the same in lines",
        "mm-segment long-line.ja",
        1,
        "mm-segment short-lines.ja",
        1,
    ),
    ("`.gz` input", f"{PLAIN}.gz", 1, PLAIN, 0),
    ("`.gz` input", f"{PLAIN}.gz", 2, PLAIN, 1.35),
    ("`-o x.gz`, over `-o x`", f"{PLAIN} -o out.gz", 1, f"{PLAIN} -o out", 3),
    ("`-o x.zst`, over `-o x`", f"{PLAIN} -o out.zst", 1, f"{PLAIN} -o out", 0),
    ("`-j 2`", f"{PLAIN} -j 2", 2, PLAIN, 0),
    ("Piped through `mm-postproc`", f"{PLAIN} | mm-postproc", 2, PLAIN, 1.3),
    ("Piped through `mm-count`", f"{PLAIN} | mm-count", 2, PLAIN, 2),
    (
        "JSONL piped through `mm-postproc`, over JSONL",
        "mm-segment unseen.jsonl | mm-postproc",
        2,
        "mm-segment unseen.jsonl",
        2,
    ),
]


def _make_inputs() -> None:
    lines = read_lines("unseen.ja")
    write_lines(
        "unseen.jsonl",
        (json.dumps({"id": n, "text": line}, ensure_ascii=False) for n, line in enumerate(lines)),
    )
    with (WORK / "unseen.csv").open("w", encoding="utf-8", newline="") as file:
        csv.writer(file).writerows([("id", "text"), *enumerate(lines)])
    # Pairs of long words from the text, so that each entry occurs and changes a cut.
    words = shell(f"mm-segment {UNSEEN['ja'][0]}").split()
    pairs = {a + b for a, b in zip(words, words[1:], strict=False) if min(len(a), len(b)) > 1}
    write_lines("terms.txt", random.Random(0).sample(sorted(filter(str.isalpha, pairs)), 10_000))
    library = Path(json.__file__).parents[1]
    source = "".join(path.read_text("ascii", "ignore") for path in sorted(library.glob("*.py")))
    write_lines("ascii", [(source * 20)[: int(megabytes("unseen.ja") * 1e6)]])
    for language in UNSEEN:
        copies = f"unseen.{language} " * round(100 / megabytes(f"unseen.{language}"))
        shell(
            f"cat {copies} > short-lines.{language}; tr -d '\\n"
            f"' < short-lines.{language} > long-line.{language}"
        )
    shell("head -1 unseen.ja > one-line; gzip -kf unseen.ja")


def _circumstances() -> Results:
    rows: list[Row] = []
    for name, script, cores, base, most in CIRCUMSTANCES:
        seconds = race({"base": base, "this": script}, 7, cores)
        rows.append((name, cores, seconds["this"] / seconds["base"]))
        if most:
            yield at_most(f"Time: {name}", seconds["this"] / seconds["base"], most)
    yield Table("circumstances", ("With", "Cores", "Time"), rows)
    shell(f"{PLAIN} -o out.gz; {PLAIN} | gzip > gzip.gz")
    yield at_most("Size of our .gz, over gzip's", megabytes("out.gz") / megabytes("gzip.gz"), 1.2)


def _start() -> Results:
    options = {
        "ja": "",
        "zh-general": "-m zh-general",
        "ja --tags": "--tags",
        "ja -u terms.txt": "-u terms.txt",
    }
    seconds = race(
        {"python": "python -c pass"} | {name: f"mm-segment {o} one-line" for name, o in options.items()}, 15
    )
    rows = [
        (f"`-m {name}`", 1000 / (1 / seconds[name]), seconds[name] / seconds["python"]) for name in options
    ]
    yield Table("start", ("One line with", "Milliseconds", "Times `python -c pass`"), rows)
    yield at_most("One line with zh-general, over ja", seconds["zh-general"] / seconds["ja"], 1.05)
    yield at_most("One line with tags, over without", seconds["ja --tags"] / seconds["ja"], 2)


def _long_lines() -> Results:
    for model, language in (("ja", "ja"), ("zh-general", "zh")):
        peak = timed(f"mm-segment -m {model} --merge long-line.{language}").megabytes
        yield at_most(
            f"{model}, memory for a long line over its size", peak / megabytes(f"long-line.{language}"), 4
        )
    write_lines("repeats-10", ["あ" * 1_000_000])
    write_lines("repeats-100", ["あ" * 10_000_000])
    seconds = race({size: f"mm-segment repeats-{size}" for size in ("10", "100")})
    yield at_most("Time on ten million あ, over one million", seconds["100"] / seconds["10"], 12)


def results() -> Results:
    _make_inputs()
    for part in (_circumstances, _start, _long_lines):
        yield from part()
