"""Tables go to their places in the manual, and targets to the terminal and to build/bench/targets.md."""

import re
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from bench.figures import Rounds
from bench.running import ROOT, WORK

PAGES = ROOT / "README.md", ROOT / "docs" / "benchmarks.md"

Row = Sequence[object]


class Table(NamedTuple):
    name: str
    heading: Row
    rows: Iterable[Row]


class Target(NamedTuple):
    measure: str
    result: float | Rounds
    bound: str
    is_met: bool


Results = Iterable[Table | Target]


def _middle(result: float | Rounds) -> float:
    return result.median if isinstance(result, Rounds) else result


def at_least(measure: str, result: float | Rounds, target: float) -> Target:
    return Target(measure, result, f"at least {target:g}", _middle(result) >= target)


def at_most(measure: str, result: float | Rounds, target: float) -> Target:
    return Target(measure, result, f"at most {target:g}", _middle(result) <= target)


def _line(cells: Row) -> str:
    formats = {float: ",.2f", int: ","}
    texts = (format(cell, formats[type(cell)]) if type(cell) in formats else str(cell) for cell in cells)
    return "| " + " | ".join(text.replace("|", r"\|") for text in texts) + " |\n"


def _publish_table(table: Table) -> None:
    text = "".join(map(_line, [table.heading, ["---"] * len(table.heading), *table.rows]))
    print(f"\n{table.name}\n{text}", flush=True)
    place = re.compile(rf"(<!-- {table.name} -->\n)(?:\|.*\n)*")
    pages = [page for page in PAGES if place.search(page.read_text("utf-8"))]
    if not pages:
        raise LookupError(f"the manual has no place for the table {table.name!r}")
    for page in pages:
        page.write_text(place.sub(lambda match: match[1] + text, page.read_text("utf-8")), "utf-8")


def publish(result: Table | Target) -> None:
    """A range meets its target if its median does."""
    if isinstance(result, Table):
        return _publish_table(result)
    measure, figure, bound, is_met = result
    shown = f"{figure}, median {figure.median:.2f}" if isinstance(figure, Rounds) else figure
    line = _line([measure, shown, bound, "met" if is_met else "MISSED"])
    print(line, end="", flush=True)
    with (WORK / "targets.md").open("a", encoding="utf-8") as file:
        file.write(line)
    return None
