"""What the stand-ins for other libraries share, and the way to put them in those libraries' places."""

import importlib
import sys
import warnings

SUBMODULES = {"jieba": ("posseg", "analyse", "analyse.analyzer", "finalseg"), "MeCab": (), "fugashi": ()}


def not_offered(owner: str, name: str) -> AttributeError:
    """The error for any name that we lack."""
    return AttributeError(f"{owner}.{name} is not offered; see docs/migrating.md for what stands in for it")


def install_as(*names: str) -> None:
    """Make `import jieba`, `import MeCab` or `import fugashi` give our stand-in, in the whole process.

    Call it before importing the libraries that use them.
    """
    if not names or not SUBMODULES.keys() >= set(names):
        raise ValueError(f"there are stand-ins for {', '.join(SUBMODULES)}; name some, not {names!r}")
    for name in names:
        module = importlib.import_module(f"mmtools.{name}")
        if sys.modules.get(name) not in (None, module):
            warnings.warn(
                f"{name} was imported already, and what imported it keeps the real one", stacklevel=2
            )
            for real in [key for key in sys.modules if key.startswith(f"{name}.")]:
                del sys.modules[real]
        sys.modules[name] = module
        for submodule in SUBMODULES[name]:
            try:
                sys.modules[f"{name}.{submodule}"] = importlib.import_module(f"mmtools.{name}.{submodule}")
            except ModuleNotFoundError as error:
                if error.name != "whoosh":
                    raise
