"""The ways to segment, and what each needs from a model.

Each imports its kernel module when it is chosen, since start-up is part of every run.
"""

from collections.abc import Callable
from typing import NamedTuple

from mmtools.errors import Error, UsageError
from mmtools.kernel.methods.method import Method
from mmtools.model.kernel_objects import dictionary_of, forms_of, gap_features_of, has_inflections, log_total
from mmtools.model.model import Model


class Wishes(NamedTuple):
    """What is asked of a method besides its cuts."""

    labels: bool = False  # features and lemmas, where it has them
    affixes: bool = False


class Choice(NamedTuple):
    method: Method
    labels: tuple[str, ...] = ()


def _inflected(model: Model, wishes: Wishes, longest: bool) -> Choice:
    from mmtools.kernel.methods.inflected.affixes import Affixes
    from mmtools.kernel.methods.inflected.search import InflectedLongest, InflectedUnigram

    affixes = Affixes(model.trie("affixes")) if wishes.affixes else None
    search = InflectedLongest if longest else InflectedUnigram
    method = search(model.trie(), forms_of(model), log_total(model), wishes.labels, affixes)
    return Choice(method, ("lemmas", "marked") if wishes.affixes else ("lemmas",))


def _forward(model: Model, wishes: Wishes) -> Choice:
    if has_inflections(model):
        return _inflected(model, wishes, longest=True)
    from mmtools.kernel.methods.forward import Forward

    return Choice(Forward(model.trie()))


def _backward(model: Model, _: Wishes) -> Choice:
    from mmtools.kernel.methods.backward import Backward

    return Choice(Backward(model.trie()))


def _both(model: Model, _: Wishes) -> Choice:
    from mmtools.kernel.methods.backward import Both

    return Choice(Both(model.trie()))


def _unigram(model: Model, wishes: Wishes) -> Choice:
    if has_inflections(model):
        return _inflected(model, wishes, longest=False)
    from mmtools.kernel.methods.unigram import Unigram

    return Choice(Unigram(model.trie(), log_total(model)))


def _gap(model: Model, _: Wishes) -> Choice:
    from mmtools.kernel.methods.gap.tagger import Gap

    return Choice(Gap(gap_features_of(model), model.section("gaps.slots"), model.section("gaps.shifts")))


def _lattice(model: Model, wishes: Wishes) -> Choice:
    from mmtools.kernel.methods.lattice.search import Lattice
    from mmtools.kernel.methods.lattice.strings import Strings

    dictionary, strings = dictionary_of(model), None
    if "lattice.pieces" in model.sections:
        strings = Strings(model.trie("lattice.strings"), model.section("lattice.pieces"), dictionary)
    return Choice(Lattice(dictionary, strings, wishes.labels), ("features",))


class MethodKind(NamedTuple):
    load: Callable[[Model, Wishes], Choice]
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
    "lattice": MethodKind(
        _lattice, "lattice.tokens", "build one with mm-build-dict MECAB_DICTIONARY --method lattice -o MODEL"
    ),
}


def methods_of(model: Model) -> list[str]:
    return [name for name, kind in METHODS.items() if kind.section in model.sections]


def load_method(model: Model, name: str | None, wishes: Wishes) -> Choice:
    if name is None and model.default_method not in METHODS:
        raise Error(f"{model.name}: this release lacks its method {model.default_method!r}; upgrade mmtools")
    name = name or model.default_method
    if name not in METHODS:
        raise UsageError(f"no method {name!r}; choose one of {', '.join(METHODS)}")
    if name not in methods_of(model):
        raise Error(
            f"{model.name}: the model has no data for the {name} method; {METHODS[name].how_to_build}"
        )
    if wishes.affixes and not (has_inflections(model) and "affixes.nodes" in model.sections):
        raise Error(f"{model.name}: the model has no affixes; use -m ja-inflected")
    with model.checked_by_kernel():
        choice = METHODS[name].load(model, wishes)
    if wishes.affixes and "marked" not in choice.labels:
        raise Error(f"{model.name}: the {name} method ties no affixes; use --method unigram")
    return choice
