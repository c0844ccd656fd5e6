"""Reads the lexicons that a call names: the user's entries, stop words, and a background of counts.

The readers of dialects are slow to import, so the usual lists are read without them.
"""

import os

from mmtools import bundled
from mmtools.errors import Error
from mmtools.lean import Iterable
from mmtools.model.lexicon import MAX_ENTRY, Lexicon
from mmtools.model.mecab_files import is_compiled_dictionary
from mmtools.model.model import Model, open_compiled
from mmtools.streams.descriptors import display_name
from mmtools.streams.encodings import InputOptions, lines_to_bytes, to_text
from mmtools.streams.lines import read_blocks


def _plain_words(text: str) -> list[str]:
    """The lines, if each is nothing but a word. Only a first line in Latin letters could be a heading."""
    words = list(filter(None, text.split("\n")))
    is_plain = "".join(words).isalnum() and not words[0].isascii() and max(map(len, words)) <= MAX_ENTRY
    return words if is_plain else []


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
            from mmtools.model.lexicons.compiled_user import add_compiled_dictionary

            add_compiled_dictionary(lexicon, path, options)
        else:
            blocks = (to_text(block.data[:-1]) for block in read_blocks(path, options))
            text = "\n".join(lines.replace("\r\n", "\n").removesuffix("\r") for lines in blocks)
            if dialect in (None, "plain") and (words := _plain_words(text)):
                lexicon.add_words(words)
                continue
            from mmtools.model.lexicons.reader import LexiconReader

            name = display_name(path)
            reader = LexiconReader(lexicon, name, options.reporter, count_known, takes_any_length)
            reader.read([text], dialect, is_for_jieba)
    return lexicon


def read_stop_words(paths: Iterable[str], options: InputOptions, dialect: str | None) -> list[str]:
    """Each is a file, or the name of a bundled list."""
    lexicon = Lexicon()
    for path in paths:
        if path in bundled.STOP_LISTS and not os.path.isfile(path):
            lexicon.add_words(bundled.stop_words(path))
        elif path not in bundled.STOP_LISTS and (compiled := open_compiled(path)):
            lexicon.entries |= compiled.lexicon().entries
        else:
            from mmtools.model.lexicons.stop_lists import add_stop_list

            add_stop_list(lexicon, path, options, dialect)
    return list(lexicon.entries)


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
