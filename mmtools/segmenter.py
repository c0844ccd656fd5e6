"""Segmenting from Python."""

import os
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, Literal, NamedTuple, NoReturn, overload

from mmtools import bundled
from mmtools.errors import UsageError
from mmtools.kernel.workers.string_worker import WorkerPool
from mmtools.methods import MethodOptions, gives_lemmas
from mmtools.model.lexicon import Lexicon
from mmtools.model.model import Model
from mmtools.model.opening import open_model
from mmtools.pipeline import DEFAULT_JOIN, Analysis, Pipeline, analysing, read_user_lexicon, segmenting
from mmtools.streams.encodings import InputOptions
from mmtools.terms import TermOptions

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


class Word(NamedTuple):
    """A tagged word. `pos` is the first of its features, and `upos` its universal tag.

    A word that has no lemma or no reading has its own text there.
    """

    text: str
    start: int
    end: int
    pos: str
    upos: str
    lemma: str
    reading: str
    features: str


class _Settings(NamedTuple):
    """What a pickle holds, as a plain tuple. A new field goes last, with a default."""

    model: str
    user: Lexicon
    method: str | None
    join: str | None
    keep_runs: bool
    affixes: bool
    dict_format: str | None = None
    pos: Sequence[str] | None = None
    terms: tuple[Any, ...] = ()


def _add_words(user: Lexicon, words: Iterable[str] | Mapping[str, str]) -> None:
    from mmtools.model.lexicons.user import check_word

    if isinstance(words, str):
        raise TypeError(f"words takes many; give [{words!r}]")
    for word in words:
        user.add(check_word(word))
        if isinstance(words, Mapping) and isinstance(words[word], str):
            user.tags[check_word(word)] = words[word]


def _stop_words(given: StrPath | Iterable[str] | None, dict_format: str | None) -> list[str]:
    if given is None:
        return []
    from mmtools.model.lexicons.user import check_word, read_stop_words

    if isinstance(given, str | os.PathLike):
        return read_stop_words([os.fspath(given)], OPTIONS, dict_format)
    words = [check_word(word) for word in given if not isinstance(word, str) or word.strip()]
    if words and all(word in bundled.STOP_LISTS or os.path.isfile(word) for word in words):
        return read_stop_words(words, OPTIONS, dict_format)
    return words


def _is_missing(value: Any) -> bool:
    """None, NaN, or pandas' NA or NaT."""
    return (
        value is None
        or type(value).__name__ in ("NAType", "NaTType")
        or (isinstance(value, float) and value != value)
    )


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
        words: more entries, from memory. A mapping gives each its tag.
        pos: keep only these parts of speech, as `--pos`.
        lemmas: give dictionary forms in place of the words.
        readings: give readings in place of the words.
        stop_words: "ja" or "zh" for a bundled list, the path of a file, or the words themselves.
        drop_punctuation, min_length, lower, normalize, search, full: as the flags of those names.

    Raises:
        mmtools.Error: a file is missing or faulty, or the model lacks the method's data.
    """

    __slots__ = ("_settings", "_model", "_plain", "_pools")
    _settings: _Settings
    _model: Model
    _pools: dict[str, WorkerPool]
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
        words: Iterable[str] | Mapping[str, str] | None = None,
        pos: str | Iterable[str] | None = None,
        lemmas: bool = False,
        readings: bool = False,
        stop_words: StrPath | Iterable[str] | None = None,
        drop_punctuation: bool = False,
        min_length: int = 1,
        lower: bool = False,
        normalize: bool = False,
        search: bool = False,
        full: bool = False,
    ) -> None:
        if unknown not in ("run", "char"):
            raise UsageError(f'unknown is "run" or "char", not {unknown!r}')
        if lemmas and readings:
            raise UsageError("a word has room for its lemma or its reading; tag() gives both")
        kept = (
            None
            if pos is None
            else [item.strip() for item in (pos.split(",") if isinstance(pos, str) else pos)]
        )
        if kept == []:
            raise UsageError('pos names no part of speech; give some, such as ["NOUN"], or None')
        name = os.fspath(model)
        if name not in bundled.MODELS or (not isinstance(model, str) and os.path.exists(name)):
            name = os.path.abspath(name)
        paths = [user_dicts] if isinstance(user_dicts, str | os.PathLike) else user_dicts or []
        opened = open_model(name, OPTIONS, dict_format)
        user = read_user_lexicon([os.fspath(path) for path in paths], OPTIONS, dict_format, opened)
        if words is not None:
            _add_words(user, words)
        spelling = "lemmas" if lemmas else "readings" if readings else None
        terms = TermOptions(
            spelling,
            lower,
            normalize,
            drop_punctuation,
            max(min_length, 1),
            tuple(_stop_words(stop_words, dict_format)),
            search,
            full,
        )
        settings = _Settings(
            name,
            user,
            method,
            join if merge else None,
            unknown == "run",
            affixes,
            dict_format,
            kept,
            tuple(terms),
        )
        self._set_up(settings, opened)

    def __call__(self, text: str) -> list[str]:
        """The words of the text. White space, newlines too, only separates them."""
        return self._plain.words(text)

    def tokenize(self, text: str) -> list[Token]:
        """The words with their places, and with the features and lemmas that the method gives."""
        return [Token(*token[:-1]) for token in self._pool("tokens").tokens(text)]

    def tag(self, text: str) -> list[Word]:
        """The words with their tags, lemmas and readings. Filters apply, but not `search` or `full`."""
        return self._pool("tags").tagged(text, Word)

    @overload
    def keywords(self, text: str, top: int = 10, *, weights: Literal[False] = False) -> list[str]: ...
    @overload
    def keywords(self, text: str, top: int = 10, *, weights: Literal[True]) -> list[tuple[str, float]]: ...
    def keywords(
        self, text: str, top: int = 10, *, weights: bool = False
    ) -> list[str] | list[tuple[str, float]]:
        """The content words that mark the text, by TF-IDF, as `mm-keywords` finds them."""
        if top < 0:
            raise UsageError(f"top is a number of keywords, not {top}")
        ranked = self._pool("keywords").weighted(text.replace("\n", "\t") if isinstance(text, str) else text)[
            :top
        ]
        return ranked if weights else [word for word, _ in ranked]

    @overload
    def batch(self, texts: Iterable[str]) -> list[list[str]]: ...
    @overload
    def batch(self, texts: Iterable[str | float | None]) -> list[list[str] | None]: ...
    def batch(self, texts: Iterable[Any]) -> list[Any]:
        """The words of each text, such as a column of a data frame. None and NaN give None.

        Other threads run while the texts are cut.
        """
        if isinstance(texts, str):
            raise TypeError("batch takes many texts; call the Segmenter itself for one")
        if hasattr(type(texts), "columns"):
            raise TypeError("batch takes one column, not a whole data frame; give frame[name]")
        rows = texts.to_list() if hasattr(texts, "to_list") else list(texts)
        others = {number for number, row in enumerate(rows) if not isinstance(row, str)}
        for number in sorted(others):
            if not _is_missing(rows[number]):
                index = getattr(texts, "index", None)
                label = f" (index {index[number]!r})" if index is not None and not callable(index) else ""
                raise TypeError(
                    f"row {number}{label}: expected a str, not {type(rows[number]).__name__}; "
                    "convert the column to text"
                )
            rows[number] = ""
        results: list[Any] = self._plain.batch(rows)
        for number in others:
            results[number] = None
        return results

    def __getstate__(self) -> tuple[Any, ...]:
        return tuple(self._settings)

    def __setstate__(self, state: tuple[Any, ...]) -> None:
        settings = _Settings(*state)
        self._set_up(settings, open_model(settings.model, OPTIONS, settings.dict_format))

    def _set_up(self, settings: _Settings, model: Model) -> None:
        for name, value in (("_settings", settings), ("_model", model), ("_pools", {})):
            object.__setattr__(self, name, value)
        object.__setattr__(self, "_plain", self._pool("words"))

    def _pool(self, purpose: str) -> WorkerPool:
        """Each is made when it is first needed, so a Segmenter that never tags reads no dictionary."""
        if purpose not in self._pools:
            self._pools[purpose] = WorkerPool(self._pipeline(purpose).stages)
        return self._pools[purpose]

    def _pipeline(self, purpose: str) -> Pipeline:
        settings, model = self._settings, self._model
        terms = TermOptions(*settings.terms)
        has_lemmas = terms.spelling == "lemmas" and gives_lemmas(
            model, settings.method or model.default_method
        )
        analysis = Analysis(bool(settings.pos or (terms.spelling and not has_lemmas)), settings.pos, terms)
        options = MethodOptions(purpose == "tokens" or has_lemmas, settings.affixes)
        cutting = segmenting(
            model, settings.method, options, settings.user, keep_runs=settings.keep_runs, join=settings.join
        )
        if purpose == "tags":
            analysis = Analysis(True, settings.pos, terms._replace(search=False, full=False))
        if purpose != "keywords":
            return analysing(cutting, analysis, model, settings.user)
        from mmtools.keywords import EVERY_TERM, for_keywords, ranking_stage

        listing = analysing(cutting, for_keywords(model, analysis), model, settings.user)
        return Pipeline([*listing.stages, ranking_stage(model, EVERY_TERM, None)])

    def __setattr__(self, name: str, value: object = None) -> NoReturn:
        raise AttributeError("a Segmenter is immutable; make another")

    __delattr__ = __setattr__

    def __repr__(self) -> str:
        settings = self._settings
        return f"Segmenter({settings.model!r}, method={settings.method!r}, merge={settings.join is not None})"
