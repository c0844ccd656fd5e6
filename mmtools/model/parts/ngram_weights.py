"""N-gram weights: their text form, and the tables that the kernel reads.

A row has a kind, a value, and the weights of up to six gaps in sixteenths, with spaces between them.
"""

import struct
from array import array
from collections.abc import Iterable, Iterator, Sequence

from mmtools.errors import Error
from mmtools.kernel.methods.ngram.alphabet import BEYOND, as_symbols
from mmtools.kernel.methods.ngram.scorer import MOST_NGRAM_LAYERS
from mmtools.kernel.methods.ngram.table import lay_out_ngrams
from mmtools.model.container import Section
from mmtools.model.kernel_objects import ngram_layers, ngram_symbols
from mmtools.model.lexicon import Lexicon
from mmtools.model.model import Model
from mmtools.model.parts.text_source import Row, TextSource, header
from mmtools.report import Reporter
from mmtools.streams.encodings import lines_to_bytes

NGRAM_KIND = "ngram weights"
WEIGHT_SCALE = 16
GAPS, LONGEST_NGRAM = 6, 4
KIND_LETTERS = "O_ADJKHNPL"  # in the order of the kernel's enum Kind
SIX_WEIGHTS = struct.Struct("<6b2x")
DIRECT_SLOTS = 0x10000 + 0x1000

Weights = Sequence[int]


def key_of(ngram: str) -> int:
    """Its symbols, of 16 bits each."""
    return int.from_bytes(ngram.encode("utf-16-le"), "little")


def ngram_of(key: int) -> str:
    """The reverse of key_of."""
    return key.to_bytes(8, "little").decode("utf-16-le").rstrip("\0")


def word_classes(lexicon: Lexicon, symbols: bytes | memoryview) -> dict[str, str]:
    """The n-grams that the lexicon has, each with the class whose weights it shares.

    A class is a length and how common the word is, or a place in a word that is too long for an n-gram.
    """
    counts = {
        word: count for word, count in lexicon.entries.items() if isinstance(count, int) and len(word) > 1
    }
    spelled = as_symbols(lines_to_bytes(counts), symbols).split("\n")
    parts, whole = dict[str, str](), dict[str, int]()
    for ngram, count in zip(spelled, counts.values(), strict=False):
        if len(ngram) > LONGEST_NGRAM:
            parts |= {ngram[i : i + LONGEST_NGRAM]: "inside" for i in range(1, len(ngram) - LONGEST_NGRAM)}
            parts[ngram[:LONGEST_NGRAM]], parts[ngram[-LONGEST_NGRAM:]] = "start", "end"
        elif len(ngram) > 1 and not ngram.isascii():
            whole[ngram] = max(count, whole.get(ngram, 0))
    return parts | {ngram: f"{len(ngram)}:{min(count.bit_length(), 14)}" for ngram, count in whole.items()}


def ngram_weight_lines(rows: Iterable[tuple[str, str, Weights]]) -> Iterator[str]:
    """The lines of a file of weights."""
    yield header(NGRAM_KIND)
    yield "# kind, value, and weights for a cut at each gap, from one character before the value on"
    for kind, value, weights in rows:
        yield f"{kind}\t{value}\t{' '.join(map(str, weights))}"


def _parse(row: Row) -> tuple[str, str, list[int]]:
    try:
        kind, value, numbers = row.fields
        weights = list(map(int, numbers.split()))
        is_valid = {
            "ngram": 0 < len(value) <= LONGEST_NGRAM
            and min(value) > " "
            and max(value) < BEYOND
            and bool(value.encode()),
            "kinds": len(value) == 3 and set(value) <= set(KIND_LETTERS),
            "words": True,
        }[kind]
        if is_valid and 0 < len(weights) <= GAPS:
            return kind, value, weights + [0] * (GAPS - len(weights))
    except (ValueError, KeyError):
        pass
    raise row.error("expected ngram, kinds or words, a value, and up to six whole numbers; fix the row")


def _packed(weights: Weights) -> bytes:
    if min(weights) < -127 or max(weights) > 127:
        weights = [max(-127, min(127, weight)) for weight in weights]
    return SIX_WEIGHTS.pack(*weights)


def compile_ngram_weights(source: TextSource, model: Model, _: Reporter) -> dict[str, Section]:
    """Weights add to those before them, as a layer of their own."""
    layer = len(ngram_layers(model))
    if layer == MOST_NGRAM_LAYERS:
        raise Error(
            f"{source.name}: the model has {layer} sets of weights already; teach one corpus in their place"
        )
    rows: dict[str, dict[str, list[int]]] = {"ngram": {}, "kinds": {}, "words": {}}
    for kind, value, weights in map(_parse, source.rows()):
        rows[kind][value] = weights
    symbols, shared = ngram_symbols(model), rows["words"]
    packed = {ngram: _packed(weights) for ngram, weights in rows["ngram"].items()}
    packed_shared = {name: _packed(weights) for name, weights in shared.items()}
    for ngram, name in word_classes(model.lexicon(), symbols).items() if shared else ():
        if name in shared:
            own = rows["ngram"].get(ngram)
            packed[ngram] = (
                _packed([a + b for a, b in zip(own, shared[name], strict=True)])
                if own
                else packed_shared[name]
            )
    direct = [bytes(8)] * DIRECT_SLOTS
    for ngram in [ngram for ngram in packed if len(ngram) == 1]:
        direct[ord(ngram)] = packed.pop(ngram)
    for letters, weights in rows["kinds"].items():
        direct[0x10000 + sum(KIND_LETTERS.index(letter) << 4 * i for i, letter in enumerate(letters))] = (
            _packed(weights)
        )
    slots, pilots = lay_out_ngrams(array("Q", map(key_of, packed)), array("Q", b"".join(packed.values())))
    parts = {"direct": b"".join(direct), "slots": slots, "pilots": pilots}
    return {"ngrams.symbols": symbols, **{f"ngrams.{layer}.{name}": data for name, data in parts.items()}}
