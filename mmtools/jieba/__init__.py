"""A stand-in for jieba, on the model zh-general: `import mmtools.jieba as jieba`.

The calls and the shapes of their results are jieba's. Unlike the rest of mmtools, it has global state.
"""

import importlib
import logging
import sys
import types

from mmtools.jieba.tokenizer import Tokenizer
from mmtools.jieba.unoffered import warn_once
from mmtools.stand_ins import not_offered

__version__ = "0.42.1"  # the release whose interface this follows
DEFAULT_DICT = None  # the bundled model
default_logger = logging.getLogger(__name__)
dt = Tokenizer()

add_word = dt.add_word
cut = dt.cut
cut_for_search = dt.cut_for_search
del_word = dt.del_word
get_FREQ = dt.FREQ.get
initialize = dt.initialize
lcut = dt.lcut
lcut_for_search = dt.lcut_for_search
load_userdict = dt.load_userdict
set_dictionary = dt.set_dictionary
suggest_freq = dt.suggest_freq
tokenize = dt.tokenize
user_word_tag_tab = dt.user_word_tag_tab


def setLogLevel(log_level: int | str) -> None:
    """There is no dictionary to load, so nothing is logged at any level."""
    default_logger.setLevel(log_level)


def enable_parallel(processnum: int | None = None) -> None:
    """Warn that no processes are started."""
    warn_once("enable_parallel starts no processes; for more cores, use threads or mm-segment -j")


def disable_parallel() -> None:
    """Cutting is always in the calling thread."""


def enable_paddle() -> None:
    """Warn that there is no such mode."""
    warn_once("there is no paddle mode; zh-general cuts and tags instead")


def __getattr__(name: str) -> object:
    """Scripts write jieba.posseg and jieba.analyse."""
    if name in ("posseg", "analyse", "finalseg"):
        return importlib.import_module(f"{__name__}.{name}")
    raise not_offered(__name__, name)


class _Module(types.ModuleType):
    def __setattr__(self, name: str, value: object) -> None:
        """Scripts replace jieba's patterns so that their entries may hold marks and spaces."""
        if name.startswith("re_"):
            warn_once(f"{name} is not offered, and setting it does nothing; an entry may hold any character")
        super().__setattr__(name, value)


sys.modules[__name__].__class__ = _Module
