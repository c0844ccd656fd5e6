"""What a script is told when it asks for what the stand-in cannot honour."""

import functools
import warnings


@functools.cache
def warn_once(message: str) -> None:
    """Say what cannot be honoured."""
    warnings.warn(f"mmtools.jieba: {message}", stacklevel=3)
