"""What the main job costs in other circumstances."""

import json
import random
from collections.abc import Iterator
from pathlib import Path

from bench.running import megabytes, race, read_lines, shell, timed, write_lines
from bench.setting_up import JAGGER, JUMANDIC, LIBRARY
from bench.tables import TARGETS, Row, Table, at_least, at_most


def _make_inputs() -> None:
    lines, generator = read_lines("all.ja"), random.Random(0)
    records = ({"id": number, "text": line} for number, line in enumerate(lines))
    write_lines("all.jsonl", (json.dumps(record, ensure_ascii=False) for record in records))
    # Pairs of long words from the text, so that each entry occurs and changes a cut.
    words = shell("mm-segment ja.kyoto-wiki.txt").split()
    pairs = {a + b for a, b in zip(words, words[1:], strict=False) if min(len(a), len(b)) > 1}
    write_lines("terms.txt", generator.sample(sorted(filter(str.isalpha, pairs)), 10_000))
    write_lines("one-line", lines[:1])
    text = "".join(lines)
    for size in (10, 100):
        write_lines(f"line-{size}", [(text * 2)[: size * 1_000_000 // 3]])
        write_lines(f"repeats-{size}", ["あ" * size * 100_000])
    library = Path(json.__file__).parents[1]
    sources = sorted([*library.glob("*.py"), *library.glob("*/*.py")])
    write_lines("ascii", (path.read_text("ascii", "ignore") for path in sources))


def _throughput() -> Iterator[Row]:
    inputs = {"plain": "all.ja", "jsonl": "all.jsonl", "terms": "-u terms.txt all.ja", "ascii": "ascii"}
    inputs |= {name: name for name in ("line-10", "line-100", "repeats-10", "repeats-100")}
    time = race({name: f"mm-segment {arguments}" for name, arguments in inputs.items()}, 5)
    yield at_least("Speed on JSONL / plain text", time["plain"] / time["jsonl"], 0.25)
    yield at_least("Speed with 10,000 user entries / without", time["plain"] / time["terms"], 0.5)
    yield "MB/s on ASCII: the source of Python's library", megabytes("ascii") / time["ascii"], ""
    yield "MB/s on one line of 100 MB", megabytes("line-100") / time["line-100"], ""
    yield at_most("Time on that line / on a tenth of it", time["line-100"] / time["line-10"], 12)
    yield at_most("Time on ten million あ / on one million", time["repeats-100"] / time["repeats-10"], 12)
    sources = {"left out": "ja.jaquad.txt", "counted": "ja.kyoto-wiki.txt"}
    for label, source in sources.items():
        shell(f"cat {source} {source} {source} {source} > source")
        time = race({"ours": "mm-segment < source", "jagger": f"{JAGGER} < source"}, 5)
        yield f"Times as fast as Jagger on `{source}`, {label}", time["jagger"] / time["ours"], ""


def _start() -> Iterator[Row]:
    commands = {"plain": "mm-segment one-line", "terms": "mm-segment -u terms.txt one-line"}
    time = race({**commands, "typer": "python -c 'import typer'"}, 31)
    yield "Milliseconds for one line", 1000 * time["plain"], ""
    yield at_most("That / `python -c 'import typer'`", time["plain"] / time["typer"], 1.3)
    yield at_most("Milliseconds more with 10,000 user entries", 1000 * (time["terms"] - time["plain"]), 50)


def _threads_and_memory() -> Iterator[Row]:
    time = race({jobs: f"mm-segment -j {jobs} {'all.ja ' * 5}" for jobs in "12"}, 5, on_two_cores="12")
    yield at_least("Speed of `-j 2` / `-j 1`, on five times the text", time["1"] / time["2"], 1.6)
    yield at_most("Peak MB", timed("mm-segment all.ja").megabytes, 100)
    yield at_most("Peak MB on ten times the text", timed(f"cat {'all.ja ' * 10} | mm-segment").megabytes, 100)


def _others() -> Iterator[Row]:
    libraries = {name: f"{LIBRARY} {name} ja.jaquad.txt" for name in ("vibrato", "mmtools")}
    time = race(libraries, 7, self_timed=libraries)
    yield at_least("`Segmenter` line by line, times as fast as Vibrato", time["vibrato"] / time["mmtools"], 4)
    building = timed(f"mm-build-dict -q {JUMANDIC} -o words.mm")
    yield at_most("Seconds to compile jumandic's words", building.seconds, 15)


def tables() -> Iterator[Table]:
    _make_inputs()
    yield Table("speed", TARGETS, [*_throughput(), *_start(), *_threads_and_memory(), *_others()])
