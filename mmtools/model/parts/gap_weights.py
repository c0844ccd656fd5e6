"""Gap weights: their text form, and the hash table that the kernel reads.

A row has a template's name, up to three characters, and the weights of the four tags.
"""

from array import array
from collections.abc import Iterable, Iterator

from mmtools.kernel.methods.gap.classifier import hash_parts
from mmtools.model.container import Section
from mmtools.model.model import Model
from mmtools.model.parts.text_source import Row, TextSource, header
from mmtools.report import Reporter

KIND = "gap weights"
# In the order of the kernel's features_at. The first five are those of Meng and others.
TEMPLATES = (
    "C0", "C1", "C-1C0", "C0C1", "C1C2", "C-2C-1", "classes", "rules", "words-after", "words-before",
    "path", "C0-path", "C1-path", "C-1-path", "path-lengths", "C0-lengths",
)  # fmt: skip
SCALE = 100
HEAVIEST = 2000  # one weight of each template must sum to 16 bits
SYMBOL_BITS = 18


def weight_lines(weights: Iterable[tuple[int, Iterable[float]]]) -> Iterator[str]:
    """The lines of a file of weights."""
    yield header(KIND)
    yield "# template, value, and the weights of split-split, split-adjoin, adjoin-split and adjoin-adjoin"
    for key, four in weights:
        value = "".join(chr(key >> SYMBOL_BITS * i & (1 << SYMBOL_BITS) - 1) for i in (2, 1, 0)).rstrip("\0")
        yield "\t".join([TEMPLATES[key >> 3 * SYMBOL_BITS], value, *(f"{weight:.2f}" for weight in four)])


def parse_row(row: Row) -> tuple[int, list[int]]:
    """A feature's key and its scaled weights."""
    try:
        template, value, *numbers = row.fields
        weights = [max(-HEAVIEST, min(HEAVIEST, round(float(number) * SCALE))) for number in numbers]
        key = TEMPLATES.index(template)
        if len(weights) != 4 or not 0 < len(value) <= 3 or ord(max(value)) >> SYMBOL_BITS:
            raise ValueError
    except (ValueError, OverflowError):
        raise row.error("expected a template, up to three characters and four weights; fix the row") from None
    for character in value.ljust(3, "\0"):
        key = key << SYMBOL_BITS | ord(character)
    return key, weights


def _place(keys: Iterable[int], slot_count: int) -> tuple[dict[int, int], "array[int]"] | None:
    """Find for each group of keys a shift that moves them all to free slots; the largest groups go first."""
    groups: dict[int, list[tuple[int, int]]] = {}
    for key in keys:
        slot, group = hash_parts(key)
        groups.setdefault(group % (slot_count // 4), []).append((slot, key))
    placed: dict[int, int] = {}
    shifts = array("H", [0]) * (slot_count // 4)
    for group, members in sorted(groups.items(), key=lambda pair: -len(pair[1])):
        if len({slot % slot_count for slot, _ in members}) < len(members):
            return None
        for shift in range(min(slot_count, 0x10000)):
            if all((slot + shift) % slot_count not in placed for slot, _ in members):
                break
        else:
            return None
        shifts[group] = shift
        placed |= {(slot + shift) % slot_count: key for slot, key in members}
    return placed, shifts


def compile_gap_weights(source: TextSource, _model: Model, _reporter: Reporter) -> dict[str, Section]:
    """Weights replace those before them."""
    weights = dict(map(parse_row, source.rows()))
    slot_count = 1 << max(4, (len(weights) * 9 // 8).bit_length())
    while (layout := _place(weights, slot_count)) is None:
        slot_count *= 2
    placed, shifts = layout
    slots = array("q", [0]) * (2 * slot_count)
    for slot, key in placed.items():
        slots[2 * slot] = key
        slots[2 * slot + 1] = sum(weight << 16 * tag for tag, weight in enumerate(weights[key]))
    return {"gaps.slots": slots.tobytes(), "gaps.shifts": shifts.tobytes()}
