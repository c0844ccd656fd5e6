"""The tuples that hold a node's features."""

import collections
import copyreg
from collections.abc import Callable, Iterable
from typing import Any

from mmtools.streams.csv_line import csv_fields

Wrapper = Callable[..., Any]

# The names are those that fugashi gives to the fields of each release of UniDic.
_FIRST = (
    "pos1 pos2 pos3 pos4 cType cForm lForm lemma orth pron orthBase pronBase goshu iType iForm fType fForm"
)
UnidicFeatures17: Any = collections.namedtuple("UnidicFeatures17", _FIRST)  # type: ignore[misc]
UnidicFeatures26: Any = collections.namedtuple(  # type: ignore[misc]
    "UnidicFeatures26", f"{_FIRST} kana kanaBase form formBase iConType fConType aType aConType aModeType"
)
UnidicFeatures29: Any = collections.namedtuple(  # type: ignore[misc]
    "UnidicFeatures29",
    f"{_FIRST} iConType fConType type kana kanaBase form formBase aType aConType aModType lid lemma_id",
)
UNIDIC_WRAPPERS = {17: UnidicFeatures17, 26: UnidicFeatures26, 29: UnidicFeatures29}


def make_tuple(*fields: str) -> tuple[str, ...]:
    """The wrapper that gives a plain tuple."""
    return fields


class _MadeAgain(type):
    """A class of this kind has no name to import, so its pickle says how to make it."""

    _recipe: tuple[str, tuple[str, ...], Any]


def create_feature_wrapper(name: str, fields: str | Iterable[str], default: Any = None) -> Any:
    """A named tuple for a dictionary's features. Those that an unknown word lacks are `default`."""
    names = tuple(fields.replace(",", " ").split() if isinstance(fields, str) else fields)
    base = collections.namedtuple(name, names, defaults=[default] * len(names))  # type: ignore[misc]
    return _MadeAgain(name, (base,), {"__slots__": (), "_recipe": (name, names, default)})


copyreg.pickle(_MadeAgain, lambda wrapper: (create_feature_wrapper, wrapper._recipe))


def wrapped(wrapper: Wrapper, features: str) -> Any:
    """A named tuple gets None for the fields that are missing, unless it has defaults of its own."""
    fields: list[Any] = csv_fields(features)
    if not isinstance(wrapper, _MadeAgain):
        fields += [None] * (len(getattr(wrapper, "_fields", ())) - len(fields))
    return wrapper(*fields)
