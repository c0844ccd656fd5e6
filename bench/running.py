"""Runs and times shell commands in the benchmark's folder."""

import json
import os
import statistics
import subprocess
import sys
import time
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import NamedTuple

ROOT = Path(__file__).resolve().parents[1]
WORK = ROOT / "build" / "bench"
ENVIRONMENT = {
    **{name: value for name, value in os.environ.items() if not name.startswith("MM_")},
    "PATH": f"{ROOT / 'bin'}:{Path(sys.executable).parent}:{os.environ['PATH']}",
    "LC_ALL": "C.UTF-8",
}


class Cost(NamedTuple):
    seconds: float
    megabytes: float  # the peak of the largest process

    def __str__(self) -> str:
        return f"{self.seconds:,.1f} s, {self.megabytes:,.0f} MB"


def shell(script: str) -> str:
    command = ["bash", "-eo", "pipefail", "-c", script]
    return subprocess.check_output(command, cwd=WORK, env=ENVIRONMENT, encoding="utf-8", errors="replace")


def timed(script: str, cores: int = 1) -> Cost:
    """Its output is thrown away. GNU time gives the memory, since a child of ours would inherit our peak."""
    allowed = sorted(os.sched_getaffinity(0))[-cores:]
    command = ["time", "-f", "%M", "-o", "peak", "bash", "-eo", "pipefail", "-c", script]
    start = time.perf_counter()
    subprocess.run(
        ["taskset", "-c", ",".join(map(str, allowed)), *command],
        cwd=WORK,
        env=ENVIRONMENT,
        stdout=subprocess.DEVNULL,
        check=True,
    )
    return Cost(time.perf_counter() - start, int((WORK / "peak").read_text()) / 1000)


def race(
    scripts: Mapping[str, str],
    rounds: int,
    on_two_cores: Iterable[str] = (),
    slow: Iterable[str] = (),
    self_timed: Iterable[str] = (),
) -> dict[str, float]:
    """Mean seconds. The commands take turns, so that a slow spell of the machine falls on all.

    A shared machine is either fast or slow, and a median would jump between the two.
    A `slow` one runs in every fifth round only. A `self_timed` one prints its own seconds.
    """

    def run(name: str) -> float:
        if name in self_timed:
            return float(shell(scripts[name]))
        return timed(scripts[name], 2 if name in on_two_cores else 1).seconds

    times: dict[str, list[float]] = {name: [] for name in scripts}
    for turn in range(rounds):
        for name in scripts:
            if name not in slow or turn % 5 == 0:
                times[name].append(run(name))
    return {name: statistics.mean(seconds) for name, seconds in times.items()}


def scores(segmenter: str, gold: str, options: str = "") -> dict[str, float]:
    """In per cent. `gold` is text or MeCab output, with its raw text beside it as .raw."""
    raw = Path(gold).with_suffix(".raw")
    report = json.loads(shell(f"cat {raw} | {segmenter} | mm-score -q --json {options} {gold}"))
    return {name: 100 * value for name, value in report.items()}


def f1(segmenter: str, gold: str) -> float:
    return scores(segmenter, gold)["f1"]


def megabytes(name: str) -> float:
    return (WORK / name).stat().st_size / 1e6


def read_lines(name: str) -> list[str]:
    return (WORK / name).read_text("utf-8", "replace").split("\n")[:-1]


def write_lines(name: str, lines: Iterable[str]) -> None:
    (WORK / name).write_text("".join(f"{line}\n" for line in lines), "utf-8")
