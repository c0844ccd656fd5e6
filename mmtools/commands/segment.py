import os
from collections.abc import Sequence
from typing import Annotated, Literal

from mmtools.commands.declaration import Option
from mmtools.commands.filter import Filter
from mmtools.commands.hints import with_language_hint
from mmtools.commands.options import MethodName
from mmtools.errors import Error, UsageError
from mmtools.formats.table import format_by_name
from mmtools.formats.tasks import tasks_for_files
from mmtools.methods import MethodOptions
from mmtools.model.model import Model
from mmtools.model.opening import open_model
from mmtools.pipeline import Pipeline, segmenting
from mmtools.streams.output import Output


class Arguments(Filter):
    """Split Japanese or Chinese text into words.

    Example:
      cat corpus.txt | mm-segment | mm-postproc
    """

    model: Annotated[
        str | None,
        Option(
            "-m --model", "A bundled name, a model file or a lexicon. By default $MM_MODEL, else ja.", "MODEL"
        ),
    ] = None
    method: Annotated[MethodName | None, Option("--method", "By default the model's own.")] = None
    merge: Annotated[bool, Option("--merge", "Do the work of mm-postproc in the same pass.")] = False
    unknown: Annotated[
        Literal["run", "char"], Option("--unknown", "With char, a run of letters or digits may be cut.")
    ] = "run"
    affixes: Annotated[bool, Option("--affixes", "Tie affixes to their word, with marks.")] = False
    lemmas: Annotated[bool, Option("--lemmas", "Write dictionary forms in place of inflected words.")] = False
    explain: Annotated[bool, Option("--explain", "Write a line for each word, with what made it.")] = False

    def other_inputs(self) -> Sequence[str]:
        """The model may be a file."""
        return [self.model] if self.model else []


def _explain(arguments: Arguments, model: Model, pipeline: Pipeline) -> None:
    from mmtools.evaluate.explain import Explainer

    if arguments.output_format not in (None, "text", "wakati"):
        raise UsageError("--explain writes a format of its own; leave out -O")
    explainer = Explainer(model, pipeline.stages)
    with Output(arguments.output) as output:
        for sentence in arguments.sentences(arguments.files, has_words=False):
            output.write_lines(explainer.lines(sentence.spaced))


def run(arguments: Arguments) -> None:
    """Segment each file."""
    name = arguments.model or os.environ.get("MM_MODEL")
    model = open_model(name or "ja", arguments.lexicon_options, arguments.dict_format)
    layout = arguments.layout(has_words=False, merges=arguments.merge)
    targets = {
        layout.output_format or layout.input_format or format_by_name(p) for p in arguments.files or "-"
    }
    wants_labels = arguments.lemmas or arguments.explain or bool(targets & {"jsonl", "mecab"})
    pipeline = segmenting(
        model,
        arguments.method,
        MethodOptions(wants_labels, arguments.affixes),
        arguments.user_lexicon(model),
        keep_runs=arguments.unknown == "run",
        join=arguments.join if arguments.merge else None,
    )
    if arguments.lemmas and "lemmas" not in pipeline.labels:
        raise Error(f"{model.name}: the model or the method gives no lemmas; use -m ja-inflected")
    if arguments.explain:
        return _explain(arguments, model, pipeline)
    label = "lemmas" if arguments.lemmas else "marked" if arguments.affixes else None
    layout = layout._replace(labels=pipeline.labels, label_for_word=label)
    tasks = tasks_for_files(arguments.files, arguments.input_options, layout)
    return arguments.pump(pipeline, tasks if name else with_language_hint(tasks, arguments.reporter))
