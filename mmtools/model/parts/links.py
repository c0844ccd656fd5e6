"""What a model takes from mmtools itself.

A row has `tags` or `lattice` and a dictionary's name, or else `join` and `katakana`.
"""

from mmtools.bundled import DICTIONARIES, UNIDIC
from mmtools.model.container import Section
from mmtools.model.model import Model
from mmtools.model.parts.text_source import TextSource
from mmtools.report import Reporter

NAMES = (*DICTIONARIES, UNIDIC)


def compile_links(source: TextSource, _model: Model, _reporter: Reporter) -> dict[str, Section]:
    """A model holds only the name, so a run without tags never opens the dictionary."""
    sections: dict[str, Section] = {}
    for row in source.rows():
        is_dictionary = (
            len(row.fields) == 2 and row.fields[0] in ("tags", "lattice") and row.fields[1] in NAMES
        )
        if not is_dictionary and list(row.fields) != ["join", "katakana"]:
            raise row.error(f"expected tags or lattice, a TAB, and one of {', '.join(NAMES)}; fix the row")
        sections[f"links.{row.fields[0]}"] = row.fields[1].encode()
    return sections
