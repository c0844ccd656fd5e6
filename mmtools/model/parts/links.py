"""The bundled dictionary that a model uses. A row has the use, `tags` or `lattice`, and a name."""

from mmtools.bundled import DICTIONARIES
from mmtools.model.container import Section
from mmtools.model.model import Model
from mmtools.model.parts.text_source import TextSource
from mmtools.report import Reporter


def compile_links(source: TextSource, _model: Model, _reporter: Reporter) -> dict[str, Section]:
    """A model holds only the name, so a run without tags never opens the dictionary."""
    sections: dict[str, Section] = {}
    for row in source.rows():
        if (
            len(row.fields) != 2
            or row.fields[0] not in ("tags", "lattice")
            or row.fields[1] not in DICTIONARIES
        ):
            raise row.error(
                f"expected tags or lattice, a TAB, and one of {', '.join(DICTIONARIES)}; fix the row"
            )
        sections[f"links.{row.fields[0]}"] = row.fields[1].encode()
    return sections
