"""Results as Markdown tables, printed and put in their places in docs/benchmarks.md."""

import re
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from bench.running import ROOT

PAGE = ROOT / "docs" / "benchmarks.md"
TARGETS = ("Measure", "Result", "Target")

Row = Sequence[object]


class Table(NamedTuple):
    name: str
    heading: Row
    rows: Iterable[Row]


def at_least(measure: str, result: float, target: float) -> Row:
    return measure, result, f"≥ {target:g}" + ("" if result >= target else ", **missed**")


def at_most(measure: str, result: float, target: float) -> Row:
    return measure, result, f"≤ {target:g}" + ("" if result <= target else ", **missed**")


def _line(cells: Row) -> str:
    formats = {float: ",.2f", int: ","}
    texts = (format(cell, formats[type(cell)]) if type(cell) in formats else str(cell) for cell in cells)
    return "| " + " | ".join(text.replace("|", r"\|") for text in texts) + " |\n"


def publish(table: Table) -> None:
    text = "".join(map(_line, [table.heading, ["---"] * len(table.heading), *table.rows]))
    print(f"\n{table.name}\n{text}", flush=True)
    place = re.compile(rf"(<!-- {table.name} -->\n)(?:\|.*\n)*")
    page, count = place.subn(lambda match: match[1] + text, PAGE.read_text("utf-8"))
    if count != 1:
        raise LookupError(f"{PAGE} has no one place for the table {table.name!r}")
    PAGE.write_text(page, "utf-8")
