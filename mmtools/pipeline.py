"""Puts the kernel's stages together, for the commands and for Segmenter alike."""

from mmtools.errors import UsageError
from mmtools.kernel.core.stage import Stage
from mmtools.kernel.stages.segment import GivenWords, Segment
from mmtools.lean import NamedTuple, Sequence
from mmtools.methods import MethodOptions, load_method
from mmtools.model.kernel_objects import trie_of
from mmtools.model.lexicon import Lexicon
from mmtools.model.model import ADDED_SECTION, Model, aliases_in
from mmtools.streams.encodings import InputOptions
from mmtools.terms import TermOptions, listing_stage

JOINED_BY_DEFAULT = ("numerals", "latin", "katakana", "urls")
DEFAULT_JOIN = ",".join(JOINED_BY_DEFAULT)


TAG_LABELS = ("features", "upos", "lemmas", "readings")


class Analysis(NamedTuple):
    """What is asked of words once they are cut."""

    tags: bool = False
    pos: Sequence[str] | None = None  # the parts of speech to keep
    terms: TermOptions = TermOptions()
    only_features: bool = False  # of the tags, no more will be written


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


def has_tags(model: Model) -> bool:
    """Does it hold or name a dictionary?"""
    return "links.tags" in model.sections or "lattice.tokens" in model.sections


def _with_added_entries(model: Model, user: Lexicon) -> Lexicon:
    if ADDED_SECTION not in model.sections:
        return user
    from mmtools.model.added_entries import added_entries

    lexicon = added_entries(model)
    lexicon.update(user)
    return lexicon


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
    if (method or model.default_method) == "ngram":
        user = _with_added_entries(model, user)
    if user.entries or user.removed:
        from mmtools.model.lexicons.user import compile_user_entries

        aliases = aliases_in(model.sections)
        entries = compile_user_entries(user, model) if user.entries else None
        removed = trie_of(sorted(user.removed), aliases=aliases) if user.removed else None
    segment = Segment(loaded.method, entries, removed, keep_runs, join is not None)
    return Pipeline([segment, *([] if join is None else _merging(join, user))], loaded.labels)


def given_words(user: Lexicon, join: str | None) -> Pipeline:
    """The stages for text that is already segmented."""
    return Pipeline([GivenWords(), *([] if join is None else _merging(join, user))])


def analysing(cutting: Pipeline, analysis: Analysis, model: Model | None, user: Lexicon) -> Pipeline:
    """The pipeline, and after it the stages that tag its words and list its terms."""
    stages, labels, terms = list(cutting.stages), cutting.labels, analysis.terms
    if terms.full and (analysis.tags or terms.spelling or terms.search):
        raise UsageError(
            "--full lists words without cutting the text, so they have no tags or lemmas; use --search alone"
        )
    if analysis.tags and model:
        from mmtools.tagging import Tagging

        tagging = Tagging(model, _with_added_entries(model, user))
        tagging.check_spelling(terms.spelling)
        stages += tagging.stages(analysis.pos, not analysis.only_features)
        labels += TAG_LABELS
    if terms != TermOptions() or analysis.pos:
        stages.append(listing_stage(terms, model, user))
    return Pipeline(stages, labels + ("terms",) * (terms.lower or terms.normalize))
