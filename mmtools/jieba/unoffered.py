"""What a script is told when it asks for a part of jieba that has no stand-in."""

import functools
import warnings


@functools.cache
def warn_once(message: str) -> None:
    """Say what cannot be honoured."""
    warnings.warn(f"mmtools.jieba: {message}", stacklevel=3)


def not_offered(owner: str, name: str) -> AttributeError:
    """The error for any name that we lack."""
    return AttributeError(
        f"{owner}.{name} is not offered; see docs/migrating.md for what stands in for jieba's"
    )
