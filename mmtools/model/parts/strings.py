"""Context-independent strings: their text form, and compiling it against a model's dictionary.

A row has the string, its count, and then each word and its features.
"""

import functools
from array import array
from collections.abc import Iterable, Iterator, Sequence

from mmtools.errors import Error
from mmtools.kernel.methods.lattice.strings import DICTIONARY_WORD, FIRST_STRING_VALUE
from mmtools.model.container import Section
from mmtools.model.kernel_objects import dictionary_of
from mmtools.model.lexicon import MAX_ENTRY, trie_sections
from mmtools.model.model import Model
from mmtools.model.parts.text_source import TextSource, header
from mmtools.report import Reporter, counted

KIND = "strings"


def string_lines(strings: Iterable[tuple[int, Sequence[tuple[str, str]]]]) -> Iterator[str]:
    """The lines of a file of strings."""
    yield header(KIND)
    for count, tagged_words in strings:
        string = "".join(word for word, _ in tagged_words)
        yield "\t".join([string, str(count), *(field for pair in tagged_words for field in pair)])


def compile_strings(source: TextSource, model: Model, reporter: Reporter) -> dict[str, Section]:
    """Strings replace those before them."""
    if "lattice.tokens" not in model.sections:
        advice = "name first a model built with --method lattice, or give that with a MeCab dictionary"
        raise Error(f"{source.name}: strings need a dictionary with tags; {advice}")
    dictionary = dictionary_of(model)

    @functools.cache
    def token_for(word: str, features: str) -> int | None:
        return next((token for known, token in dictionary.tokens_for(word) if known == features), None)

    rows, unknown = [], []
    for row in source.rows():
        string, count, *fields = [*row.fields, ""][: max(len(row.fields), 2)]
        words = fields[0::2]
        if len(fields) % 2 or not (words and all(words) and count.isdecimal()) or "".join(words) != string:
            raise row.error("expected a string, a count, and words with features that spell it; fix the row")
        tokens = list(map(token_for, words, fields[1::2]))
        if None in tokens:
            unknown.append((row.where, words[tokens.index(None)]))
        elif len(string) <= MAX_ENTRY:
            rows.append(
                (
                    int(count[:18]),
                    string,
                    [n for t, w in zip(tokens, words, strict=True) for n in (t or 0, len(w))],
                )
            )
    if unknown:
        where, word = unknown[0]
        message = f"{where}: the dictionary does not know {word!r} with these features"
        if not rows:
            raise Error(f"{message}, nor any string here; learn them from this dictionary's output")
        reporter.say(f"{message}; left out {counted(len(unknown), 'such string')}")
    rows.sort(key=lambda row: -row[0])
    values = dict.fromkeys(
        (word for word in model.text_lines("lattice.words") if len(word) > 1), DICTIONARY_WORD
    )
    pieces, frequencies = array("I"), dict[str, int]()
    for frequency, string, numbers in rows:
        values[string], frequencies[string] = FIRST_STRING_VALUE + len(pieces) // 2, frequency
        pieces.extend(numbers)
    trie = trie_sections(
        "lattice.strings", values, values.values(), (frequencies.get(s, 0.1) for s in values), exact=True
    )
    return {**trie, "lattice.pieces": pieces.tobytes()}
