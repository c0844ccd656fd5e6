"""Compiles the weights that pick among a word's entries.

A row has a template, the one or two names that fill it, and the weights of the entries after the first.
"""

from array import array

from mmtools.errors import Error
from mmtools.kernel.tagging.weight_table import lay_out_weights
from mmtools.kernel.tagging.weights import MOST_CHOICES, TEMPLATES, feature_key, mention_key
from mmtools.model.container import Section
from mmtools.model.model import Model
from mmtools.model.parts.text_source import Row, TextSource
from mmtools.report import Reporter
from mmtools.streams.encodings import to_bytes


def _packed_weights(row: Row) -> int:
    try:
        weights = array("b", map(int, row.fields[-1].split()))
    except (ValueError, OverflowError):
        weights = array("b")
    if not 0 < len(weights) < MOST_CHOICES:
        raise row.error(f"expected 1 to {MOST_CHOICES - 1} whole numbers from -128 to 127; fix the row")
    return int.from_bytes(weights.tobytes(), "little")


def compile_tag_weights(source: TextSource, model: Model, _: Reporter) -> dict[str, Section]:
    """They replace any before them. Of two rows for one feature, the later counts."""
    weights = dict[int, int]()
    for row in source.rows():
        template, *names = row.fields[:-1] or [""]
        if template not in TEMPLATES or len(names) != 1 + template.count(","):
            raise row.error("expected a template, a name for each of its parts, and weights; fix the row")
        if not model.holds_dictionary:
            raise row.error("tag weights need a dictionary; give it before them, with --method lattice")
        weights[feature_key(TEMPLATES.index(template), list(map(to_bytes, names)))] = _packed_weights(row)
        for part, name in zip(template.split(", "), names, strict=True):
            if part.endswith("word") and len(names) > 1:
                weights[mention_key(to_bytes(name))] = 1
    try:
        slots, pilots = lay_out_weights(weights)
    except OverflowError:
        raise Error(f"{source.name}: it has too many features; keep fewer than 900,000") from None
    return {"tag-weights.slots": slots, "tag-weights.pilots": pilots}
