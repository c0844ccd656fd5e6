"""Stand-ins for the little that every run needs from typing, collections and importlib.

Importing those, with the re, enum and functools that they bring, takes as long as starting Python.
Type checkers see the real names. Modules that only some runs need use the standard library as usual.
"""

import sys

__all__ = [
    "EXTENSION_SUFFIXES",
    "TYPE_CHECKING",
    "Annotated",
    "Any",
    "Callable",
    "Collection",
    "ExtensionFileLoader",
    "Iterable",
    "Iterator",
    "Literal",
    "Mapping",
    "ModuleSpec",
    "NamedTuple",
    "NoReturn",
    "Sequence",
    "import_module",
]

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
    from importlib.machinery import EXTENSION_SUFFIXES, ExtensionFileLoader, ModuleSpec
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
    from _frozen_importlib import ModuleSpec
    from _frozen_importlib_external import EXTENSION_SUFFIXES, ExtensionFileLoader

    Any = NoReturn = object

    class Annotated:
        """Annotated[a, b] keeps a and b in its __args__, as list[a] does."""

        __class_getitem__ = classmethod(type(list[int]))

    class Literal(Annotated):
        """Its __args__ are the choices."""

    class NamedTuple(tuple):
        """Has fields, defaults, methods and _replace."""

        def __init_subclass__(cls):
            cls._fields = tuple(cls.__annotations__)
            cls._defaults = {name: vars(cls)[name] for name in cls._fields if name in vars(cls)}
            for index, name in enumerate(cls._fields):
                setattr(cls, name, property(lambda self, index=index: self[index]))

        def __new__(cls, *values, **named):
            later, known = cls._fields[len(values) :], cls._defaults | named
            if len(values) > len(cls._fields) or not named.keys() <= set(later) <= known.keys():
                raise TypeError(f"{cls.__name__} has the fields {', '.join(cls._fields)}")
            return tuple.__new__(cls, (*values, *[known[name] for name in later]))

        def __getnewargs__(self):
            return tuple(self)

        def _replace(self, **changes):
            return type(self)(**dict(zip(self._fields, self, strict=True)) | changes)


def import_module(name: str) -> Any:
    """The module of this full name."""
    __import__(name)
    return sys.modules[name]
