"""Writes the OPTIONS section of each command's man page from its declarations: python man_pages.py

The other sections are written by hand. A test fails when a page is out of date.
"""

import importlib
import re
import textwrap
from pathlib import Path

from mmtools.commands import COMMANDS
from mmtools.commands.declaration import Parameter, parameters_of

FOLDER = Path(__file__).parents[1] / "man"
SECTION = re.compile(r"(?s)(?<=\.SH OPTIONS\n).*?(?=\.SH )")
LAST_OPTIONS = [("-h --help", "", "Show the options and an example."), ("--version", "", "Show the version.")]


def _described(parameter: Parameter) -> tuple[str, str, str]:
    """Its flags, the name of its value, and its text."""
    text, choices, default = parameter.option.help, parameter.choices, parameter.default
    text += f" One of {', '.join(choices)}." if choices else ""
    text += f" By default {'a space' if default == ' ' else default}." if default else ""
    value = "" if parameter.type is bool else (parameter.option.metavar or "value").lower()
    return parameter.option.flags, value, text


def page_of(command: str) -> str:
    """The page as it should be."""
    parameters = parameters_of(importlib.import_module(f"mmtools.commands.{COMMANDS[command]}").Arguments)
    lines = []
    for flags, value, text in [*(_described(p) for p in parameters if p.option.flags), *LAST_OPTIONS]:
        lines += [
            ".TP",
            ", ".join(rf"\fB{flag}\fR" for flag in flags.split()) + (rf" \fI{value}\fR" if value else ""),
        ]
        for sentence in re.split(r"(?<=\.) (?=[A-Z])", text):
            lines += [
                re.sub(r"^\.", r"\\&.", line) for line in textwrap.wrap(sentence, 70, break_on_hyphens=False)
            ]
    options = "\n".join(lines).replace("-", r"\-") + "\n"
    return SECTION.sub(lambda _: options, (FOLDER / f"mm-{command}.1").read_text("utf-8"), count=1)


if __name__ == "__main__":
    for name in COMMANDS:
        (FOLDER / f"mm-{name}.1").write_text(page_of(name), "utf-8")
