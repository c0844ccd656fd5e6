"""A user dictionary that mecab-dict-index has compiled."""

from mmtools.model.lexicon import Lexicon
from mmtools.model.lexicons.dialects import row_of_features
from mmtools.model.lexicons.reader import add_row
from mmtools.streams.encodings import InputOptions


def add_compiled_dictionary(lexicon: Lexicon, path: str, options: InputOptions) -> None:
    """Of a word's entries, the cheapest gives its features."""
    from mmtools.model.mecab.compiled import read_dic

    for entry in sorted(read_dic(path, options), key=lambda entry: -entry.cost):
        if "\t" not in entry.surface:
            add_row(lexicon, row_of_features(entry.surface, entry.features))
