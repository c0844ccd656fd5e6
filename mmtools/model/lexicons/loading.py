"""Reads the lexicons that a call names: the user's entries, and a background of counts."""

from collections.abc import Iterable

from mmtools.errors import Error
from mmtools.model.lexicon import MAX_ENTRY, Lexicon
from mmtools.model.lexicons.compiled_user import add_compiled_dictionary, is_compiled_dictionary
from mmtools.model.lexicons.reader import LexiconReader
from mmtools.model.model import Model, open_compiled
from mmtools.streams.descriptors import display_name
from mmtools.streams.encodings import InputOptions, lines_to_bytes, to_text
from mmtools.streams.lines import read_blocks


def read_lexicons(
    paths: Iterable[str],
    options: InputOptions,
    dialect: str | None,
    model: Model | None = None,
    *,
    is_for_jieba: bool = False,
    takes_any_length: bool = False,
) -> Lexicon:
    """The entries of all the files, the later ones winning."""
    lexicon = Lexicon()
    count_known = (lambda words: model.trie().count_entries(lines_to_bytes(words))) if model else None
    for path in paths:
        if compiled := open_compiled(path):
            lexicon.entries |= compiled.lexicon().entries
        elif is_compiled_dictionary(path):
            add_compiled_dictionary(lexicon, path, options)
        else:
            reader = LexiconReader(
                lexicon, display_name(path), options.reporter, count_known, takes_any_length
            )
            reader.read(
                [
                    to_text(block.data[:-1]).replace("\r\n", "\n").removesuffix("\r")
                    for block in read_blocks(path, options)
                ],
                dialect,
                is_for_jieba,
            )
    return lexicon


def check_word(word: object) -> str:
    """A word that a program gave, if it can be an entry."""
    if not isinstance(word, str):
        raise TypeError(f"a word is a str, not {type(word).__name__}")
    entry = word.strip()
    if not 0 < len(entry) <= MAX_ENTRY or any(c in entry for c in "\t\n\r"):
        raise Error(
            f"{word[:40]!r} cannot be a word; give 1 to {MAX_ENTRY} characters, without TABs or line breaks"
        )
    return entry
