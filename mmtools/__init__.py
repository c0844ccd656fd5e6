"""Split Japanese and Chinese text into words."""

from mmtools import importing as importing  # first, since it finds the others
from mmtools.errors import Error
from mmtools.lean import TYPE_CHECKING, import_module

if TYPE_CHECKING:
    from mmtools.segmenter import Segmenter, Token, Word
    from mmtools.segmenter.sentences import sentence_spans, sentences
    from mmtools.stand_ins import install_as

__version__ = "0.1.0"
__all__ = ["Error", "Segmenter", "Token", "Word", "__version__", "install_as", "sentence_spans", "sentences"]
_HOMES = {
    "Segmenter": "segmenter",
    "Token": "segmenter",
    "Word": "segmenter",
    "install_as": "stand_ins",
    "sentences": "segmenter.sentences",
    "sentence_spans": "segmenter.sentences",
}
_STAND_INS = ("jieba", "MeCab", "fugashi")


def __getattr__(name: str) -> object:
    """Imported on first use, since the commands do not need them."""
    if name in _HOMES:
        return getattr(import_module(f"mmtools.{_HOMES[name]}"), name)
    if name in (*_STAND_INS, "datatrove"):
        return import_module(f"mmtools.{name}")
    raise AttributeError(f"module 'mmtools' has no attribute {name!r}")


def __dir__() -> list[str]:
    return [*__all__, *_STAND_INS]
