"""A stand-in for mecab-python3: `import mmtools.MeCab as MeCab`."""

from typing import NoReturn

from mmtools.kernel.workers.node_objects import LinkedNode as Node
from mmtools.stand_ins import not_offered
from mmtools.stand_ins.mecab_analyser import DictionaryInfo, Recipe
from mmtools.stand_ins.mecab_tagger import BaseTagger

VERSION = "0.996"  # of the MeCab whose answers these are
MECAB_NOR_NODE, MECAB_UNK_NODE, MECAB_BOS_NODE, MECAB_EOS_NODE, MECAB_EON_NODE = range(5)
MECAB_SYS_DIC, MECAB_USR_DIC, MECAB_UNK_DIC = range(3)
__all__ = [
    "MECAB_BOS_NODE", "MECAB_EON_NODE", "MECAB_EOS_NODE", "MECAB_NOR_NODE", "MECAB_SYS_DIC", "MECAB_UNK_DIC",
    "MECAB_UNK_NODE", "MECAB_USR_DIC", "VERSION", "DictionaryInfo", "Node", "Tagger",
]  # fmt: skip


class Tagger(BaseTagger):
    """Analyses text as MeCab does. It can be pickled, and shared between threads.

    Args:
        rawargs: MeCab's options, such as "-Owakati" or "-d FOLDER".
        exact: if false, the fast bundled model of the dictionary's standard takes the lattice's place.
    """

    def __init__(self, rawargs: str = "", *, exact: bool = True) -> None:
        self._open(Recipe(rawargs, exact))

    def parse(self, text: str) -> str:
        """The text as one sentence, in the tagger's output format."""
        return self._analyser.writing_pool.written(text, self._analyser.writer)

    parseToString = parse

    def parseToNode(self, text: str) -> Node:
        """The node of the sentence's start. Nodes stay valid after later calls."""
        return self._nodes.first_node(text)

    def dictionary_info(self) -> DictionaryInfo:
        """Of the system's dictionary, whose `next` is the first of the user's."""
        return self._analyser.info

    @staticmethod
    def version() -> str:
        """As VERSION."""
        return VERSION


def __getattr__(name: str) -> NoReturn:
    raise not_offered("MeCab", name)
