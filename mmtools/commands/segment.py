from mmtools.commands.declaration import Option
from mmtools.commands.hints import with_language_hint
from mmtools.commands.options import MethodName
from mmtools.commands.word_options import ROW_FORMATS, WithMerging, WithModel
from mmtools.errors import UsageError
from mmtools.formats.tasks import FileTasks
from mmtools.lean import Annotated, Literal
from mmtools.methods import MethodOptions, gives_lemmas
from mmtools.model.model import Model
from mmtools.pipeline import Analysis, Pipeline, analysing, has_tags, segmenting
from mmtools.streams.output import Output


class Arguments(WithModel, WithMerging):
    """Split Japanese or Chinese text into words.

    Example:
      cat corpus.txt | mm-segment | mm-postproc
      mm-segment --pos NOUN,VERB --lemmas news.txt
      mm-segment -m zh-general --search --lower documents.jsonl
    """

    method: Annotated[MethodName | None, Option("--method", "By default the model's own.")] = None
    merge: Annotated[bool, Option("--merge", "Do the work of mm-postproc in the same pass.")] = False
    unknown: Annotated[
        Literal["run", "char"], Option("--unknown", "With char, a run of letters or digits may be cut.")
    ] = "run"
    affixes: Annotated[bool, Option("--affixes", "Tie affixes to their word, with marks.")] = False
    tags: Annotated[bool, Option("--tags", "Do the work of mm-tag in the same pass.")] = False
    search: Annotated[
        bool,
        Option(
            "--search",
            "Before each word, write the shorter words inside it. This is for documents, not queries.",
        ),
    ] = False
    full: Annotated[
        bool, Option("--full", "Write every word of the model that occurs anywhere in the text.")
    ] = False
    explain: Annotated[bool, Option("--explain", "Write a line for each word, with what made it.")] = False


def _explain(arguments: Arguments, model: Model, pipeline: Pipeline) -> None:
    from mmtools.evaluate.explain import Explainer

    if arguments.output_format not in (None, "text", "wakati"):
        raise UsageError("--explain writes a format of its own; leave out -O")
    explainer = Explainer(model, pipeline.stages)
    with Output(arguments.output) as output:
        for sentence in arguments.sentences(arguments.files, has_words=False):
            output.write_lines(explainer.lines(sentence.spaced))


def _wants_tagger(arguments: Arguments, model: Model) -> bool:
    """The lattice has features of its own, and an inflected method lemmas."""
    if arguments.tags or arguments.pos or arguments.readings:
        return True
    formats, method = arguments.output_formats, arguments.method or model.default_method
    if arguments.lemmas and not gives_lemmas(model, method):
        return True
    if formats & ROW_FORMATS and not has_tags(model):
        arguments.reporter.say(
            f"{model.name}: the model has no tags, so the features are empty; the bundled models have tags"
        )
        return False
    return arguments.output_format == "conllu" or ("mecab" in formats and method != "lattice")


def _analysis(arguments: Arguments, model: Model) -> Analysis:
    analysis = arguments.analysis(_wants_tagger(arguments, model))
    if (arguments.search or arguments.full) and (arguments.output_formats & ROW_FORMATS or arguments.explain):
        raise UsageError("--search and --full write words that overlap; use -O text or -O jsonl")
    spelling = analysis.terms.spelling or ("marked" if arguments.affixes else None)
    return analysis._replace(
        terms=analysis.terms._replace(spelling=spelling, search=arguments.search, full=arguments.full)
    )


def run(arguments: Arguments) -> None:
    """Segment each file."""
    model = arguments.open_model()
    analysis, user = _analysis(arguments, model), arguments.user_lexicon(model)
    shows_labels = (
        arguments.lemmas or arguments.explain or bool(arguments.output_formats & {"jsonl", "mecab"})
    )
    cutting = segmenting(
        model,
        arguments.method,
        MethodOptions(shows_labels and not analysis.tags, arguments.affixes),
        user,
        keep_runs=arguments.unknown == "run",
        join=arguments.join if arguments.merge else None,
    )
    if arguments.explain:
        if analysis.tags or analysis.terms.drops_or_adds or arguments.lower or arguments.normalize:
            raise UsageError(
                "--explain shows how all the words were cut; leave out the options for tags and terms"
            )
        return _explain(arguments, model, cutting)
    pipeline = analysing(cutting, analysis, model, user)
    is_plain = not (arguments.merge or analysis.pos or analysis.terms.drops_or_adds)
    layout = arguments.layout(has_words=False, double_spaces=is_plain or arguments.keep_spaces)
    layout = layout._replace(
        labels=pipeline.labels, shows_tags=arguments.tags and not arguments.chooses_by_tags
    )
    tasks = FileTasks(arguments.input_options, layout).of(arguments.files)
    return arguments.pump(
        pipeline.stages, tasks if arguments.model_name else with_language_hint(tasks, arguments.reporter)
    )
