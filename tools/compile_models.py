"""Compile the bundled models that are out of date: python compile_models.py SOURCE_FOLDER"""

import sys
from pathlib import Path

from mmtools import bundled
from mmtools.bundled import MODELS, model_path
from mmtools.model.build import ModelBuilder
from mmtools.model.container import pack
from mmtools.report import Reporter
from mmtools.streams.encodings import InputOptions
from mmtools.streams.output import Output

# All the code that a model's bytes can depend on.
SHAPING_CODE = ("bundled/*.py", "model/**/*.py", "streams/*.py", "kernel/**/*.so")


def compile_models(folder: Path) -> None:
    package = Path(bundled.__file__).parents[1]
    compiler = [path for pattern in SHAPING_CODE for path in package.glob(pattern)]
    for name, sources in MODELS.items():
        target, paths = (
            Path(model_path(name)),
            [folder / name / source for source in ["credits.txt", *sources]],
        )
        if target.exists() and all(
            path.stat().st_mtime < target.stat().st_mtime for path in paths + compiler
        ):
            continue
        builder = ModelBuilder(InputOptions(Reporter(f"building {name}")))
        for path in paths:
            builder.add_source(str(path))
        with Output(str(target)) as output:
            for data in pack(builder.compile()):
                output.write(data)


if __name__ == "__main__":
    compile_models(Path(sys.argv[1]))
