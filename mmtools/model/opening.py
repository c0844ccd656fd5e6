"""From a bundled name or a path to a model."""

import os

from mmtools import bundled
from mmtools.errors import Error
from mmtools.model.container import is_model_file
from mmtools.model.model import Model, open_compiled
from mmtools.streams.encodings import InputOptions


def is_lexicon(name: str) -> bool:
    """Is it a source that will be read as text, and no compiled model?"""
    return name not in bundled.MODELS and not is_model_file(name)


def open_model(name: str, options: InputOptions, dialect: str | None = None) -> Model:
    """Also a lexicon or another source, which is compiled in memory."""
    if model := open_compiled(name):
        return model
    if name != "-" and not os.path.exists(name):
        raise Error(f"{name}: no such file, and no bundled model; those are {', '.join(bundled.MODELS)}")
    from mmtools.model.build import ModelBuilder

    builder = ModelBuilder(options, dialect)
    builder.add_source(name)
    return Model(name, builder.compile())
