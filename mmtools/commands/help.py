"""The text of --help, which the man pages share."""

import inspect
import itertools
import shutil
import textwrap
from typing import NamedTuple

from mmtools.commands.declaration import GROUPS, OTHER, Parameter, Parsed, parameters_of

TEXT_COLUMN = 30


class Entry(NamedTuple):
    """An option as a reader sees it."""

    flags: list[str]
    value: str
    text: str


LAST_ENTRIES = [
    Entry(["-h", "--help"], "", "Show the options and an example."),
    Entry(["--version"], "", "Show the version."),
]


def _entry(parameter: Parameter) -> Entry:
    text, choices, default = parameter.option.help, parameter.choices, parameter.default
    text += f" One of {', '.join(choices)}." if choices else ""
    text += f" By default {'a space' if default == ' ' else default}." if default else ""
    value = "" if parameter.type is bool else parameter.option.metavar or "NAME"
    return Entry(parameter.option.flags.split(), value, text)


def grouped_entries(declaration: type[Parsed]) -> dict[str, list[Entry]]:
    """By heading. The model comes first, since all else depends on it."""
    offered = [
        p for p in parameters_of(declaration) if p.option.flags and p.name not in declaration.not_offered
    ]
    offered.sort(key=lambda parameter: (GROUPS.index(parameter.option.group), parameter.name != "model"))
    runs = itertools.groupby(offered, lambda parameter: parameter.option.group)
    groups = {heading: list(map(_entry, parameters)) for heading, parameters in runs}
    return groups | {OTHER: [*groups.get(OTHER, []), *LAST_ENTRIES]}


def _wrapped(text: str, width: int, first: str = "  ", later: str = "  ") -> str:
    return textwrap.fill(text, width, initial_indent=first, subsequent_indent=later, break_on_hyphens=False)


def help_text(declaration: type[Parsed], command: str) -> str:
    """The usage, the description with its example, and the options."""
    width = min(max(shutil.get_terminal_size().columns, 60), 110) - 1
    [files] = [parameter.option for parameter in parameters_of(declaration) if not parameter.option.flags]
    *description, example = inspect.cleandoc(declaration.__doc__ or "").split("\n\n")
    parts = [f"Usage: {command} [OPTION]... {files.metavar}"]
    parts += [*(_wrapped(paragraph, width) for paragraph in [*description, files.help]), example]
    for heading, entries in grouped_entries(declaration).items():
        lines, indent = [f"{heading}:"], " " * TEXT_COLUMN
        for flags, value, text in entries:
            name = f"  {', '.join(flags)} {value}".rstrip() + "  "
            lines.append(_wrapped(text, width, name.ljust(TEXT_COLUMN), indent))
        parts.append("\n".join(lines))
    return "\n\n".join(parts)
