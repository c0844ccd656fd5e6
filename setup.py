"""Builds the kernel, and then with it the bundled models."""

import os
import re
import subprocess
import sys
from pathlib import Path

from Cython.Build import cythonize
from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext

KERNEL = Path("mmtools/kernel")
GENERATED = Path("build/generated")
JOBS = os.cpu_count() or 1


class BuildKernelAndModels(build_ext):
    """The models are compiled by the kernel that was just built."""

    def run(self) -> None:
        """Build the kernel, and compile the models."""
        self.parallel = self.parallel or JOBS
        super().run()
        if not os.environ.get("MM_SKIP_MODELS"):
            root = Path() if self.inplace else Path(self.build_lib)
            sources = "mmtools/bundled"
            search_path = os.pathsep.join(
                [str(root.resolve()), *filter(None, [os.environ.get("PYTHONPATH")])]
            )
            command = [sys.executable, "-B", "tools/building/compile_models.py", sources]
            subprocess.run(command, env={**os.environ, "PYTHONPATH": search_path}, check=True)


def write_unicode_tables() -> None:
    """Cython copies the headers that a module depends on, so this one must exist before it runs."""
    tables, generator = GENERATED / "unicode_tables.h", Path("tools/building/unicode_tables.py")
    if not tables.exists() or tables.stat().st_mtime < generator.stat().st_mtime:
        subprocess.run([sys.executable, generator, tables], check=True)


def headers_of(source: Path) -> list[str]:
    """The C headers whose change must compile this module again."""
    headers = [*KERNEL.rglob("*.h"), GENERATED / "unicode_tables.h"]
    return [
        str(header) for header in headers if re.search(rf"{header.stem}( cimport|\.h)", source.read_text())
    ]


extensions = [
    Extension(
        ".".join(source.with_suffix("").parts),
        [str(source)],
        include_dirs=[str(GENERATED), str(KERNEL / "core")],
        depends=headers_of(source),
        extra_compile_args=[
            "-O3",
            "-funroll-loops",
            "-g0",
            "-Wno-sign-compare",
            "-Wno-unused-function",
            *os.environ.get("MM_CFLAGS", "").split(),
        ],
    )
    for source in sorted(KERNEL.rglob("*.pyx"))
]
directives = {
    "language_level": 3,
    "boundscheck": False,
    "wraparound": False,
    "cdivision": True,
    "auto_pickle": False,
    "binding": False,
}
if __name__ == "__main__":
    write_unicode_tables()
    setup(
        ext_modules=cythonize(
            extensions, build_dir=str(GENERATED), compiler_directives=directives, nthreads=JOBS, quiet=True
        ),
        cmdclass={"build_ext": BuildKernelAndModels},
    )
