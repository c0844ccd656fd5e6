"""The ways to segment, and what each needs from a model.

Each imports its kernel module when it is chosen, since start-up is part of every run.
"""

from collections.abc import Callable
from typing import NamedTuple

from mmtools.errors import Error, UsageError
from mmtools.kernel.method import Method
from mmtools.model.container import damaged
from mmtools.model.model import Model


class Wishes(NamedTuple):
    """What is asked of a method besides its cuts."""

    labels: bool = False  # features and lemmas, where it has them
    affixes: bool = False


class Choice(NamedTuple):
    method: Method
    labels: tuple[str, ...] = ()


def _forward(model: Model, _: Wishes) -> Choice:
    from mmtools.kernel.forward import Forward

    return Choice(Forward(model.trie()))


class MethodKind(NamedTuple):
    load: Callable[[Model, Wishes], Choice]
    section: str = "trie.nodes"  # shows that a model has the method's data
    how_to_build: str = ""


METHODS = {
    "forward": MethodKind(_forward),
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
        raise Error(f"{model.name}: the model has no data for the {name} method; {METHODS[name].how_to_build}")
    try:
        return METHODS[name].load(model, wishes)
    except Error:
        raise
    except ValueError as error:  # the kernel found sections that do not fit together
        raise damaged(model.name, str(error)) from None
