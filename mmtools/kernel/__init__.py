"""The loops, in Cython. Blocks of bytes go in and out, and the GIL is released between.

All its modules are linked into one shared object, since opening thirty would take a fifth of a short run.
"""

import os
import sys

from mmtools.lean import EXTENSION_SUFFIXES, ExtensionFileLoader, ModuleSpec

FOLDER = os.path.dirname(__file__)
LIBRARY = os.path.join(FOLDER, "linked" + EXTENSION_SUFFIXES[0])


class LinkedModules:
    """Tells Python's import system where they are."""

    @staticmethod
    def find_spec(name: str, *_: object) -> ModuleSpec | None:
        """None for all but the kernel's compiled modules."""
        if not name.startswith(f"{__name__}."):
            return None
        if os.path.isdir(os.path.join(FOLDER, *name.split(".")[2:])):
            return None
        return ModuleSpec(name, ExtensionFileLoader(name, LIBRARY), origin=LIBRARY)


sys.meta_path.insert(0, LinkedModules)
