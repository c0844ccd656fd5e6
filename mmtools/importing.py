"""Tells Python's import system where our own modules are.

It has to be told of the kernel's, which are linked into one shared object. For the others it only saves the
search, which took a quarter of a short run. What is not where it should be is left to the usual search.
"""

import _imp
import marshal
import os
import sys

TYPE_CHECKING = False
if TYPE_CHECKING:
    from importlib.machinery import EXTENSION_SUFFIXES, ExtensionFileLoader, ModuleSpec, SourceFileLoader
    from importlib.util import MAGIC_NUMBER
    from types import CodeType
else:  # the same, without the import of importlib
    from _frozen_importlib import ModuleSpec
    from _frozen_importlib_external import (
        EXTENSION_SUFFIXES,
        MAGIC_NUMBER,
        ExtensionFileLoader,
        SourceFileLoader,
    )

ROOT = os.path.dirname(__file__)
LIBRARY = f"{ROOT}/kernel/linked{EXTENSION_SUFFIXES[0]}"
CACHE_SUFFIX = f"{sys.implementation.cache_tag}{f'.opt-{sys.flags.optimize}' * bool(sys.flags.optimize)}.pyc"
LONGEST_BYTECODE = 60_000


class Spec(ModuleSpec):
    """The place of its bytecode is given, not worked out."""

    cached: str | None = None


class CachedLoader(SourceFileLoader):
    """Takes the bytecode at once if it is fresh, as PEP 552 defines that."""

    cached: str

    def get_code(self, fullname: str) -> "CodeType | None":
        """Or else as usual, which compiles the source."""
        try:
            source = os.stat(self.path)
            descriptor = os.open(self.cached, os.O_RDONLY)
            try:
                data = os.read(descriptor, LONGEST_BYTECODE)
            finally:
                os.close(descriptor)
            stamp = int(source.st_mtime) & 0xFFFFFFFF | source.st_size << 32
            if data[:16] == MAGIC_NUMBER + bytes(4) + stamp.to_bytes(8, "little"):
                code: CodeType = marshal.loads(data[16:])
                _imp._fix_co_filename(code, self.path)  # type: ignore[attr-defined]
                return code
        except (OSError, EOFError):
            pass
        return super().get_code(fullname)


def _source_spec(name: str, folder: str, stem: str) -> ModuleSpec:
    loader = CachedLoader(name, f"{folder}/{stem}.py")
    spec = Spec(name, loader, origin=loader.path)
    spec.cached = loader.cached = f"{folder}/__pycache__/{stem}.{CACHE_SUFFIX}"
    spec.has_location = True
    if stem == "__init__":
        spec.submodule_search_locations = [folder]
    return spec


class OwnModules:
    """A finder."""

    @staticmethod
    def find_spec(name: str, _path: object = None, _target: object = None) -> ModuleSpec | None:
        """None for a module of any other package."""
        if not name.startswith("mmtools."):
            return None
        path = ROOT + name.removeprefix("mmtools").replace(".", "/")
        is_kernel = name.startswith("mmtools.kernel.")
        if not is_kernel and os.access(f"{path}.py", os.F_OK):
            return _source_spec(name, *path.rsplit("/", 1))
        if os.access(f"{path}/__init__.py", os.F_OK):
            return _source_spec(name, path, "__init__")
        return ModuleSpec(name, ExtensionFileLoader(name, LIBRARY), origin=LIBRARY) if is_kernel else None


sys.meta_path.insert(0, OwnModules)
