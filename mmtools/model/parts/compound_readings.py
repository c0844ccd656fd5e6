"""Compiles the readings of compounds of kanji, for the kernel's CompoundReadings.

A row has a compound and its reading in hiragana, with spaces wherever both can be divided: `国 内` and
`こく ない`. A row that has `variant` first goes on with a kanji and the one that it is read as.
"""

import re

from mmtools.kernel.tagging.compound_readings import LONGEST
from mmtools.model.container import Section
from mmtools.model.lexicon import trie_sections
from mmtools.model.model import Model
from mmtools.model.parts.text_source import Row, TextSource
from mmtools.report import Reporter

READING = re.compile("[ぁ-ゖー]+( [ぁ-ゖー]+)*")


def _parts(row: Row) -> bytes:
    if len(row.fields) != 2 or not READING.fullmatch(row.fields[1]):
        raise row.error("expected a compound, a TAB and its reading in hiragana; fix the row")
    pieces, readings = (field.split(" ") for field in row.fields)
    is_whole = all(map(str.isalpha, pieces)) and 2 <= sum(map(len, pieces)) <= LONGEST
    if len(pieces) != len(readings) or not is_whole:
        raise row.error(f"expected 2 to {LONGEST} kanji, in as many parts as the reading; fix the row")
    return b"".join(
        reading.encode() + bytes(len(piece)) for piece, reading in zip(pieces, readings, strict=True)
    )


def compile_compound_readings(source: TextSource, _model: Model, _reporter: Reporter) -> dict[str, Section]:
    """A table replaces the one before it."""
    aliases, compounds = dict[int, int](), dict[str, bytes]()
    for row in source.rows():
        match row.fields:
            case ["variant", variant, usual] if len(variant) == len(usual) == 1:
                aliases[ord(variant)] = ord(usual)
            case _:
                compounds[row.fields[0].replace(" ", "")] = _parts(row)
    places, text = dict[bytes, int](), bytearray(b"\0")
    for parts in dict.fromkeys(compounds.values()):
        places[parts] = len(text)
        text += parts
    values = [places[parts] for parts in compounds.values()]
    trie = trie_sections("compounds", compounds, values, [1] * len(values), aliases, exact=True)
    return {"compounds.parts": bytes(text) + bytes(LONGEST + 1), **trie}
