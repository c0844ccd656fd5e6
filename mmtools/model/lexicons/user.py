"""Lexicons that are compiled at start-up: the user's entries, and stop words."""

from collections.abc import Iterable, Sequence

from mmtools.kernel.stages.user_entries import UserEntries
from mmtools.kernel.trie.trie import Trie
from mmtools.model.lexicon import Lexicon, trie_sections
from mmtools.model.lexicons.reader import read_lexicon
from mmtools.model.model import open_compiled
from mmtools.streams.descriptors import display_name
from mmtools.streams.encodings import InputOptions, to_bytes
from mmtools.streams.lines import read_lines

GUESSED_TAGS = b"?" + "名詞,固有名詞".encode()  # the kernel prefers the dictionary's tags to a guess


def read_lexicons(paths: Iterable[str], options: InputOptions, dialect: str | None) -> Lexicon:
    """The entries of all the files, the later ones winning."""
    lexicon = Lexicon()
    for path in paths:
        if model := open_compiled(path):
            lexicon.entries |= model.lexicon().entries
        else:
            read_lexicon(lexicon, display_name(path), read_lines(path, options), dialect, options.reporter)
    return lexicon


def trie_of(entries: Sequence[str], values: Iterable[int] | None = None) -> Trie:
    """A trie in memory."""
    ones = [1] * len(entries)
    return Trie(*trie_sections("", entries, values or ones, ones).values())


def compile_user_entries(lexicon: Lexicon) -> UserEntries:
    """The kernel's form of a user's entries and their tags."""
    tag_text = bytearray(b"\0" + GUESSED_TAGS + b"\0")
    places = {"": 1}
    for tags in lexicon.tags.values():
        if tags not in places:
            places[tags] = len(tag_text)
            tag_text += to_bytes(tags) + b"\0"
    values = [places[lexicon.tags.get(entry, "")] for entry in lexicon.entries] if lexicon.tags else None
    return UserEntries(trie_of(lexicon.spellings(), values), bytes(tag_text))
