"""N-gram weights: their text form, and the tables that the kernel reads.

A row has a kind, a value, and the weights of up to six gaps, with spaces between them. The row `scale` says
by how much the weights are multiplied, and `buckets` how large a table they fit. Version 1 has neither,
and has three kinds of character where version 2 has four.
"""

import itertools
import struct
from array import array
from collections.abc import Iterable, Iterator, Sequence

from mmtools.errors import Error
from mmtools.kernel.methods.ngram.alphabet import as_symbols
from mmtools.kernel.methods.ngram.piloted_table import lay_out_with_pilots
from mmtools.kernel.methods.ngram.scorer import MOST_NGRAM_LAYERS
from mmtools.kernel.methods.ngram.table import fill_buckets
from mmtools.model.container import Section
from mmtools.model.kernel_objects import ngram_layers, ngram_symbols
from mmtools.model.lexicon import Lexicon
from mmtools.model.model import Model
from mmtools.model.parts.text_source import Row, TextSource, header
from mmtools.report import Reporter
from mmtools.streams.encodings import lines_to_bytes

NGRAM_KIND = "ngram weights"
GAPS, LONGEST_NGRAM = 6, 4
KIND_LETTERS = "O_ADJKHNPL"  # in the order of the kernel's enum Kind
SIX_WEIGHTS = struct.Struct("<6b2x")
FIRST_KINDS_SLOT = 0x10000
MOST_BUCKETS = 640 * 1024  # that a learner asks for; each has two slots, and takes 16 bytes
QUARTERS, SIXTEENTHS = 4, 16
SETTINGS: dict[str, Sequence[int]] = {"buckets": range(1, 1 << 24), "scale": (QUARTERS, SIXTEENTHS)}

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


def buckets_for(ngram_count: int) -> int:
    """With two for each, about one n-gram in thirty finds its bucket full."""
    return min(MOST_BUCKETS, 2 * ngram_count + 4096)


def ngram_weight_lines(rows: Iterable[tuple[str, str, Weights]]) -> Iterator[str]:
    """The lines of a file of weights."""
    yield header(NGRAM_KIND)
    yield "# kind, value, and weights for a cut at each gap, from one character before the value on"
    for kind, value, weights in rows:
        yield f"{kind}\t{value}\t{' '.join(map(str, weights))}".rstrip("\t")


def _parse(row: Row, kind_count: int) -> tuple[str, str, list[int]]:
    try:
        kind, value, numbers = row.fields
        weights = list(map(int, numbers.split()))
        if kind == "ngram":
            is_valid = 0 < len(value.encode("utf-16-le")) // 2 == len(value) <= LONGEST_NGRAM
            is_valid = is_valid and min(value) > " " and "\uffff" not in value
        else:
            is_valid = kind == "words" or (
                kind == "kinds" and len(value) == kind_count and set(value) <= set(KIND_LETTERS)
            )
        if is_valid and 0 < len(weights) <= GAPS:
            return kind, value, weights + [0] * (GAPS - len(weights))
    except ValueError:
        pass
    raise row.error("expected ngram, kinds or words, a value, and up to six whole numbers; fix the row")


def _setting(row: Row) -> int:
    name, number, allowed = row.fields[0], "\t".join(row.fields[1:]), SETTINGS[row.fields[0]]
    if not (number.isdecimal() and len(number) < 10 and int(number) in allowed):
        choices = f"from {allowed[0]} to" if len(allowed) > 2 else f"that is {allowed[0]} or"
        raise row.error(f"expected {name}, a TAB, and a number {choices} {allowed[-1]}; fix the row")
    return int(number)


def _packed(weights: Weights) -> bytes:
    if min(weights) < -127 or max(weights) > 127:
        weights = [max(-127, min(127, weight)) for weight in weights]
    return SIX_WEIGHTS.pack(*weights)


def _packed_ngrams(own: dict[str, list[int]], shared: dict[str, list[int]], model: Model) -> dict[str, bytes]:
    packed = {ngram: _packed(weights) for ngram, weights in own.items()}
    packed_shared = {name: _packed(weights) for name, weights in shared.items()}
    for ngram, name in word_classes(model.lexicon(), ngram_symbols(model)).items() if shared else ():
        if name in shared and ngram in own:
            packed[ngram] = _packed([a + b for a, b in zip(own[ngram], shared[name], strict=True)])
        elif name in shared:
            packed[ngram] = packed_shared[name]
    return packed


def _bucket_layers(
    direct: bytes, keys: "array[int]", weights: "array[int]", bucket_count: int
) -> Iterator[dict[str, Section]]:
    """A learner's n-grams fit the buckets that it names. Others that find no room go to a new layer."""
    is_left: Sequence[int] = weights
    while bucket_count:
        keys, weights = (array("Q", itertools.compress(numbers, is_left)) for numbers in (keys, weights))
        buckets, is_left = fill_buckets(keys, weights, bucket_count)
        yield {"direct": direct, "buckets": buckets}
        direct, bucket_count = bytes(len(direct)), 16 * sum(is_left)


def compile_ngram_weights(source: TextSource, model: Model, _: Reporter) -> dict[str, Section]:
    """Weights add to those before them, as a layer of their own."""
    has_pilots = source.version() <= 1
    kind_count, settings = 3 if has_pilots else LONGEST_NGRAM, {"scale": SIXTEENTHS}
    rows: dict[str, dict[str, list[int]]] = {"ngram": {}, "kinds": {}, "words": {}}
    for row in source.rows():
        if row.fields[0] in SETTINGS and not has_pilots:
            settings[row.fields[0]] = _setting(row)
        else:
            kind, value, six = _parse(row, kind_count)
            rows[kind][value] = six
    packed = _packed_ngrams(rows["ngram"], rows["words"], model)
    direct = [bytes(8)] * (FIRST_KINDS_SLOT + 16**kind_count)
    for ngram in [ngram for ngram in packed if len(ngram) == 1]:
        direct[ord(ngram)] = packed.pop(ngram)
    for letters, six in rows["kinds"].items():
        kinds = sum(KIND_LETTERS.index(letter) << 4 * i for i, letter in enumerate(letters))
        direct[FIRST_KINDS_SLOT + kinds] = _packed(six)
    keys, weights = array("Q", map(key_of, packed)), array("Q", b"".join(packed.values()))
    if has_pilots:
        slots, pilots = lay_out_with_pilots(keys, weights)
        layers: list[dict[str, Section]] = [{"direct": b"".join(direct), "slots": slots, "pilots": pilots}]
    else:
        tables = _bucket_layers(b"".join(direct), keys, weights, settings.get("buckets", 2 * len(keys) + 1))
        layers = [table | {"step": bytes([SIXTEENTHS // settings["scale"]])} for table in tables]
    first = len(ngram_layers(model))
    # The Japanese models had no weights while version 1 was written, so such weights stand alone.
    if has_pilots and first == 1 and {"links.join", "ngrams.0.buckets"} <= model.sections.keys():
        first = 0
    if first + len(layers) > MOST_NGRAM_LAYERS:
        raise Error(
            f"{source.name}: the model has {first} sets of weights already; teach one corpus in their place"
        )
    return {"ngrams.symbols": ngram_symbols(model)} | {
        f"ngrams.{number}.{name}": data
        for number, layer in enumerate(layers, first)
        for name, data in layer.items()
    }
