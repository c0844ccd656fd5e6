"""Puts the kernel's stages together, for the commands and for Segmenter alike."""

from collections.abc import Sequence
from typing import NamedTuple

from mmtools.errors import UsageError
from mmtools.kernel.core.stage import Stage
from mmtools.kernel.stages.segment import GivenWords, Segment
from mmtools.methods import MethodOptions, load_method
from mmtools.model.kernel_objects import trie_of
from mmtools.model.lexicon import Lexicon
from mmtools.model.model import Model, aliases_in
from mmtools.streams.encodings import InputOptions

JOINED_BY_DEFAULT = ("numerals", "latin", "katakana", "urls")
DEFAULT_JOIN = ",".join(JOINED_BY_DEFAULT)


class Pipeline(NamedTuple):
    """The stages to run, and the labels that they give to words."""

    stages: list[Stage]
    labels: tuple[str, ...] = ()


def read_user_lexicon(
    paths: Sequence[str], options: InputOptions, dialect: str | None, model: Model | None = None
) -> Lexicon:
    """With no paths, this imports no reader. The model tells what a count of 0 means."""
    if not paths:
        return Lexicon()
    from mmtools.model.lexicons.user import read_lexicons

    return read_lexicons(paths, options, dialect, model)


def _protection(user: Lexicon) -> list[Stage]:
    from mmtools.kernel.stages.protect import Protect

    groups = {False: user.spellings(), True: sorted(user.removed)}
    return [Protect(trie_of(entries), are_removed) for are_removed, entries in groups.items() if entries]


def _merging(join: str, user: Lexicon) -> list[Stage]:
    from mmtools.kernel.stages.merge import Merge

    names = {name.strip().removeprefix("+") for name in join.split(",")}
    if join.lstrip().startswith("+"):
        names.update(JOINED_BY_DEFAULT)
    if not names <= {*JOINED_BY_DEFAULT, "terms", "all"} and names != {"none"}:
        raise UsageError(f"cannot join {join!r}; give some of {DEFAULT_JOIN},terms, or all, or none")
    always = "all" in names
    merge = Merge(
        always=always, terms="terms" in names, **{name: always or name in names for name in JOINED_BY_DEFAULT}
    )
    return [*_protection(user), merge] if user.entries or user.removed else [merge]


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
    loaded, entries, removed = load_method(model, method, method_options), None, None
    if user.entries or user.removed:
        from mmtools.model.lexicons.user import compile_user_entries

        aliases = aliases_in(model.sections)
        entries = compile_user_entries(user, model) if user.entries else None
        removed = trie_of(sorted(user.removed), aliases=aliases) if user.removed else None
    segment = Segment(loaded.method, entries, removed, keep_runs, join is not None)
    return Pipeline([segment, *([] if join is None else _merging(join, user))], loaded.labels)


def postprocessing(user: Lexicon, join: str, drop_punctuation: bool, stop_words: Lexicon) -> Pipeline:
    """The stages for text that is already segmented."""
    stages = [GivenWords(), *_merging(join, user)]
    if drop_punctuation or stop_words.entries:
        from mmtools.kernel.stages.drop import Drop

        stages.append(
            Drop(drop_punctuation, trie_of(list(stop_words.entries)) if stop_words.entries else None)
        )
    return Pipeline(stages)
