"""Writes the OPTIONS section of each command's man page from its declarations: python man_pages.py

The other sections are written by hand. A test fails when a page is out of date.
"""

import importlib
import re
import textwrap
from pathlib import Path

from mmtools.commands import COMMANDS
from mmtools.commands.declaration import OWN
from mmtools.commands.help import Entry, grouped_entries

FOLDER = Path(__file__).parents[2] / "man"
SECTION = re.compile(r"(?s)(?<=\.SH OPTIONS\n).*?(?=\.SH )")


def _roff(entry: Entry) -> list[str]:
    flags = ", ".join(rf"\fB{flag}\fR" for flag in entry.flags)
    lines = [".TP", flags + (rf" \fI{entry.value.lower()}\fR" if entry.value else "")]
    for sentence in re.split(r"(?<=\.) (?=[A-Z])", entry.text):
        lines += [
            re.sub(r"^\.", r"\\&.", line)
            for line in textwrap.wrap(sentence.replace("\\", "\\e"), 70, break_on_hyphens=False)
        ]
    return lines


def page_of(command: str) -> str:
    """The page as it should be."""
    declaration = importlib.import_module(f"mmtools.commands.{COMMANDS[command]}").Arguments
    lines = []
    for heading, entries in grouped_entries(declaration).items():
        lines += [f".SS {heading}"] * (heading != OWN) + [line for entry in entries for line in _roff(entry)]
    options = "\n".join(lines).replace("-", r"\-") + "\n"
    return SECTION.sub(lambda _: options, (FOLDER / f"mm-{command}.1").read_text("utf-8"), count=1)


if __name__ == "__main__":
    for name in COMMANDS:
        (FOLDER / f"mm-{name}.1").write_text(page_of(name), "utf-8")
