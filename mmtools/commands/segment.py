import os
from collections.abc import Iterator
from typing import Annotated, Literal

from mmtools.commands.parsing import Option
from mmtools.commands.shared import Filter, MethodName
from mmtools.errors import Error, UsageError
from mmtools.methods import Wishes
from mmtools.model.model import Model, open_model
from mmtools.pipeline import Pipeline, segmenting
from mmtools.report import Reporter
from mmtools.streams.formats import format_by_name, tasks_for_files
from mmtools.streams.output import Output
from mmtools.streams.pump import Task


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


def is_plainly_chinese(sample: bytes) -> bool:
    """Hardly any kana, and characters that Japanese does not use."""
    text = sample[:3000].decode("utf-8", "ignore")
    han = sum("\u4e00" <= character <= "\u9fff" for character in text)
    if han < 8 or 50 * sum("ぁ" <= character <= "ヺ" for character in text) > han:
        return False
    foreign = sum(
        c in "這們麼嗎沒" or not c.encode("cp932", "ignore") for c in text if "\u4e00" <= c <= "\u9fff"
    )
    return foreign >= 2 and 100 * foreign >= han


def _suggesting_zh(tasks: Iterator[Task], reporter: Reporter) -> Iterator[Task]:
    for task in tasks:
        is_telling = not task.lines.data.isascii()
        if is_telling and is_plainly_chinese(task.lines.data):
            reporter.say(f"{task.lines.name}: this looks like Chinese, and the model is Japanese; try -m zh")
        yield task
        if is_telling:
            break
    yield from tasks


def _explain(arguments: Arguments, model: Model, pipeline: Pipeline) -> None:
    from mmtools.evaluate.explain import Explainer

    if arguments.output_format not in (None, "text", "wakati"):
        raise UsageError("--explain writes a format of its own; leave out -O")
    explainer = Explainer(model, pipeline.stages)
    with Output(arguments.output) as output:
        for sentence in arguments.texts(arguments.files):
            output.write_lines(explainer.lines(sentence.spaced))


def run(arguments: Arguments) -> None:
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
        Wishes(wants_labels, arguments.affixes),
        arguments.user_lexicon(),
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
    return arguments.pump(pipeline, tasks if name else _suggesting_zh(tasks, arguments.reporter))
