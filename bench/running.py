"""Runs and times shell commands in the benchmark's folder."""

import json
import os
import subprocess
import sys
import time
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import NamedTuple

from bench.figures import Rounds, rounded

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
        return f"{rounded(self.seconds)} s, {rounded(self.megabytes)} MB"


def shell(script: str) -> str:
    command = ["bash", "-eo", "pipefail", "-c", script]
    return subprocess.check_output(command, cwd=WORK, env=ENVIRONMENT, encoding="utf-8", errors="replace")


def _wall_seconds(command: list[str], cores: int) -> float:
    """Its output is thrown away."""
    allowed = os.sched_getaffinity(0)
    os.sched_setaffinity(0, sorted(allowed)[-cores:])
    try:
        start = time.perf_counter()
        subprocess.run(command, cwd=WORK, env=ENVIRONMENT, stdout=subprocess.DEVNULL, check=True)
        return time.perf_counter() - start
    finally:
        os.sched_setaffinity(0, allowed)


def timed(script: str, cores: int = 1) -> Cost:
    """One run. GNU time gives the memory, since a child of ours would inherit our peak."""
    seconds = _wall_seconds(
        ["time", "-f", "%M", "-o", "peak", "bash", "-eo", "pipefail", "-c", script], cores
    )
    return Cost(seconds, int((WORK / "peak").read_text()) / 1000)


def race(
    scripts: Mapping[str, str], rounds: int = 5, cores: int = 1, self_timed: bool = False
) -> dict[str, Rounds]:
    """The seconds of each. They take turns, so that a slow spell of the machine falls on all.

    `self_timed` scripts print their own seconds.
    """

    def run(script: str) -> float:
        if self_timed:
            return float(shell(script))
        is_plain = set(script).isdisjoint("|<>;'")  # a shell's start would count in a short run
        return _wall_seconds(script.split() if is_plain else ["bash", "-eo", "pipefail", "-c", script], cores)

    turns = [{name: run(script) for name, script in scripts.items()} for _ in range(rounds)]
    return {name: Rounds(turn[name] for turn in turns) for name in scripts}


def scores(segmenter: str, gold: str, options: str = "") -> dict[str, float]:
    """Shares are in per cent. `gold` is text or MeCab output, with its raw text beside it as .raw."""
    raw = Path(gold).with_suffix(".raw")
    report = json.loads(shell(f"cat {raw} | {segmenter} | mm-score -q --json {options} {gold}"))
    return {name: value * (1 if "1000" in name else 100) for name, value in report.items()}


def f1(segmenter: str, gold: str) -> float:
    return scores(segmenter, gold)["f1"]


def megabytes(name: str) -> float:
    return (WORK / name).stat().st_size / 1e6


def read_lines(name: str) -> list[str]:
    return (WORK / name).read_text("utf-8", "replace").split("\n")[:-1]


def write_lines(name: str, lines: Iterable[str]) -> None:
    (WORK / name).write_text("".join(f"{line}\n" for line in lines), "utf-8")
