"""A whole dictionary as one compact text, which is how the bundled ones are kept.

A row of words has a spelling, the number of its kind, its cost, its last features, and how often a corpus
used it, or -1 if the tagger is not to offer it. In those features, ~ is the spelling and = repeats
the feature before. Other rows start with an empty field, and then say what they are.
"""

import itertools
from array import array
from collections import Counter
from collections.abc import Container, Iterator, Mapping

from mmtools.model.container import Section
from mmtools.model.mecab.entries import MecabDictionary, MecabEntry, matrix_size
from mmtools.model.mecab.lattice import Usage, compile_lattice
from mmtools.model.mecab.stored_rows import stored_rows
from mmtools.model.model import COMMON_WORDS_SECTION, Model, aliases_in
from mmtools.model.parts.text_source import TextSource, header
from mmtools.report import Reporter
from mmtools.streams.encodings import lines_to_bytes
from mmtools.tagsets import recognise

LEAST_USES, LEAST_SHARE = 10, 0.002  # of a word, and of its uses, below which an entry is rare
NOT_OFFERED = -1


def _shortened(surface: str, features: list[str]) -> str:
    before = ["", *features]
    return ",".join(
        "~" if f == surface else "=" if f == b != "*" else f for f, b in zip(features, before, strict=False)
    )


def _expanded(surface: str, text: str) -> str:
    features = text.split(",")
    for number, feature in enumerate(features):
        if feature == "~":
            features[number] = surface
        elif feature == "=":
            features[number] = features[number - 1]
    return ",".join(features)


def dictionary_lines(
    dictionary: MecabDictionary, uses: Mapping[tuple[str, str], int], tagger_only: Container[str], shared: int
) -> Iterator[str]:
    """`uses` are by spelling and features. A kind is two context ids and the first `shared` features."""
    yield header("dictionary")
    yield "\tcategories\t" + " ".join(dictionary.categories)
    for packed, run in itertools.groupby(memoryview(dictionary.classes).cast("I")):
        yield f"\tcharacters\t{len(list(run))}\t{packed}"
    (right_ids, left_ids), costs = matrix_size(dictionary.matrix), memoryview(dictionary.matrix).cast("h")[2:]
    for left in range(left_ids):
        yield "\tcosts\t" + " ".join(map(str, costs[left * right_ids :][:right_ids]))
    for name, ids in (("mecab ids", dictionary.mecab_ids), ("pos ids", dictionary.pos_ids)):
        if ids:
            yield f"\t{name}\t" + " ".join(map(str, ids))
    yield from ("\tunknown\t" + "\t".join(map(str, entry)) for entry in dictionary.unknown)
    kinds: dict[tuple[int, int, str], int] = {}
    entries = sorted(dictionary.entries, key=lambda entry: (entry.surface in tagger_only, entry.surface))
    for is_tagger_only, group in itertools.groupby(entries, lambda entry: entry.surface in tagger_only):
        yield "\ttagger only" if is_tagger_only else "\twords"
        for surface, left, right, cost, features in group:
            fields = features.split(",")
            kind = left, right, ",".join(fields[:shared])
            if kind not in kinds:
                kinds[kind] = len(kinds)
                yield "\tkind\t" + "\t".join(map(str, kind))
            last = _shortened(surface, fields[shared:])
            yield f"{surface}\t{kinds[kind]}\t{cost}\t{last}\t{uses.get((surface, features)) or ''}".rstrip(
                "\t"
            )


def _read(source: TextSource) -> tuple[MecabDictionary, Usage]:
    entries, unknown, categories = list[MecabEntry](), list[MecabEntry](), list[str]()
    classes, costs, left_ids = array("I"), array("h"), 0
    kinds, uses, tagger_only = list[tuple[int, int, str]](), dict[MecabEntry, int](), set[str]()
    is_tagger_only, ids = False, {"mecab ids": array("H"), "pos ids": array("H")}
    for row in source.rows():
        try:
            match row.fields:
                case ["", "categories", names]:
                    categories = names.split()
                case ["", "characters", count, packed]:
                    classes += array("I", [int(packed)]) * min(int(count), 0x10000)
                case ["", "costs", numbers]:
                    costs.extend(map(int, numbers.split()))
                    left_ids += 1
                case ["", "mecab ids" | "pos ids" as name, numbers]:
                    ids[name].extend(map(int, numbers.split()))
                case ["", "unknown", category, left, right, cost, features]:
                    unknown.append(MecabEntry(category, int(left), int(right), int(cost), features))
                case ["", "kind", left, right, features]:
                    kinds.append((int(left), int(right), features))
                case ["", "words" | "tagger only" as part]:
                    is_tagger_only = part != "words"
                case _:
                    surface, kind, cost, last, *used = row.fields
                    left_id, right_id, first = kinds[int(kind)]
                    entries.append(
                        MecabEntry(
                            surface, left_id, right_id, int(cost), f"{first},{_expanded(surface, last)}"
                        )
                    )
                    if used:
                        uses[entries[-1]] = int(used[0])
                    if is_tagger_only:
                        tagger_only.add(surface)
        except (ValueError, IndexError, OverflowError):
            raise row.error("this is no row of a dictionary; fix it") from None
    counts = Counter[str]()
    for entry, times in uses.items():
        if times > 0:
            counts[entry.surface] += times
    rare = {
        e
        for e in entries
        if uses.get(e) == NOT_OFFERED
        or (counts[e.surface] >= LEAST_USES and uses.get(e, 0) < LEAST_SHARE * counts[e.surface])
    }
    matrix = array("H", [len(costs) // max(left_ids, 1), left_ids]).tobytes() + costs.tobytes()
    dictionary = MecabDictionary(
        entries, matrix, categories, classes.tobytes(), unknown, ids["pos ids"], ids["mecab ids"]
    )
    return dictionary, Usage(counts, rare, tagger_only)


def compile_dictionary(source: TextSource, model: Model, _: Reporter) -> dict[str, Section]:
    """The sections that the lattice method and the tagger read."""
    dictionary, usage = _read(source)
    sections, tokens = compile_lattice(dictionary, usage, aliases_in(model.sections))
    del sections["lattice.words"]  # only learners read them
    kind = recognise([entry.features for entry in (tokens[0], *dictionary.unknown)])
    common = sorted(usage.counts, key=usage.counts.__getitem__, reverse=True)
    return {
        **sections,
        **stored_rows([entry.features.encode() for entry in tokens], kind),
        COMMON_WORDS_SECTION: lines_to_bytes(common),
    }
