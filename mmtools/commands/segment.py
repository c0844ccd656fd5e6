import os

from mmtools.commands.declaration import OUTPUT, TAGS, TERMS, WORDS, Option
from mmtools.commands.options import MethodName
from mmtools.commands.parquet_options import PARQUET_FORMAT_HELP, FilterWithParquet
from mmtools.commands.running import run_on_text
from mmtools.commands.stream_options import ROW_FORMATS
from mmtools.commands.template_options import OWN_FORMATS, WithTemplates, output_option
from mmtools.commands.word_options import WithMerging
from mmtools.errors import UsageError
from mmtools.lean import Annotated, Literal
from mmtools.model.model import Model, has_tags
from mmtools.pipeline.request import Request
from mmtools.pipeline.stages import Shown, for_text, needs_tagger, shown_in
from mmtools.streams.output import Output


class Arguments(FilterWithParquet, WithTemplates, WithMerging):
    """Split Japanese or Chinese text into words.

    Example:
      cat corpus.txt | mm-segment | mm-postproc
      mm-segment --pos NOUN,VERB --lemmas news.txt
      mm-segment -m zh-general --search --lower documents.jsonl
      mm-segment --field text part-0.parquet -o words.parquet
    """

    own_formats = [*OWN_FORMATS, "parquet"]
    output_format: Annotated[str | None, output_option("parquet", opening=PARQUET_FORMAT_HELP)] = None
    method: Annotated[
        MethodName | None,
        Option(
            "--method",
            "The algorithm that cuts. Leave it out for the one that the model was made for: forward for ja,"
            " ngram for zh-general. Give lattice for MeCab's exact answers, at a lower speed.",
            "METHOD",
            group=WORDS,
        ),
    ] = None
    merge: Annotated[
        bool,
        Option(
            "--merge",
            "Join the pieces of numbers, Latin strings and katakana words, as mm-postproc does.",
            group=WORDS,
        ),
    ] = False
    unknown: Annotated[
        Literal["run", "char"],
        Option(
            "--unknown",
            "Whether letters or digits in a row, as in OpenAI, always stay whole (run) or may be cut (char).",
            "UNIT",
            group=WORDS,
        ),
    ] = "run"
    affixes: Annotated[
        bool,
        Option(
            "--affixes",
            "With ja-inflected, write a prefix or a suffix as part of its noun, with a mark between them.",
            group=WORDS,
        ),
    ] = False
    tags: Annotated[
        bool, Option("--tags", "Write each word with its part of speech, as mm-tag does.", group=TAGS)
    ] = False
    search: Annotated[
        bool,
        Option(
            "--search",
            "Before each word, write the shorter words inside it. This is for documents, not queries.",
            group=TERMS,
        ),
    ] = False
    full: Annotated[
        bool, Option("--full", "Write every word of the model that occurs anywhere in the text.", group=TERMS)
    ] = False
    explain: Annotated[
        bool, Option("--explain", "Write a line for each word, with what made it.", group=OUTPUT)
    ] = False

    @property
    def asked_format(self) -> str | None:
        """Templates count as one."""
        return "template" if self.has_templates else self.output_format


def _explain(arguments: Arguments, model: Model, request: Request) -> None:
    from mmtools.evaluate.explain import Explainer

    if arguments.output_format not in (None, "text", "wakati") or arguments.has_templates:
        raise UsageError("--explain writes a format of its own; leave out -O")
    if any(map(arguments.is_table, arguments.files or "-")):
        raise UsageError("--explain reads no Parquet; give it the text of a few rows")
    if needs_tagger(model, request) or request.drops_or_adds or request.lower or request.normalize:
        raise UsageError(
            "--explain shows how all the words were cut; leave out the options for tags and terms"
        )
    ignored = "lemmas delimiter keep_spaces with_filename jobs skip_bad keep_bad rejects"
    arguments.unused(ignored, "with --explain, which has a format of its own and stops at a bad line")
    pipeline = for_text(
        model, arguments.user(model), request._replace(lemmas=False), Shown(method_labels=True)
    )
    explainer = Explainer(model, pipeline.stages)
    with Output(arguments.output) as output:
        for sentence in arguments.sentences(arguments.files, has_words=False):
            output.write_lines(explainer.lines(sentence.spaced))


def _rows_need_tags(arguments: Arguments, model: Model) -> bool:
    """The lattice has features of its own."""
    formats, method = arguments.output_formats, arguments.method or model.default_method
    if arguments.has_templates:
        return arguments.templates(model).needs_tags and method != "lattice"
    if formats & ROW_FORMATS and not has_tags(model):
        cause = "the model has no tags, so the features are empty"
        advice = "add --method lattice" if os.path.isdir(model.name) else "the bundled models have tags"
        arguments.reporter.say(f"{model.name}: {cause}; {advice}")
        return False
    return arguments.output_format == "conllu" or ("mecab" in formats and method != "lattice")


def run(arguments: Arguments) -> None:
    """Segment each file."""
    request, formats = arguments.request(), arguments.output_formats
    model = arguments.open_model(request)
    if (request.search or request.full) and (formats & ROW_FORMATS or arguments.explain):
        raise UsageError("--search and --full write words that overlap; use -O text or -O jsonl")
    if request.full:
        arguments.unused("merge affixes", "with --full, which lists words without cutting the text")
    if arguments.explain:
        return _explain(arguments, model, request)
    if not needs_tagger(model, request) and _rows_need_tags(arguments, model):
        request = request._replace(tags=True)
    shows_labels = bool(formats & {"jsonl", "mecab"}) or (
        arguments.has_templates and arguments.templates(model).needs_tags
    )
    shown = shown_in(formats)._replace(method_labels=shows_labels, marks=True)
    pipeline = for_text(model, arguments.user(model), request, shown)
    is_plain = not (request.merge or request.drops_or_adds)
    layout = arguments.layout(has_words=False, double_spaces=is_plain or arguments.keep_spaces)
    layout = layout._replace(shows_tags=arguments.tags).with_labels(pipeline.labels, bool(request.spelling))
    layout = arguments.with_templates(layout, model, needs_tagger(model, request))
    return run_on_text(arguments, pipeline.stages, layout, doubts_language=not arguments.model_name)
