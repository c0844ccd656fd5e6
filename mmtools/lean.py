"""Stand-ins for the little that every run needs from typing, collections, re and importlib.

Importing those, with the enum and functools that they bring, takes as long as starting Python.
Type checkers see the real names. Modules that only some runs need use the standard library as usual.
"""

import sys

__all__ = [
    "TYPE_CHECKING",
    "Annotated",
    "Any",
    "Callable",
    "Collection",
    "Iterable",
    "Iterator",
    "Literal",
    "Mapping",
    "NamedTuple",
    "NoReturn",
    "Sequence",
    "import_module",
    "pattern",
]

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
    from re import Pattern
    from typing import Annotated, Any, Literal, NamedTuple, NoReturn
else:
    from _collections_abc import (  # os has loaded it
        Callable,
        Collection,
        Iterable,
        Iterator,
        Mapping,
        Sequence,
    )

    Any = NoReturn = object
    _REQUIRED = object()

    class Annotated:
        """Annotated[a, b] keeps a and b in its __args__, as list[a] does."""

        __class_getitem__ = classmethod(type(list[int]))

    class Literal(Annotated):
        """Its __args__ are the choices."""

    class NamedTuple(tuple):
        """Has fields, defaults, methods and _replace."""

        def __init_subclass__(cls):
            cls._fields = tuple(cls.__annotations__)
            cls._defaults = {name: vars(cls).get(name, _REQUIRED) for name in cls._fields}
            for index, name in enumerate(cls._fields):
                setattr(cls, name, property(lambda self, index=index: self[index]))

        def __new__(cls, *values, **named):
            known = cls._defaults | named
            given = (*values, *[*known.values()][len(values) :])
            is_twice = named and not named.keys().isdisjoint(cls._fields[: len(values)])
            if len(given) != len(cls._fields) or is_twice or id(_REQUIRED) in map(id, given):
                raise TypeError(f"{cls.__name__} has the fields {', '.join(cls._fields)}")
            return tuple.__new__(cls, given)

        def __getnewargs__(self):
            return tuple(self)

        def _replace(self, **changes):
            return type(self)(**dict(zip(self._fields, self, strict=True)) | changes)


class _LazyPattern:
    """A regular expression that is compiled, and so imports re, only when it is first used."""

    def __init__(self, pattern: str) -> None:
        self.pattern = pattern

    def __getattr__(self, name: str) -> Any:
        setattr(self, name, getattr(import_module("re").compile(self.pattern), name))
        return getattr(self, name)


def pattern(text: str) -> "Pattern[str]":
    """As re.compile."""
    return _LazyPattern(text)  # type: ignore[return-value]


def import_module(name: str) -> Any:
    """The module of this full name."""
    __import__(name)
    return sys.modules[name]
