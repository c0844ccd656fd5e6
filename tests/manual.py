"""Finds the files and shell examples in the README, the docs and the man pages."""

import re

from support import ROOT

PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md")), *sorted(ROOT.glob("man/*"))]
FILE = re.compile(r"<!-- file: (\S+) -->\n```\w*\n(.*?)```", re.DOTALL)
SESSION = re.compile(r"(?:```console|\.EX)\n(.*?)(?:```|\.EE)", re.DOTALL)
EXAMPLE = re.compile(r"\$ (.*\n(?:> .*\n)*)((?:(?!\$ ).*\n)*)")


def files_of(page):
    return dict(FILE.findall(page.read_text("utf-8")))


def unescaped(roff):
    return roff.replace("\\-", "-").replace("\\(aq", "'").replace("\\e", "\\")


def examples_of(page):
    """For each block of the page, its commands and their output."""
    sessions = SESSION.findall(page.read_text("utf-8"))
    return [
        [(command.replace("\n> ", "\n"), output) for command, output in EXAMPLE.findall(session)]
        for session in (sessions if page.suffix == ".md" else map(unescaped, sessions))
    ]
