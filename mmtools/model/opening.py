"""From a bundled name or a path to a model."""

import os

from mmtools import bundled
from mmtools.errors import Error
from mmtools.kernel.trie.trie import Trie
from mmtools.model.container import is_model_file
from mmtools.model.lexicon import Lexicon
from mmtools.model.model import FolderModel, Model, open_compiled
from mmtools.report import Reporter
from mmtools.streams.encodings import InputOptions


def is_lexicon(name: str) -> bool:
    """Is it a source that will be read as text, and no compiled model?"""
    return name not in bundled.MODELS and not is_model_file(name)


def _compiled(name: str, options: InputOptions, dialect: str | None, method: str | None = None) -> Model:
    from mmtools.model.build import ModelBuilder

    builder = ModelBuilder(options, dialect, method)
    builder.add_source(name)
    return Model(name, builder.compile())


class _FolderWithWords(FolderModel):
    """A few options need all the words in a trie of ours. That takes seconds, so it is made on demand."""

    def __init__(self, folder: str, options: InputOptions) -> None:
        super().__init__(folder)
        self._options = options
        self._words: Model | None = None

    def _with_words(self) -> Model:
        self._words = self._words or _compiled(
            self.name, self._options._replace(reporter=Reporter(quiet=True)), None
        )
        return self._words

    def trie(self, name: str = "trie") -> Trie:
        return self._with_words().trie(name)

    def number(self, fact: str) -> int:
        return self._with_words().number(fact)

    def lexicon(self) -> Lexicon:
        return self._with_words().lexicon()


def _open_dictionary(folder: str, options: InputOptions) -> Model:
    from mmtools.model.mecab_files import is_compiled_folder, open_dic
    from mmtools.model.mecab_settings import warn_of_settings

    if is_compiled_folder(folder) and open_dic(os.path.join(folder, "sys.dic")).codec == "utf-8":
        warn_of_settings(folder, options.reporter)
        return _FolderWithWords(folder, options)
    model = _compiled(folder, options, None, "lattice")
    advice = f"to start at once, run mm-build-dict {folder} --method lattice -o my.mm, and give -m my.mm"
    options.reporter.note(f"{folder}: only a dictionary compiled in UTF-8 is read in place; {advice}")
    return model


def open_model(name: str, options: InputOptions, dialect: str | None = None, whole: bool = False) -> Model:
    """Also a lexicon or another source, which is compiled in memory.

    A MeCab dictionary's folder gives only its words, unless it is wanted `whole`.
    """
    if model := open_compiled(name):
        return model
    if name != "-" and not os.path.exists(name):
        raise Error(f"{name}: no such file, and no bundled model; those are {', '.join(bundled.MODELS)}")
    return (
        _open_dictionary(name, options)
        if whole and os.path.isdir(name)
        else _compiled(name, options, dialect)
    )
