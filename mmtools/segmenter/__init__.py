"""Segmenting from Python."""

from collections.abc import Iterable, Mapping
from typing import Any, Literal, NamedTuple, NoReturn, TypeVar, cast, overload

from mmtools.errors import UsageError
from mmtools.kernel.core.stage import Stage
from mmtools.kernel.workers.column_worker import ColumnPool
from mmtools.model.model import Model
from mmtools.model.opening import is_lexicon, open_model
from mmtools.model.stamps import stamps_of
from mmtools.pipeline.request import DEFAULT_JOIN, Request
from mmtools.pipeline.stages import Shown, for_text
from mmtools.pipeline.user import User
from mmtools.report import counted
from mmtools.segmenter.arguments import (
    OPTIONS,
    StrPath,
    as_list,
    as_paths,
    model_name,
    stop_words_in,
    user_lexicon,
)
from mmtools.segmenter.pickling import Settings, settings_in, state_of
from mmtools.segmenter.rows import texts_and_gaps
from mmtools.streams.descriptors import usable_cores

_Column = TypeVar("_Column")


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


class Segmenter:
    """Splits text into words. It is immutable, and safe to share between threads.

    A pickle holds the model's name or path and the user's entries themselves, so a worker on another
    machine needs mmtools and the model, but not the user dictionaries' files.

    Args:
        model: a bundled name, a model file, a lexicon, or the folder of a MeCab dictionary.
        user_dicts: lexicons whose entries win over the model's.
        method: as `mm-segment --method`; by default the model's own.
        merge: join numerals, Latin strings, katakana and URLs, as `mm-postproc` does.
        join: what merging joins, as `--join`.
        unknown: "char" lifts the guard on runs of letters and digits, as `--unknown`.
        affixes: tie affixes to their words. The marks that `--affixes` writes are in `Token.marked`.
        dict_format: the dialect of the lexicons, as `--dict-format`.
        words: more entries, from memory. A mapping gives each its tag.
        pos: keep only these parts of speech, as `--pos`.
        drop_pos: leave out these parts of speech.
        content: keep only content words, as `--content`.
        compounds: join each run of nouns into one, as `--compounds`.
        lemmas: give dictionary forms in place of the words.
        readings: give readings in place of the words.
        stop_words: "ja" or "zh" for a bundled list, the path of a file, or the words themselves.
        drop_punctuation, min_length, lower, normalize, search, full: as the flags of those names.

    Raises:
        mmtools.Error: a file is missing or faulty, or the model lacks the method's data.
    """

    __slots__ = ("_settings", "_model", "_user", "_plain", "_pools", "_stamps")
    _settings: Settings
    _model: Model
    _user: User
    _pools: dict[str, ColumnPool]
    _plain: ColumnPool
    _stamps: list[tuple[int, int]]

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
        drop_pos: str | Iterable[str] | None = None,
        content: bool = False,
        compounds: bool = False,
        lemmas: bool = False,
        readings: bool = False,
        stop_words: StrPath | Iterable[str] | None = None,
        drop_punctuation: bool = False,
        min_length: int | None = None,
        lower: bool = False,
        normalize: bool = False,
        search: bool = False,
        full: bool = False,
    ) -> None:
        if lemmas and readings:
            raise UsageError("a word has room for its lemma or its reading; tag() gives both")
        name, paths = model_name(model), as_paths(user_dicts)
        if dict_format and not (paths or stop_words is not None or is_lexicon(name)):
            OPTIONS.reporter.say("dict_format is the dialect of lexicon files, and none is read")
        request = Request(
            method=method,
            merge=merge,
            join=join,
            unknown=unknown,
            affixes=affixes,
            pos=as_list(pos),
            drop_pos=as_list(drop_pos or None),
            content=content,
            compounds=compounds,
            lemmas=lemmas,
            readings=readings,
            stop_words=stop_words_in(stop_words, dict_format),
            drop_punctuation=drop_punctuation,
            min_length=None if min_length is None else max(min_length, 1),
            lower=lower,
            normalize=normalize,
            search=search,
            full=full,
        ).checked(OPTIONS.reporter)
        opened = open_model(name, OPTIONS, dict_format, request.needs_dictionary)
        user = user_lexicon(paths, words, dict_format, opened)
        self._set_up(Settings(name, dict_format, user, request), opened)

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
        one_line = text.replace("\n", "\t") if isinstance(text, str) else text
        ranked = self._pool("keywords").weighted(one_line)[:top]
        return ranked if weights else [word for word, _ in ranked]

    @overload
    def batch(self, texts: Iterable[str]) -> list[list[str]]: ...
    @overload
    def batch(self, texts: Iterable[str | float | None]) -> list[list[str] | None]: ...
    def batch(self, texts: Iterable[Any]) -> list[Any]:
        """The words of each text, such as a column of a data frame. None and NaN give None.

        Other threads run while the texts are cut.
        """
        rows, gaps = texts_and_gaps(texts)
        results: list[Any] = self._plain.batch(rows)
        for number in gaps:
            results[number] = None
        return results

    def column(
        self,
        texts: _Column,
        delimiter: str | None = None,
        jobs: int = 1,
        *,
        lists: Literal["python", "arrow"] | None = None,
    ) -> _Column:
        """The words of each row of a polars or pandas Series or a pyarrow array, as the same kind of column.

        Each row has a list of words, or with a `delimiter` the words joined by it. Nulls stay. `jobs` threads
        share the work, and 0 is one for each core.

        `lists` is for pandas. With "python" it gets Python's own lists, which it can save. With "arrow" it
        gets an ArrowDtype, which is faster and smaller. The default is "arrow", with a warning.
        """
        from mmtools.formats.arrow_columns import converted
        from mmtools.segmenter.columns import same_kind

        if not 0 <= jobs <= 1024:
            raise UsageError(f"jobs is a number of threads from 0 to 1,024, not {jobs}")
        if lists not in (None, "python", "arrow"):
            raise UsageError(f'lists is "python" or "arrow", not {lists!r}')
        if lists and delimiter is not None:
            raise UsageError("with a delimiter each row is one text; leave out lists")
        joint = None if delimiter is None else delimiter.encode()

        def convert(column: object) -> object:
            return converted(self._plain, column, ["terms"], jobs or usable_cores(), joint)[0]

        def by_rows(rows: Any) -> list[Any]:
            return [
                words if words is None or delimiter is None else delimiter.join(words)
                for words in self.batch(rows)
            ]

        return cast(_Column, same_kind(texts, convert, by_rows, lists if delimiter is None else "arrow"))

    def __getstate__(self) -> dict[str, Any]:
        return state_of(self._settings) | {"stamps": self._stamps}

    def __setstate__(self, state: dict[str, Any] | tuple[Any, ...]) -> None:
        settings = settings_in(state)
        model = open_model(settings.model, OPTIONS, settings.dict_format, settings.request.needs_dictionary)
        self._set_up(settings, model)

    def _set_up(self, settings: Settings, model: Model) -> None:
        parts = {"_settings": settings, "_model": model, "_user": User(settings.user, model), "_pools": {}}
        for name, value in parts.items():
            object.__setattr__(self, name, value)
        object.__setattr__(self, "_stamps", stamps_of([settings.model]))
        object.__setattr__(self, "_plain", self._pool("words"))

    def _pool(self, purpose: str) -> ColumnPool:
        """Each is made when it is first needed, so a Segmenter that never tags reads no dictionary."""
        if purpose not in self._pools:
            self._pools[purpose] = ColumnPool(self._stages(purpose))
        return self._pools[purpose]

    def _stages(self, purpose: str) -> list[Stage]:
        model, request = self._model, self._settings.request
        if purpose == "keywords":
            from mmtools.pipeline.keywords import for_keywords, ranking_stage

            request = for_keywords(model, request, OPTIONS.reporter)
            return [*for_text(model, self._user, request).stages, ranking_stage(model)]
        if purpose == "tags":
            request = request._replace(tags=True, search=False, full=False)
        return for_text(model, self._user, request, Shown(method_labels=purpose == "tokens")).stages

    def __setattr__(self, name: str, value: object = None) -> NoReturn:
        raise AttributeError("a Segmenter is immutable; make another")

    __delattr__ = __setattr__

    def __repr__(self) -> str:
        model, _, user, request = self._settings
        options = {"method": request.method, "merge": request.merge} | request.changes()
        shown = {name: repr(value) for name, value in options.items()}
        for name, count in (("stop_words", len(request.stop_words)), ("words", len(user.entries))):
            if count:
                shown[name] = f"<{counted(count, 'word')}>"
        return f"Segmenter({model!r}, {', '.join(f'{name}={text}' for name, text in shown.items())})"
