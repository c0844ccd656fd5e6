"""The ways to segment, and what each needs from a model.

Each imports its kernel module when it is chosen, since start-up is part of every run.
"""

from mmtools.errors import Error, UsageError
from mmtools.kernel.methods.method import Method
from mmtools.lean import Callable, NamedTuple
from mmtools.model.kernel_objects import (
    automaton_of,
    dictionary_of,
    gap_features_of,
    has_inflections,
    log_total,
    ngram_scorer_of,
)
from mmtools.model.model import Model, with_dictionary


class MethodOptions(NamedTuple):
    """What is asked of a method besides its cuts."""

    labels: bool = False  # features and lemmas, where it has them
    affixes: bool = False


class LoadedMethod(NamedTuple):
    """A method, and the labels that it can give its words."""

    method: Method
    labels: tuple[str, ...] = ()


def _inflected(model: Model, method_options: MethodOptions, longest: bool) -> LoadedMethod:
    from mmtools.kernel.methods.inflected.affixes import Affixes
    from mmtools.kernel.methods.inflected.form_search import InflectedLongest, InflectedUnigram

    affixes = Affixes(model.trie("affixes")) if method_options.affixes else None
    search = InflectedLongest if longest else InflectedUnigram
    method = search(model.trie(), automaton_of(model), log_total(model), method_options.labels, affixes)
    return LoadedMethod(method, ("lemmas", "marked") if method_options.affixes else ("lemmas",))


def _forward(model: Model, method_options: MethodOptions) -> LoadedMethod:
    if has_inflections(model):
        return _inflected(model, method_options, longest=True)
    from mmtools.kernel.methods.forward import Forward

    return LoadedMethod(Forward(model.trie(), *map(model.sections.get, ("trie.pairs", "trie.firsts"))))


def _backward(model: Model, _: MethodOptions) -> LoadedMethod:
    from mmtools.kernel.methods.backward import Backward

    return LoadedMethod(Backward(model.trie()))


def _both(model: Model, _: MethodOptions) -> LoadedMethod:
    from mmtools.kernel.methods.backward import Both

    return LoadedMethod(Both(model.trie()))


def _unigram(model: Model, method_options: MethodOptions) -> LoadedMethod:
    if has_inflections(model):
        return _inflected(model, method_options, longest=False)
    from mmtools.kernel.methods.unigram import Unigram

    return LoadedMethod(Unigram(model.trie(), log_total(model)))


def _gap(model: Model, _: MethodOptions) -> LoadedMethod:
    from mmtools.kernel.methods.gap.classifier import Gap

    return LoadedMethod(
        Gap(gap_features_of(model), model.section("gaps.slots"), model.section("gaps.shifts"))
    )


def _lattice(model: Model, method_options: MethodOptions) -> LoadedMethod:
    from mmtools.kernel.methods.lattice.search import Lattice
    from mmtools.kernel.methods.lattice.strings import Strings

    dictionary, strings = dictionary_of(with_dictionary(model, "lattice") or model), None
    if "lattice.pieces" in model.sections:
        strings = Strings(model.trie("lattice.strings"), model.section("lattice.pieces"), dictionary)
    return LoadedMethod(Lattice(dictionary, strings, method_options.labels), ("features",))


class MethodKind(NamedTuple):
    """A row of the table of methods."""

    load: Callable[[Model, MethodOptions], LoadedMethod]
    section: str = "trie.nodes"  # shows that a model has the method's data
    how_to_build: str = "build it again with mm-build-dict"


METHODS = {
    "forward": MethodKind(_forward),
    "backward": MethodKind(_backward),
    "both": MethodKind(_both),
    "unigram": MethodKind(_unigram),
    "gap": MethodKind(
        _gap,
        "gaps.slots",
        "use -m zh, or learn weights with mm-learn-gaps -m LEXICON and add them with mm-build-dict",
    ),
    "ngram": MethodKind(
        lambda model, _: LoadedMethod(ngram_scorer_of(model)),
        "ngrams.0.direct",
        "use -m ja or zh-general, or give mm-build-dict the weights that mm-learn-gaps --ngrams learns",
    ),
    "lattice": MethodKind(
        _lattice,
        "lattice.tokens",
        "use -m ja-ipadic, a MeCab dictionary's folder, or what mm-build-dict FOLDER --method lattice makes",
    ),
}


def gives_lemmas(model: Model, method: str) -> bool:
    """Does the method find lemmas as it cuts, with no tagger?"""
    return has_inflections(model) and method in ("forward", "unigram")


def methods_of(model: Model) -> list[str]:
    """The methods for which the model has data."""
    return [
        name
        for name, kind in METHODS.items()
        if kind.section in model.sections
        or f"links.{name}" in model.sections
        or (model.folder and name == "lattice")
    ]


def load_method(model: Model, name: str | None, method_options: MethodOptions) -> LoadedMethod:
    """The named method, or the model's own."""
    if name is None and model.default_method not in METHODS:
        raise Error(f"{model.name}: this release lacks its method {model.default_method!r}; upgrade mmtools")
    name = name or model.default_method
    if name not in METHODS:
        raise UsageError(f"no method {name!r}; choose one of {', '.join(METHODS)}")
    if name not in methods_of(model):
        raise Error(
            f"{model.name}: the model has no data for the {name} method; {METHODS[name].how_to_build}"
        )
    if method_options.affixes and not (has_inflections(model) and "affixes.nodes" in model.sections):
        raise Error(f"{model.name}: the model has no affixes; use -m ja-inflected")
    with model.checked_by_kernel():
        loaded = METHODS[name].load(model, method_options)
    if method_options.affixes and "marked" not in loaded.labels:
        raise Error(f"{model.name}: the {name} method ties no affixes; use --method unigram")
    return loaded
