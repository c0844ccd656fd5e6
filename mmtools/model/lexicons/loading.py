"""Reads the lexicons that a call names: the user's entries, and stop words."""

import os
import re
from collections.abc import Iterable

from mmtools import bundled
from mmtools.errors import Error
from mmtools.model.lexicon import MAX_ENTRY, Lexicon
from mmtools.model.lexicons.cells import is_count, unquoted
from mmtools.model.lexicons.compiled_user import add_compiled_dictionary, is_compiled_dictionary
from mmtools.model.lexicons.reader import LexiconReader
from mmtools.model.model import Model, open_compiled
from mmtools.streams.descriptors import display_name
from mmtools.streams.encodings import InputOptions, lines_to_bytes
from mmtools.streams.lines import read_lines


def read_lexicons(
    paths: Iterable[str], options: InputOptions, dialect: str | None, model: Model | None = None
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
            reader = LexiconReader(lexicon, display_name(path), options.reporter, count_known)
            reader.read(read_lines(path, options), dialect)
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


def read_stop_words(paths: Iterable[str], options: InputOptions, dialect: str | None) -> list[str]:
    """Each is a lexicon, one line of words with commas between them, or the name of a bundled list."""
    lexicon = Lexicon()
    for path in paths:
        if path in bundled.STOP_LISTS and not os.path.isfile(path):
            lexicon.add_words(bundled.stop_words(path))
            continue
        if path not in bundled.STOP_LISTS and (compiled := open_compiled(path)):
            lexicon.entries |= compiled.lexicon().entries
            continue
        lines = list(read_lines(path, options))
        rows = [line for line in lines if line.strip() and not line.startswith("# ")]
        cells = re.split("[,，、]", rows[0]) if len(rows) == 1 and dialect is None else []
        if (
            len(cells) > 1
            and not rows[0].lstrip().startswith("[")
            and not (len(cells) == 2 and is_count(cells[1]))
        ):
            lexicon.add_words([word for word in map(unquoted, cells) if word] or rows)
        else:
            LexiconReader(lexicon, display_name(path), options.reporter).read(lines, dialect)
    return list(lexicon.entries)
