"""The formats that there are, and which of them a file has.

A format's module has `recognises(head, layout)`, and `writer(layout)` if it can be written. It has
`reader(layout)` for the kernel, or else `sentences(lines)` and the line `SENTENCE_END` that follows each.
"""

import importlib
from typing import Any, NamedTuple

from mmtools.formats.layout import Layout
from mmtools.streams.compression import without_suffix
from mmtools.streams.lines import Lines


class Format(NamedTuple):
    """A row of the table."""

    module_name: str
    suffixes: tuple[str, ...] = ()
    is_parsed_in_python: bool = False
    is_written: bool = True

    @property
    def module(self) -> Any:
        """Imported when it is needed, since start-up is part of every run."""
        return importlib.import_module(f"mmtools.formats.{self.module_name}")


FORMATS = {
    "text": Format("text"),
    "wakati": Format("text"),
    "jsonl": Format("jsonl", (".jsonl", ".ndjson")),
    "mecab": Format("mecab", is_parsed_in_python=True),
    "conllu": Format("conllu", is_parsed_in_python=True, is_written=False),
    "tagged": Format("tagged", is_parsed_in_python=True, is_written=False),
}


def format_by_name(path: str) -> str:
    """The format of unsegmented text, in which any content is possible."""
    name = without_suffix(path.lower())
    return next((key for key, row in FORMATS.items() if name.endswith(row.suffixes)), "text")


def detect_format(path: str, head: Lines, layout: Layout) -> str:
    """A filter must answer its first line at once, so only a corpus can have a format that needs more."""
    if layout.input_format or not layout.has_words:
        return layout.input_format or format_by_name(path)
    tried = (key for key, row in FORMATS.items() if layout.is_corpus or not row.is_parsed_in_python)
    return next((key for key in tried if FORMATS[key].module.recognises(head, layout)), "text")
