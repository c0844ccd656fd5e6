import os
from collections.abc import Iterator
from typing import Annotated, Literal

from mmtools.commands.parsing import Option
from mmtools.commands.shared import Filter, MethodName
from mmtools.methods import Wishes
from mmtools.model.model import open_model
from mmtools.pipeline import segmenting
from mmtools.streams.formats import tasks_for_files


class Arguments(Filter):
    """Split Japanese or Chinese text into words.

    Example:
      cat corpus.txt | mm-segment | mm-postproc
    """

    model: Annotated[
        str | None,
        Option("-m --model", "A bundled name, a model file or a lexicon. By default $MM_MODEL, else ja.", "MODEL"),
    ] = None
    method: Annotated[MethodName | None, Option("--method", "By default the model's own.")] = None
    merge: Annotated[bool, Option("--merge", "Do the work of mm-postproc in the same pass.")] = False
    unknown: Annotated[
        Literal["run", "char"], Option("--unknown", "With char, a run of letters or digits may be cut.")
    ] = "run"


def run(arguments: Arguments) -> None:
    name = arguments.model or os.environ.get("MM_MODEL")
    model = open_model(name or "ja", arguments.lexicon_options, arguments.dict_format)
    layout = arguments.layout(has_words=False, merges=arguments.merge)
    pipeline = segmenting(
        model,
        arguments.method,
        Wishes(),
        arguments.user_lexicon(),
        keep_runs=arguments.unknown == "run",
        join=arguments.join if arguments.merge else None,
    )
    arguments.pump(pipeline, tasks_for_files(arguments.files, arguments.input_options, layout))
