"""A user dictionary that mecab-dict-index has compiled."""

import os

from mmtools.model.lexicon import Lexicon
from mmtools.model.lexicons.dialects import row_of_features
from mmtools.model.lexicons.reader import add_row
from mmtools.model.mecab_files import DIC_MAGIC
from mmtools.streams.encodings import InputOptions


def is_compiled_dictionary(path: str) -> bool:
    """Does the file start with the magic number of a .dic, which depends on its size?"""
    if not (os.path.isfile(path) and os.access(path, os.R_OK)):
        return False
    with open(path, "rb") as file:
        return int.from_bytes(file.read(4), "little") ^ DIC_MAGIC == os.path.getsize(path)


def add_compiled_dictionary(lexicon: Lexicon, path: str, options: InputOptions) -> None:
    """Of a word's entries, the cheapest gives its features."""
    from mmtools.model.mecab.compiled import read_dic

    for entry in sorted(read_dic(path, options), key=lambda entry: -entry.cost):
        if "\t" not in entry.surface:
            add_row(lexicon, row_of_features(entry.surface, entry.features))
