"""From MeCab's options to the kernel's pools, for the stand-ins for MeCab and fugashi."""

import os
from collections.abc import Callable
from typing import Any, NamedTuple

from mmtools import bundled, tagsets
from mmtools.errors import Error
from mmtools.formats.templates import IPADIC_FORMATS, edge_features_in, format_in, template_writer
from mmtools.kernel.core.stage import Stage
from mmtools.kernel.formats.nodes import ExactNodes, UnknownFeatures, WordNodes
from mmtools.kernel.workers.node_objects import NodePool
from mmtools.model.in_place import SYSTEM, installed_unidic, unidic_from_pip
from mmtools.model.kernel_objects import new_dictionary
from mmtools.model.mecab_files import DIC_VERSION, Dic, is_compiled_folder, open_dic
from mmtools.model.mecab_settings import read_settings
from mmtools.model.model import FolderModel, open_bundled
from mmtools.model.stamps import stamps_of
from mmtools.pipeline.request import Request
from mmtools.pipeline.stages import Shown, for_text
from mmtools.pipeline.tagging import dictionary_of_tags
from mmtools.pipeline.user import User, read_user_lexicon
from mmtools.stand_ins.mecab_options import (
    Settings,
    check_offered,
    options_in,
    templates_in,
    with_file,
    with_mecabrc,
)
from mmtools.streams.csv_line import csv_fields
from mmtools.streams.encodings import InputOptions, to_bytes

MOST_USER_DICS = 62
FAST_MODELS = {"ipadic": "ja-ipadic", "unidic": "ja-unidic", "jumandic": "ja"}


class TaggerError(Error, RuntimeError):
    """A tagger cannot be made. The real libraries raise a RuntimeError."""


class Recipe(NamedTuple):
    """All that it takes to make a tagger again. A pickle holds these by name."""

    arguments: str
    exact: bool
    folder: str = ""  # that relative paths start from, if it is not the current one


class DictionaryInfo(NamedTuple):
    """As MeCab describes each of a tagger's dictionaries."""

    filename: str
    charset: str
    size: int
    type: int
    lsize: int
    rsize: int
    version: int
    next: "DictionaryInfo | None"


def _default_folder(settings: Settings, needs_unidic: bool) -> str | None:
    """None stands for the bundled IPADIC."""
    folder, name = unidic_from_pip(), settings.get("output-format-type", "")
    if needs_unidic:
        return folder or installed_unidic()
    if folder and name in IPADIC_FORMATS and not format_in(settings | read_settings(f"{folder}/dicrc"), name):
        return None
    return folder


def _settings_for(recipe: Recipe, prefers_pip: bool, needs_unidic: bool) -> Settings:
    settings = options_in(recipe.arguments)
    settings |= {
        name: os.path.join(recipe.folder, settings[name]) for name in settings.keys() & {"rcfile", "dicdir"}
    }
    has_pip = prefers_pip and unidic_from_pip() is not None
    folder, settings = settings.get("dicdir"), with_mecabrc(settings, reads_usual_file=not has_pip)
    from_file = None if has_pip else settings.get("dicdir")
    folder = folder or from_file or _default_folder(settings, needs_unidic)
    if folder and not is_compiled_folder(folder):
        raise Error(f"{folder}: there is no sys.dic; give -d the folder of a compiled dictionary")
    settings["dicdir"] = folder or ""
    return with_file(settings, os.path.join(folder, "dicrc")) if folder else settings


class Analyser:
    """The dictionary that a tagger's options name, with its pools.

    With `prefers_pip`, a UniDic from pip wins over the one that a mecabrc names, as in the real library.
    """

    def __init__(self, recipe: Recipe, prefers_pip: bool, needs_unidic: bool = False) -> None:
        try:
            self._open(recipe, _settings_for(recipe, prefers_pip, needs_unidic))
        except Error as error:
            raise TaggerError(str(error)) from None

    def _open(self, recipe: Recipe, settings: Settings) -> None:
        check_offered(settings)
        folder, self._settings, self._exact = settings["dicdir"], settings, recipe.exact
        paths = filter(None, csv_fields(settings.get("userdic", "")))
        user_paths = [os.path.join(recipe.folder, path.lstrip()) for path in paths]
        self._user_dics = list(map(open_dic, user_paths))
        self.stamps = stamps_of([folder or "ja-ipadic", *user_paths])
        if len(self._user_dics) > MOST_USER_DICS:
            raise Error(f"-u names more than {MOST_USER_DICS} dictionaries; compile their rows into one")
        self._holder = FolderModel(folder) if folder else open_bundled("ipadic")
        self._dictionary = new_dictionary(self._holder, self._user_dics)
        self.kind = tagsets.recognise(self._dictionary.sample_features())
        self.info = self._describe()
        if not self._exact:
            self._open_fast_model()
        self._edge_features = edge_features_in(settings, self.kind)
        templates = templates_in(settings, is_bundled=not folder)
        dictionary = self._dictionary if self._exact or templates.needs_tags else None
        self.writer = template_writer(templates, dictionary, self.kind, self._edge_features)
        self.writing_pool = NodePool(self._stages(dictionary is not None), dictionary, self._edge_features)

    def _describe(self) -> DictionaryInfo:
        def info(dic: Dic, later: DictionaryInfo | None) -> DictionaryInfo:
            sizes = dic.right_ids, dic.left_ids
            return DictionaryInfo(
                dic.path, dic.charset, dic.entry_count, dic.kind, *sizes, DIC_VERSION, later
            )

        users = None
        for dic in reversed(self._user_dics):
            users = info(dic, users)
        if self._holder.folder:
            return info(open_dic(os.path.join(self._holder.folder, "sys.dic")), users)
        own = self._dictionary
        sizes = own.right_ids, own.left_ids
        return DictionaryInfo(
            bundled.model_path("ipadic"), "utf8", own.word_count, SYSTEM, *sizes, DIC_VERSION, users
        )

    def _open_fast_model(self) -> None:
        if self.kind.name not in FAST_MODELS:
            raise Error(f"{self._holder.name}: no bundled model has its standard; leave out exact=False")
        self._model = open_bundled(FAST_MODELS[self.kind.name])
        if self.kind.name == "unidic":
            self._model.linked[bundled.UNIDIC] = self._holder
        paths = [dic.path for dic in self._user_dics]
        self._user = User(read_user_lexicon(paths, InputOptions(), None, self._model), self._model)
        self._dictionary = dictionary_of_tags(self._model)

    def _stages(self, with_tags: bool) -> list[Stage]:
        features = self._settings.get("unk-feature")
        last = [UnknownFeatures(to_bytes(features))] if features else []
        if self._exact:
            return [ExactNodes(self._dictionary), *last]
        words = for_text(self._model, self._user, Request(tags=with_tags), Shown(only_features=True))
        return [*words.stages, WordNodes(self._dictionary), *last]

    def node_pool(self, wrap: Callable[[str], Any] | None = None) -> NodePool:
        """`wrap` gives the features of fugashi's nodes."""
        return NodePool(self._stages(with_tags=True), self._dictionary, self._edge_features, wrap)
