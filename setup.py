"""Builds the kernel, and then with it the bundled models."""

import os
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from Cython.Build import cythonize
from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext

KERNEL = Path("mmtools/kernel")
GENERATED = Path("build/generated")
JOBS = os.cpu_count() or 1
FLAGS = ["-O3", "-funroll-loops", "-g0", "-Wno-sign-compare", "-Wno-unused-function"]
DIRECTIVES = {
    "language_level": 3,
    "boundscheck": False,
    "wraparound": False,
    "cdivision": True,
    "auto_pickle": False,
    "binding": False,
}


def is_stale(target: Path, sources: list[Path]) -> bool:
    """Must it be made again?"""
    return not target.exists() or any(target.stat().st_mtime < path.stat().st_mtime for path in sources)


def headers_of(source: Path) -> list[Path]:
    """Those of ours that it includes, at any depth."""
    lines = [line for line in source.read_text("utf-8").splitlines() if line.startswith('#include "')]
    paths = [folder / line.split('"')[1] for line in lines for folder in (KERNEL, GENERATED)]
    return [header for path in paths if path.exists() for header in [path, *headers_of(path)]]


class BuildKernelAndModels(build_ext):
    """The kernel's modules are compiled side by side and linked as one. It then compiles the models."""

    def build_extension(self, extension: Extension) -> None:
        """Compile what has changed, and link."""
        flags = [*FLAGS, *os.environ.get("MM_CFLAGS", "").split()]

        def compiled(source: str) -> str:
            [target] = self.compiler.object_filenames([source], output_dir=self.build_temp)
            if self.force or is_stale(Path(target), [Path(source), *headers_of(Path(source))]):
                folders = [str(KERNEL), str(GENERATED)]
                self.compiler.compile([source], self.build_temp, include_dirs=folders, extra_postargs=flags)
            return target

        with ThreadPoolExecutor(JOBS) as pool:
            objects = list(pool.map(compiled, extension.sources))
        self.compiler.link_shared_object(objects, self.get_ext_fullpath(extension.name))

    def run(self) -> None:
        """Build the kernel, and compile the models."""
        super().run()
        if not os.environ.get("MM_SKIP_MODELS"):
            root = Path() if self.inplace else Path(self.build_lib)
            search_path = [str(root.resolve()), *filter(None, [os.environ.get("PYTHONPATH")])]
            command = [sys.executable, "-B", "tools/building/compile_models.py", "mmtools/bundled"]
            subprocess.run(
                command, env={**os.environ, "PYTHONPATH": os.pathsep.join(search_path)}, check=True
            )


def c_sources() -> list[str]:
    """Write the tables, and translate the kernel."""
    GENERATED.mkdir(parents=True, exist_ok=True)
    for name in ("unicode_tables", "shuffle_tables"):
        generator = Path(f"tools/building/{name}.py")
        if is_stale(GENERATED / f"{name}.h", [generator]):
            subprocess.run([sys.executable, generator, GENERATED], check=True)
    modules = [
        Extension(".".join(path.with_suffix("").parts), [str(path)]) for path in sorted(KERNEL.rglob("*.pyx"))
    ]
    translated = cythonize(
        modules, build_dir=str(GENERATED), compiler_directives=DIRECTIVES, nthreads=JOBS, quiet=True
    )
    return [str(GENERATED / "unicode_tables.c"), *(module.sources[0] for module in translated)]


if __name__ == "__main__":
    setup(
        ext_modules=[Extension("mmtools.kernel.linked", c_sources())],
        cmdclass={"build_ext": BuildKernelAndModels},
    )
