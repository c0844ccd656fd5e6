"""Chooses between the vector routines and their portable twins."""

import os


def use_vectors(bint wanted):
    """Return whether they are used from now on. No other thread may be at work."""
    global has_vectors
    has_vectors = wanted and processor_has_vectors()
    return has_vectors


use_vectors(os.environ.get("MM_PORTABLE", "") in ("", "0"))
