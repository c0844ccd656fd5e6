"""A model, a user's entries and a Request give the kernel's stages."""

from mmtools.kernel.core.stage import Stage
from mmtools.kernel.stages.cutting import GivenWords, Segment
from mmtools.lean import TYPE_CHECKING, Collection, NamedTuple
from mmtools.model.kernel_objects import dictionary_of, log_total
from mmtools.model.model import Model, has_tags, shares_dictionary
from mmtools.pipeline.methods import MethodOptions, gives_lemmas, load_method
from mmtools.pipeline.request import JOINED_BY_DEFAULT, Request
from mmtools.pipeline.user import User

if TYPE_CHECKING:
    from mmtools.kernel.stages.removed_words import RemovedWords
    from mmtools.kernel.stages.user_entries import UserEntries

TAG_LABELS = ("features", "upos", "lemmas", "readings")
GUESSED_TAGS = "名詞,固有名詞"  # the kernel prefers the dictionary's tags to a guess


class Shown(NamedTuple):
    """What a front end shows of each word, so that no stage works out more."""

    method_labels: bool = False  # the features and lemmas that a method finds as it cuts
    only_features: bool = False  # of the tags, no more than these
    readings: bool = True  # those in the features too
    marks: bool = False  # with `affixes`, the marked form stands for the word


class Pipeline(NamedTuple):
    """The stages to run, and the labels that they give to words."""

    stages: list[Stage]
    labels: tuple[str, ...] = ()


ONLY_WORDS = Shown()


def shown_in(formats: Collection[str]) -> Shown:
    """Text has a word's tag at most, and MeCab's rows have its features."""
    has_all = "jsonl" in formats or "conllu" in formats
    return Shown(only_features=not has_all, readings=has_all or "mecab" in formats or "template" in formats)


def needs_tagger(model: Model, request: Request) -> bool:
    """An inflected method finds lemmas by itself, though the tagger's suit their context better."""
    has_own_lemmas = gives_lemmas(model, request.method or model.default_method) and not has_tags(model)
    return request.tags or (request._replace(lemmas=False) if has_own_lemmas else request).chooses_by_tags


def for_text(model: Model, user: User, request: Request, shown: Shown = ONLY_WORDS) -> Pipeline:
    """The stages for raw text."""
    method, is_tagged = request.method or model.default_method, needs_tagger(model, request)
    follows_lattice = is_tagged and method == "lattice" and shares_dictionary(model)
    labels = (shown.method_labels or request.lemmas) and not is_tagged
    loaded = load_method(model, request.method, MethodOptions(labels or follows_lattice, request.affixes))
    # The ngram method reads no lexicon, so the entries that were built into its model are laid over it too.
    with_added = method == "ngram"
    entries, removed = _user_entries(model, user, with_added), _removed_words(model, user)
    joins_fragments = "links.join" in model.sections and method != "lattice"
    segment = Segment(
        loaded.method, entries, removed, request.unknown == "run", request.merge or is_tagged, joins_fragments
    )
    cutting = Pipeline([segment, *_merging(user, request, with_added)], loaded.labels)
    if entries and labels and "features" in loaded.labels:
        from mmtools.pipeline.tagging import stage_for_entries

        cutting.stages.append(stage_for_entries(model, user))
    return _analysing(cutting, model, user, request._replace(tags=is_tagged), shown, follows_lattice)


def for_words(model: Model | None, user: User, request: Request, shown: Shown = ONLY_WORDS) -> Pipeline:
    """The stages for text that is already segmented. Only tags need a model."""
    cutting = Pipeline([GivenWords(), *_merging(user, request, with_added=False)])
    return _analysing(cutting, model, user, request, shown)


def _user_entries(model: Model, user: User, with_added: bool) -> "UserEntries | None":
    entries = user.entries(with_added, lambda row: row.or_guess(GUESSED_TAGS))
    if entries is None:
        return None
    from mmtools.kernel.stages.user_entries import UserEntries

    words = dictionary_of(model) if model.folder else model.trie()
    return UserEntries(entries, words, bytes(model.sections.get("bound-characters", b"")))


def _removed_words(model: Model, user: User) -> "RemovedWords | None":
    removed = user.removed()
    if removed is None:
        return None
    from mmtools.kernel.stages.removed_words import RemovedWords

    return RemovedWords(removed, model.trie(), log_total(model))


def _protection(user: User, with_added: bool) -> list[Stage]:
    """mm-postproc has no model, and must give the same bytes, so the model's variants are not read."""
    entries, removed = user.entries(with_added, reads_variants=False), user.removed(reads_variants=False)
    if not (entries or removed):
        return []
    from mmtools.kernel.stages.protect import Protect
    from mmtools.kernel.trie.user_trie import OWN, UserTrie

    groups = {False: entries, True: removed and UserTrie(removed, OWN)}
    return [Protect(trie, are_removed) for are_removed, trie in groups.items() if trie]


def _merging(user: User, request: Request, with_added: bool) -> list[Stage]:
    if not request.merge:
        return []
    from mmtools.kernel.stages.merge import Merge

    names = request.joined_kinds()
    always = "all" in names
    kinds = {name: always or name in names for name in JOINED_BY_DEFAULT}
    return [*_protection(user, with_added), Merge(always=always, terms="terms" in names, **kinds)]


def _analysing(
    cutting: Pipeline,
    model: Model | None,
    user: User,
    request: Request,
    shown: Shown,
    follows_lattice: bool = False,
) -> Pipeline:
    stages, labels = list(cutting.stages), cutting.labels
    if request.tags and model:
        from mmtools.pipeline.tagging import tagging_stages

        only_features, readings = (
            shown.only_features and not request.spelling,
            shown.readings or request.readings,
        )
        stages += tagging_stages(model, user, request, only_features, readings, follows_lattice)
        labels += TAG_LABELS
    spelling = request.spelling or ("marked" if request.affixes and shown.marks else None)
    if spelling or request.changes_terms:
        from mmtools.pipeline.terms import listing_stage

        stages.append(listing_stage(model, user, request, spelling))
    return Pipeline(stages, labels + ("terms",) * (request.lower or request.normalize))
