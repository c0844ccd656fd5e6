"""Compiles an inflection table and its stems into an automaton. docs/inflected.md has their formats.

The model keeps the rows of both, so that either can be changed without the other at hand.
"""

import struct
from array import array
from collections.abc import Iterable
from typing import NamedTuple

from mmtools.errors import Error
from mmtools.kernel.methods.inflected.automaton import ROW_SIZE
from mmtools.model.container import Section
from mmtools.model.lexicon import MAX_ENTRY, scaled_log, trie_sections
from mmtools.model.model import Model
from mmtools.model.parts.text_source import Row, TextSource, rows_to_bytes
from mmtools.report import Reporter
from mmtools.streams.encodings import to_bytes
from mmtools.streams.white_space import WHITE_SPACE

END, NOTHING, PREFIX = ".", "-", "@prefix"
HIRAGANA = [chr(0x3041 + column) for column in range(ROW_SIZE - 1)]
STEM = struct.Struct("<IHhI")  # as the kernel's Stem
MOST_STATES = 0xFFFF

PendingEnding = tuple[str, str]  # the hiragana still to read, and the state that they lead to


class InflectionTable(NamedTuple):
    """The endings that lead on from each state, and the honorific prefixes."""

    moves: dict[str, list[PendingEnding]]
    prefixes: list[str]


class Stem(NamedTuple):
    """One reading of a stem's spelling."""

    state: str
    lemma: str
    frequency: int


def parse_table(rows: Iterable[Row]) -> InflectionTable:
    """The table of these rows, all of whose states must be defined."""
    table, targets = InflectionTable({END: []}, []), []
    for row in rows:
        if row.fields[0] == PREFIX and len(row.fields) == 2 and len(row.fields[1]) == 1:
            table.prefixes.append(row.fields[1])
            continue
        if len(row.fields) != 3 or not all(row.fields) or row.fields[0] in (END, PREFIX):
            raise row.error("expected a state, an ending and the next state, with TABs between; fix the row")
        state, ending, target = row.fields
        if ending != NOTHING and not set(ending) <= set(HIRAGANA):
            raise row.error(f"the ending {ending!r} is not hiragana; write - for no ending")
        table.moves.setdefault(state, []).append((ending.strip(NOTHING), target))
        targets.append((target, row))
    for target, row in targets:
        if target not in table.moves:
            raise row.error(f"no row starts from the state {target!r}; define it, or write . for the end")
    return table


class Automaton:
    """The table made deterministic. State 0 is dead, and state 1 is the end."""

    def __init__(self, table: InflectionTable) -> None:
        self._table = table
        self._numbers: dict[frozenset[PendingEnding], int] = {}
        self._places: list[frozenset[PendingEnding]] = []
        self._number([])
        self.start(END)

    def _number(self, places: list[PendingEnding]) -> int:
        reached: set[PendingEnding] = set()
        while places:
            place = places.pop()
            if place not in reached:
                reached.add(place)
                places += [] if place[0] else self._table.moves[place[1]]
        key = frozenset(reached)
        if key not in self._numbers:
            if len(self._places) == MOST_STATES:
                raise Error(f"the inflection table needs over {MOST_STATES:,} states; simplify it")
            self._numbers[key] = len(self._places)
            self._places.append(key)
        return self._numbers[key]

    def start(self, state: str) -> int:
        """The number of a state of the table."""
        return self._number([("", state)])

    def moves(self) -> bytes:
        """The rows of all the states that can be reached, as the kernel reads them."""
        rows = array("H")
        for places in self._places:  # grows while it is read
            for kana in HIRAGANA:
                rows.append(self._number([(rest[1:], target) for rest, target in places if rest[:1] == kana]))
            rows.append(("", END) in places)
        return rows.tobytes()


def parse_stems(rows: Iterable[Row], table: InflectionTable) -> dict[str, list[Stem]]:
    """The stems of each spelling."""
    stems: dict[str, dict[tuple[str, str], Stem]] = {}
    for row in rows:
        spelling, state, lemma, count = [*row.fields, "1", "", ""][:4]
        is_valid = (
            0 < len(spelling) <= MAX_ENTRY
            and lemma.isprintable()
            and not WHITE_SPACE.search(spelling + lemma)
        )
        if len(row.fields) not in (3, 4) or not (
            is_valid and lemma and count.isdecimal() and len(count) < 16
        ):
            raise row.error("expected a stem, its state, its lemma and perhaps a count; fix the row")
        if state not in table.moves:
            raise row.error(f"the inflection table has no state {state!r}; fix the row, or the table")
        stems.setdefault(spelling, {})[state, lemma] = Stem(state, lemma, int(count))
    return {spelling: list(group.values()) for spelling, group in stems.items()}


def _compile(table: InflectionTable, stems: dict[str, list[Stem]]) -> dict[str, Section]:
    automaton = Automaton(table)
    starts = {state: automaton.start(state) for state in table.moves}
    frequencies = {spelling: sum(stem.frequency for stem in group) for spelling, group in stems.items()}
    spellings = sorted(stems, key=frequencies.__getitem__, reverse=True)
    records, lemmas, places, values = bytearray(), bytearray(b"\0"), dict[str, int](), []
    for spelling in spellings:
        values.append(len(records) // STEM.size + 1)
        for stem in stems[spelling]:
            if stem.lemma not in places:
                places[stem.lemma] = len(lemmas)
                lemmas += to_bytes(stem.lemma) + b"\0"
            is_last = stem is stems[spelling][-1]
            records += STEM.pack(places[stem.lemma], starts[stem.state], scaled_log(stem.frequency), is_last)
    # Whole forms were counted for their stems too, so they stand for the total where there are any.
    counted_forms = sum(stem.frequency for group in stems.values() for stem in group if stem.state == END)
    return {
        **trie_sections("forms", spellings, values, map(frequencies.__getitem__, spellings)),
        "forms.stems": bytes(records),
        "forms.moves": automaton.moves(),
        "forms.lemmas": bytes(lemmas),
        "forms.prefixes": array("I", map(ord, table.prefixes)).tobytes(),
        "forms.total": min(counted_forms or sum(frequencies.values()), 1 << 62).to_bytes(8, "little"),
    }


def _kept_rows(model: Model, section: str) -> list[Row]:
    lines = model.text_lines(section) if section in model.sections else []
    return [Row(f"the model's {section}", line.split("\t")) for line in lines]


def compile_table(source: TextSource, model: Model, _: Reporter) -> dict[str, Section]:
    """A table replaces the one before it."""
    rows, stem_rows = list(source.rows()), _kept_rows(model, "forms.stem-rows")
    table = parse_table(rows)
    stem_rows = [row._replace(where=f"{source.name}: for the stem {row.fields[0]}") for row in stem_rows]
    compiled = _compile(table, parse_stems(stem_rows, table)) if stem_rows else {}
    return {"forms.table-rows": rows_to_bytes(rows), **compiled}


def compile_stems(source: TextSource, model: Model, _: Reporter) -> dict[str, Section]:
    """Stems add to those before them."""
    if "forms.table-rows" not in model.sections:
        raise Error(f"{source.name}: stems need an inflection table; name one, or ja-inflected, before them")
    table = parse_table(_kept_rows(model, "forms.table-rows"))
    rows = _kept_rows(model, "forms.stem-rows") + list(source.rows())
    return {"forms.stem-rows": rows_to_bytes(rows), **_compile(table, parse_stems(rows, table))}
