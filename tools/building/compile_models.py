"""Compile the bundled models that are out of date: python compile_models.py SOURCE_FOLDER [NAME...]"""

import gc
import sys
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

from mmtools import bundled
from mmtools.bundled import DICTIONARIES, MODELS, model_path
from mmtools.model.build import ModelBuilder
from mmtools.model.container import pack
from mmtools.pipeline.tag_table import with_table
from mmtools.report import Reporter
from mmtools.streams.encodings import InputOptions
from mmtools.streams.output import Output

# All the code that a model's bytes can depend on.
SHAPING_CODE = (
    "bundled/*.py",
    "model/**/*.py",
    "pipeline/tag*.py",
    "tagsets/*.*",
    "streams/*.py",
    "kernel/*.so",
)


def compile_model(name: str, paths: list[Path]) -> None:
    package, target = Path(bundled.__file__).parents[1], Path(model_path(name))
    compiler = [path for pattern in SHAPING_CODE for path in package.glob(pattern)]
    if target.exists() and all(path.stat().st_mtime < target.stat().st_mtime for path in paths + compiler):
        return
    gc.disable()  # passes over millions of entries are slow
    builder = ModelBuilder(InputOptions(Reporter(f"building {name}")))
    for path in paths:
        builder.add_source(str(path))
    sections = builder.compile()
    with Output(str(target)) as output:
        for data in pack(with_table(name, sections) if name in DICTIONARIES else sections):
            output.write(data)


if __name__ == "__main__":
    sources = DICTIONARIES | MODELS
    names = sys.argv[2:] or list(sources)
    paths = [
        [Path(sys.argv[1], name, source) for source in ["credits.txt", *sources[name]]] for name in names
    ]
    with ProcessPoolExecutor(2) as pool:  # each takes up to a gigabyte
        list(pool.map(compile_model, names, paths))
