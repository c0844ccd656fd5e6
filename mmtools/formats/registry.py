"""The formats that there are, and which of them a file has.

A format's module has `recognises(head, layout)`, and `writer(layout)` if it can be written. It has
`reader(layout)` for the kernel, or else `sentences(lines)` and the line `SENTENCE_END` that follows each.
One with a header has `after_header(blocks, layout, options)`, which returns the rest and a fuller layout.
"""

from mmtools.formats.layout import Layout
from mmtools.lean import Any, NamedTuple, import_module
from mmtools.streams.compression import without_suffix
from mmtools.streams.lines import Lines


class Format(NamedTuple):
    """A row of the table."""

    module_name: str
    suffixes: tuple[str, ...] = ()
    is_parsed_in_python: bool = False
    is_read: bool = True  # line by line, and so by any command
    is_written: bool = True
    has_header: bool = False
    blank: bytes = b"\n"  # stands for a record without words

    @property
    def module(self) -> Any:
        """Imported when it is needed, since start-up is part of every run."""
        return import_module(f"mmtools.formats.{self.module_name}")


FORMATS = {
    "text": Format("text"),
    "wakati": Format("text"),
    "jsonl": Format("jsonl", (".jsonl", ".ndjson")),
    "csv": Format("csv_rows", has_header=True),
    "mecab": Format("mecab", is_parsed_in_python=True, blank=b"EOS\n"),
    "conllu": Format("conllu", is_parsed_in_python=True),
    "tagged": Format("tagged", is_parsed_in_python=True, is_written=False),
    "template": Format("templates", is_read=False),
    "parquet": Format("parquet", is_read=False),
}


def format_by_name(path: str) -> str:
    """The format of unsegmented text, in which any content is possible."""
    name = without_suffix(path.lower())
    return next((key for key, row in FORMATS.items() if name.endswith(row.suffixes)), "text")


def detect_format(path: str, head: Lines, layout: Layout, never: tuple[str, ...] = ()) -> str:
    """A filter must answer its first line at once, so only a corpus can have a format that needs more."""
    if layout.input_format:
        return layout.input_format
    if layout.no_header:
        return "csv"
    if layout.field and without_suffix(path.lower()).endswith(".csv"):
        is_column = layout.field.isdecimal() and b"\t" in head.data.partition(b"\n")[0]
        return "text" if is_column else "csv"
    if not layout.has_words:
        named = format_by_name(path)
        return (
            "csv"
            if named == "text" and layout.field and FORMATS["csv"].module.recognises(head, layout)
            else named
        )
    tried = (
        key
        for key, row in FORMATS.items()
        if (layout.is_corpus or not row.is_parsed_in_python)
        and row.is_read
        and key not in never
        and (layout.field or not row.has_header)
    )
    return next((key for key in tried if FORMATS[key].module.recognises(head, layout)), "text")
