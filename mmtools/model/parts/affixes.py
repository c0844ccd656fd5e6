"""Compiles the table of affixes. docs/inflected.md has its format."""

from mmtools.kernel.methods.inflected.affixes import PLACE_UNIT, ROLES
from mmtools.model.container import Section
from mmtools.model.lexicon import MAX_ENTRY, trie_sections
from mmtools.model.model import Model
from mmtools.model.parts.text_source import TextSource, rows_to_bytes
from mmtools.report import Reporter

MARKS = {"has-prefix": "`", "has-suffix": "-"}


def compile_affixes(source: TextSource, model: Model, _: Reporter) -> dict[str, Section]:
    """A table adds to those before it."""
    earlier = model.text_lines("affixes.rows") if "affixes.rows" in model.sections else []
    rows = [*TextSource(model.name, earlier).rows(), *source.rows()]
    values: dict[str, int] = {}
    for row in rows:
        if len(row.fields) != 2 or row.fields[0] not in ROLES:
            raise row.error(f"expected one of {', '.join(ROLES)}, a TAB and words; fix the row")
        role, words = row.fields
        for word in words.split():
            head, mark, tail = word.partition(MARKS[role]) if role in MARKS else ("", "", word)
            if not tail or len(word) > MAX_ENTRY or (mark and not head):
                raise row.error(f"{word[:40]!r} lacks its mark, or is too long; fix the row")
            earlier_roles = values.get(head + tail, 0) % PLACE_UNIT if mark else values.get(tail, 0)
            values[head + tail] = earlier_roles | ROLES[role] | len(head) * PLACE_UNIT
    trie = trie_sections("affixes", values, values.values(), [1] * len(values))
    return {"affixes.rows": rows_to_bytes(rows), **trie}
