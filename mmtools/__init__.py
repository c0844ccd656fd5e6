"""Split Japanese and Chinese text into words."""

from typing import TYPE_CHECKING

from mmtools.errors import Error

if TYPE_CHECKING:
    from mmtools.segmenter import Segmenter, Token

__version__ = "0.1.0"
__all__ = ["Error", "Segmenter", "Token", "__version__"]


def __getattr__(name: str) -> object:
    """Imported on first use, since the commands do not need them."""
    if name in ("Segmenter", "Token"):
        from mmtools import segmenter

        return getattr(segmenter, name)
    raise AttributeError(f"module 'mmtools' has no attribute {name!r}")
