"""Segmenting from Python."""

import os
from collections.abc import Iterable
from typing import Any, Literal, NamedTuple, NoReturn

from mmtools import bundled
from mmtools.errors import UsageError
from mmtools.kernel.workers.string_worker import WorkerPool
from mmtools.methods import MethodOptions
from mmtools.model.lexicon import Lexicon
from mmtools.model.model import Model
from mmtools.model.opening import open_model
from mmtools.pipeline import DEFAULT_JOIN, read_user_lexicon, segmenting
from mmtools.streams.encodings import InputOptions

StrPath = str | os.PathLike[str]
OPTIONS = InputOptions(encoding_flag="mm-build-dict --dict-encoding, or save the file as UTF-8")


class Token(NamedTuple):
    """A word. `start` and `end` count code points, so that `source[start:end] == text`."""

    text: str
    start: int
    end: int
    features: str | None = None
    lemma: str | None = None
    marked: str | None = None


class _Settings(NamedTuple):
    model: str
    user: Lexicon
    method: str | None
    join: str | None
    keep_runs: bool
    affixes: bool
    dict_format: str | None = None


class Segmenter:
    """Splits text into words. It is immutable, and safe to share between threads.

    A pickle holds the model's name or path and the user's entries themselves, so a worker on another
    machine needs mmtools and the model, but not the user dictionaries' files.

    Args:
        model: a bundled name, a model file or a lexicon.
        user_dicts: lexicons whose entries win over the model's.
        method: as `mm-segment --method`; by default the model's own.
        merge: join numerals, Latin strings, katakana and URLs, as `mm-postproc` does.
        join: what merging joins, as `--join`.
        unknown: "char" lifts the guard on runs of letters and digits, as `--unknown`.
        affixes: tie affixes to their words, as `--affixes`.
        dict_format: the dialect of the lexicons, as `--dict-format`.

    Raises:
        mmtools.Error: a file is missing or faulty, or the model lacks the method's data.
    """

    __slots__ = ("_settings", "_labelling", "_plain")
    _settings: _Settings
    _labelling: WorkerPool
    _plain: WorkerPool

    def __init__(
        self,
        model: StrPath = "ja",
        user_dicts: Iterable[StrPath] | StrPath | None = (),
        method: str | None = None,
        merge: bool = True,
        *,
        join: str = DEFAULT_JOIN,
        unknown: Literal["run", "char"] = "run",
        affixes: bool = False,
        dict_format: str | None = None,
    ) -> None:
        if unknown not in ("run", "char"):
            raise UsageError(f'unknown is "run" or "char", not {unknown!r}')
        name = os.fspath(model)
        if name not in bundled.MODELS or (not isinstance(model, str) and os.path.exists(name)):
            name = os.path.abspath(name)
        paths = [user_dicts] if isinstance(user_dicts, str | os.PathLike) else user_dicts or []
        opened = open_model(name, OPTIONS, dict_format)
        user = read_user_lexicon([os.fspath(path) for path in paths], OPTIONS, dict_format, opened)
        settings = _Settings(
            name, user, method, join if merge else None, unknown == "run", affixes, dict_format
        )
        self._set_up(settings, opened)

    def __call__(self, text: str) -> list[str]:
        """The words of the text. White space, newlines too, only separates them."""
        return self._plain.words(text)

    def tokenize(self, text: str) -> list[Token]:
        """The words with their places, and with the features and lemmas that the method gives."""
        return [Token(*token[:-1]) for token in self._labelling.tokens(text)]

    def batch(self, texts: Iterable[str]) -> list[list[str]]:
        """The words of each text. Other threads run while these are cut."""
        if isinstance(texts, str):
            raise TypeError("batch takes many texts; call the Segmenter itself for one")
        return self._plain.batch(texts)

    def __getstate__(self) -> tuple[Any, ...]:
        return tuple(self._settings)

    def __setstate__(self, state: tuple[Any, ...]) -> None:
        settings = _Settings(*state)
        self._set_up(settings, open_model(settings.model, OPTIONS, settings.dict_format))

    def _set_up(self, settings: _Settings, model: Model) -> None:
        def workers(labels: bool) -> tuple[WorkerPool, bool]:
            method_options = MethodOptions(labels, settings.affixes)
            pipeline = segmenting(
                model,
                settings.method,
                method_options,
                settings.user,
                keep_runs=settings.keep_runs,
                join=settings.join,
            )
            return WorkerPool(pipeline.stages), bool(pipeline.labels)

        labelling, has_labels = workers(labels=True)
        object.__setattr__(self, "_settings", settings)
        object.__setattr__(self, "_labelling", labelling)
        object.__setattr__(self, "_plain", workers(labels=False)[0] if has_labels else labelling)

    def __setattr__(self, name: str, value: object = None) -> NoReturn:
        raise AttributeError("a Segmenter is immutable; make another")

    __delattr__ = __setattr__

    def __repr__(self) -> str:
        settings = self._settings
        return f"Segmenter({settings.model!r}, method={settings.method!r}, merge={settings.join is not None})"
