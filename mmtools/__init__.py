"""Split Japanese and Chinese text into words."""

from mmtools import importing as importing  # first, since it finds the others
from mmtools.errors import Error
from mmtools.lean import TYPE_CHECKING, import_module

if TYPE_CHECKING:
    from mmtools.segmenter import Segmenter, Token, Word

__version__ = "0.1.0"
__all__ = ["Error", "Segmenter", "Token", "Word", "__version__"]


def __getattr__(name: str) -> object:
    """Imported on first use, since the commands do not need them."""
    if name in ("Segmenter", "Token", "Word"):
        from mmtools import segmenter

        return getattr(segmenter, name)
    if name == "jieba":
        return import_module("mmtools.jieba")
    raise AttributeError(f"module 'mmtools' has no attribute {name!r}")


def __dir__() -> list[str]:
    return [*__all__, "jieba"]
