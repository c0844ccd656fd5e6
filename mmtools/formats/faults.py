"""What to tell a user about a line that one of the kernel's readers refused."""

from mmtools.formats.fields import field_names, written_fields
from mmtools.formats.layout import Layout


def describe_fault(layout: Layout, fault: str) -> str:
    """The cause and the advice."""
    names = field_names(layout)
    text, tokens, offsets = names[:3]
    written = zip(names, written_fields(layout), strict=True)
    ours = ", ".join(f'"{name}"' for name, is_ours in written if is_ours)
    return {
        "not JSON": "not valid JSON; fix the line",
        "too deep": "JSON nested over 1,000 deep; fix the line",
        "not an object": "not a JSON object; fix the line",
        "no field": f'no field "{text}"; name the text with --field',
        "not a string": f'the field "{text}" is no string; name the text with --field',
        "name taken": f"the record has a field of its own named as one of ours ({ours});"
        " rename ours with --prefix",
        "no tokens": f'no array of strings "{tokens}"; run mm-segment first, with the same --prefix',
        "bad offsets": f'"{tokens}" do not fit the text or "{offsets}"; run mm-segment again',
        "overlap": "the tokens overlap, as --search and --full write them, and so cannot keep their offsets;"
        " add -O text, or give these options to mm-segment itself",
        "no column": f"no column {layout.field}; check --field"
        + ", or add -I csv" * (layout.input_format != "csv"),
        "bad quote": "text follows a closing quote; double each quote inside the cell",
        "too many cells": "the row has more cells than the header; "
        "put quotes round a cell that holds the delimiter",
    }[fault]
