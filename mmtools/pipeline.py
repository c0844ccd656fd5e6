"""Puts the kernel's stages together, for the commands and for Segmenter alike."""

from collections.abc import Sequence
from typing import NamedTuple

from mmtools.errors import UsageError
from mmtools.kernel.core.stage import Stage
from mmtools.kernel.stages.segment import GivenWords, Segment
from mmtools.kernel.stages.user_entries import Protect, UserEntries
from mmtools.methods import MethodOptions, load_method
from mmtools.model.lexicon import Lexicon
from mmtools.model.model import Model
from mmtools.report import Reporter
from mmtools.streams.encodings import InputOptions

JOINABLE = ("numerals", "latin", "katakana", "urls")
DEFAULT_JOIN = ",".join(JOINABLE)


class Pipeline(NamedTuple):
    """The stages to run, and the labels that they give to words."""

    stages: list[Stage]
    labels: tuple[str, ...] = ()


def read_user_lexicon(paths: Sequence[str], options: InputOptions, dialect: str | None) -> Lexicon:
    """With no paths, this imports no reader."""
    if not paths:
        return Lexicon()
    from mmtools.model.lexicons.user import read_lexicons

    return read_lexicons(paths, options, dialect)


def _user_entries(lexicon: Lexicon) -> UserEntries | None:
    if not lexicon.entries:
        return None
    from mmtools.model.lexicons.user import compile_user_entries

    return compile_user_entries(lexicon)


def _merging(join: str, user: UserEntries | None) -> list[Stage]:
    from mmtools.kernel.stages.merge import Merge

    names = {name.strip() for name in join.split(",")}
    if not names <= set(JOINABLE) and names not in ({"all"}, {"none"}):
        raise UsageError(f"cannot join {join!r}; give some of {DEFAULT_JOIN}, or all, or none")
    always = names == {"all"}
    merge = Merge(always=always, **{name: always or name in names for name in JOINABLE})
    return [Protect(user), merge] if user else [merge]


def _without_words(model: Model, words: set[str]) -> Model:
    """A mapped trie cannot lose an entry, so the model is compiled again."""
    from mmtools.model.build import ModelBuilder

    builder = ModelBuilder(InputOptions(Reporter(quiet=True)))
    builder.add_model(model)
    builder.lexicon.remove(words)
    return Model(model.name, builder.compile())


def segmenting(
    model: Model,
    method: str | None,
    method_options: MethodOptions,
    user: Lexicon,
    *,
    keep_runs: bool,
    join: str | None,
) -> Pipeline:
    """`join` is None for no merging."""
    loaded = load_method(
        _without_words(model, user.removed) if user.removed else model, method, method_options
    )
    entries = _user_entries(user)
    segment = Segment(loaded.method, entries, keep_runs, join is not None)
    return Pipeline([segment, *([] if join is None else _merging(join, entries))], loaded.labels)


def postprocessing(user: Lexicon, join: str, drop_punctuation: bool, stop_words: Lexicon) -> Pipeline:
    """The stages for text that is already segmented."""
    stages = [GivenWords(), *_merging(join, _user_entries(user))]
    if drop_punctuation or stop_words.entries:
        from mmtools.kernel.stages.drop import Drop
        from mmtools.model.lexicons.user import trie_of

        stages.append(
            Drop(drop_punctuation, trie_of(list(stop_words.entries)) if stop_words.entries else None)
        )
    return Pipeline(stages)
