"""A stand-in for fugashi: `import mmtools.fugashi as fugashi`."""

import functools
from collections.abc import Callable
from typing import Any, NoReturn

from mmtools.fugashi.features import (
    UNIDIC_WRAPPERS,
    UnidicFeatures17,
    UnidicFeatures26,
    UnidicFeatures29,
    Wrapper,
    create_feature_wrapper,
    make_tuple,
    wrapped,
)
from mmtools.kernel.workers.node_objects import Node, UnidicNode
from mmtools.stand_ins import not_offered
from mmtools.stand_ins.mecab_analyser import DictionaryInfo, Recipe, TaggerError
from mmtools.stand_ins.mecab_tagger import BaseTagger

__all__ = [
    "GenericTagger", "Node", "Tagger", "UnidicFeatures17", "UnidicFeatures26", "UnidicFeatures29",
    "UnidicNode", "create_feature_wrapper", "make_tuple",
]  # fmt: skip


class GenericTagger(BaseTagger):
    """Analyses text with any dictionary. It can be pickled, and shared between threads.

    Args:
        args: MeCab's options, such as "-Owakati" or "-d FOLDER".
        wrapper: takes a word's features as its arguments, and returns the node's `feature`.
        quiet: asks fugashi for a short error message, which ours always are.
        exact: if false, the fast bundled model of the dictionary's standard takes the lattice's place.
    """

    _prefers_pip = False

    def __init__(
        self, args: str = "", wrapper: Wrapper = make_tuple, quiet: bool = False, *, exact: bool = True
    ) -> None:
        self._wrapper = wrapper
        self._open(Recipe(args, exact))

    def _wrapping(self) -> Callable[[str], Any]:
        return functools.partial(wrapped, self._wrapper)

    def __call__(self, text: str) -> list[Node]:
        """A node for each word. Nodes stay valid after later calls."""
        return self._nodes.node_list(text, Node)

    parseToNodeList = __call__

    def parse(self, text: str) -> str:
        """The text as one sentence, in the tagger's output format, without white space at the end."""
        return self._analyser.writing_pool.written(text, self._analyser.writer).rstrip()

    @property
    def dictionary_info(self) -> list[dict[str, Any]]:
        """Of the system's dictionary, and then of the user's."""
        info: DictionaryInfo | None = self._analyser.info
        described = []
        while info:
            described.append(
                {name: getattr(info, name) for name in ("filename", "charset", "size", "version")}
            )
            info = info.next
        return described


class Tagger(GenericTagger):
    """Analyses text with UniDic, whose features have names. The arguments are as GenericTagger's."""

    _prefers_pip = _needs_unidic = True

    def __init__(self, arg: str = "", *, exact: bool = True) -> None:
        self._open(Recipe(arg, exact))

    def _wrapping(self) -> Callable[[str], Any]:
        if self._analyser.kind.width not in UNIDIC_WRAPPERS:
            raise TaggerError(f"{self._analyser.info.filename}: this is no UniDic; use a GenericTagger")
        return functools.partial(wrapped, UNIDIC_WRAPPERS[self._analyser.kind.width])

    def __call__(self, text: str) -> list[UnidicNode]:  # type: ignore[override]
        """A node for each word. Nodes stay valid after later calls."""
        return self._nodes.node_list(text, UnidicNode)

    parseToNodeList = __call__  # type: ignore[assignment]


def __getattr__(name: str) -> NoReturn:
    raise not_offered("fugashi", name)
