"""Compiles a MeCab dictionary into the sections of the lattice method."""

import itertools
import math
import os
import struct
from array import array
from collections.abc import Container, Iterable, Mapping
from typing import NamedTuple

from mmtools.model.container import Section
from mmtools.model.lexicon import trie_sections
from mmtools.model.mecab.compiled import read_compiled
from mmtools.model.mecab.entries import COST_FACTOR, MecabDictionary, MecabEntry, matrix_size
from mmtools.model.mecab.source import read_source
from mmtools.model.mecab_files import is_compiled_folder
from mmtools.model.mecab_settings import warn_of_settings
from mmtools.streams.encodings import InputOptions, lines_to_bytes

TOKEN = struct.Struct("<HHhH")  # as the kernel's MecabToken
LAST_USEFUL, LAST, RARE = 1, 2, 4
CATEGORY_SLOTS = 256


def read_mecab(folder: str, options: InputOptions, whole: bool) -> MecabDictionary:
    """A folder with both sources and compiled files is read from its sources."""
    if whole:
        warn_of_settings(folder, options.reporter)
    has_sources = os.path.exists(os.path.join(folder, "matrix.def"))
    read = read_compiled if is_compiled_folder(folder) and not has_sources else read_source
    dictionary = read(folder, options, whole)
    return dictionary._replace(entries=[entry for entry in dictionary.entries if "\t" not in entry.surface])


def _by_surface(entries: Iterable[MecabEntry]) -> dict[str, list[MecabEntry]]:
    groups: dict[str, list[MecabEntry]] = {}
    for entry in entries:
        groups.setdefault(entry.surface, []).append(entry)
    return groups


def _useful_first(group: list[MecabEntry]) -> tuple[list[MecabEntry], int]:
    """Of the entries with one spelling and one pair of ids, only the first of the cheapest can win."""
    if len(group) == 1:
        return group, 1
    winners: dict[tuple[int, int], int] = {}
    for index, entry in enumerate(group):
        if entry.cost < group[winners.setdefault((entry.left_id, entry.right_id), index)].cost:
            winners[entry.left_id, entry.right_id] = index
    useful = sorted(winners.values(), reverse=True)
    return [group[i] for i in [*useful, *sorted(set(range(len(group))).difference(useful))]], len(useful)


def _chance_in_text(word: str) -> float:
    """Roughly how often text spells a word by chance, which is how often it is in a lattice."""
    return math.prod(1e-2 if "、" <= c < "ァ" else 2e-3 if c < "㐀" else 3e-4 for c in word[:4])


def with_busy_ids_first(dictionary: MecabDictionary) -> MecabDictionary:
    """Renumber the context ids, so that the corner of the matrix that is in use stays in the cache."""
    right_ids, left_ids = matrix_size(dictionary.matrix)
    right_uses, left_uses = [math.inf] + [0.0] * (right_ids - 1), [math.inf] + [0.0] * (left_ids - 1)
    chances = [
        _chance_in_text(entry.surface) if len(entry.surface) < 5 else 0 for entry in dictionary.entries
    ]
    for entry, chance in [
        *zip(dictionary.entries, chances, strict=True),
        *((e, 0.1) for e in dictionary.unknown),
    ]:
        right_uses[entry.right_id] += chance
        left_uses[entry.left_id] += chance
    rights, lefts = (
        sorted(range(len(uses)), key=uses.__getitem__, reverse=True) for uses in (right_uses, left_uses)
    )
    new_right, new_left = ({old: new for new, old in enumerate(order)} for order in (rights, lefts))
    costs, matrix = memoryview(dictionary.matrix).cast("h")[2:], array("h")
    for left in lefts:
        matrix.extend(map(costs[left * right_ids :][:right_ids].tolist().__getitem__, rights))

    def renumbered(entries: Iterable[MecabEntry]) -> list[MecabEntry]:
        return [
            MecabEntry(e.surface, new_left[e.left_id], new_right[e.right_id], e.cost, e.features)
            for e in entries
        ]

    return dictionary._replace(
        entries=renumbered(dictionary.entries),
        unknown=renumbered(dictionary.unknown),
        matrix=dictionary.matrix[:4] + matrix.tobytes(),
        pos_ids=[dictionary.pos_ids[left] for left in lefts] if dictionary.pos_ids else (),
        mecab_ids=lefts + rights,
    )


class Usage(NamedTuple):
    """What a corpus shows of a dictionary's words."""

    counts: Mapping[str, int] = {}
    rare: Container[MecabEntry] = ()  # entries that the tagger need not try
    tagger_only: Container[str] = ()  # words that the lattice method does not see


def compile_lattice(
    dictionary: MecabDictionary, usage: Usage | None = None, aliases: dict[int, int] | None = None
) -> tuple[dict[str, Section], list[MecabEntry]]:
    """Return the sections, and the entries in their tokens' order: words, and then unknown ones."""
    words, unknown = _by_surface(dictionary.entries), _by_surface(dictionary.unknown)
    counts, rare, tagger_only = usage or Usage()
    # Cheap words are the common ones; side by side, they stay in the cache.
    frequencies = {
        word: counts.get(word) or 2.0 ** (-min(entry.cost for entry in group) / COST_FACTOR - len(word))
        for word, group in words.items()
    }
    by_frequency = sorted(words, key=frequencies.__getitem__, reverse=True)
    surfaces = [word for word in by_frequency if word not in tagger_only]
    hidden = [word for word in by_frequency if word in tagger_only]
    unknown_groups = [unknown[name] for name in dictionary.categories]
    ordered: list[MecabEntry] = []
    tokens, firsts = bytearray(), []
    for group in [*map(words.__getitem__, surfaces), *unknown_groups, *map(words.__getitem__, hidden)]:
        firsts.append(len(ordered))
        entries, useful = _useful_first(group)
        ordered += entries
        for number, entry in enumerate(entries, 1):
            ends = LAST_USEFUL * (number == useful) | LAST * (number == len(entries))
            tokens += TOKEN.pack(entry.left_id, entry.right_id, entry.cost, ends | RARE * (entry in rare))
    features = [entry.features.encode() for entry in ordered]
    end = len(surfaces) + len(unknown_groups)
    unknown_firsts = (firsts[len(surfaces) : end] + [firsts[end - 1]] * CATEGORY_SLOTS)[:CATEGORY_SLOTS]
    values, spelled = [first + 1 for first in firsts[: len(surfaces)] + firsts[end:]], surfaces + hidden
    return {
        **trie_sections(
            "lattice", spelled, values, map(frequencies.__getitem__, spelled), aliases, exact=True
        ),
        "lattice.words": lines_to_bytes(surfaces),
        "lattice.tokens": bytes(tokens),
        "lattice.feature-offsets": array("I", itertools.accumulate(map(len, features), initial=0)).tobytes(),
        "lattice.features": b"".join(features),
        "lattice.matrix": dictionary.matrix,
        "lattice.classes": dictionary.classes,
        "lattice.unknown": array("I", unknown_firsts).tobytes(),
        "lattice.mecab-ids": array(
            "H", [*dictionary.mecab_ids, *dictionary.pos_ids] if dictionary.mecab_ids else []
        ).tobytes(),
    }, ordered
