import heapq

from mmtools.commands.declaration import Option
from mmtools.commands.hints import with_language_hint
from mmtools.commands.word_options import ROW_FORMATS, WithModel
from mmtools.errors import UsageError
from mmtools.formats.layout import Layout
from mmtools.formats.tasks import FileTasks
from mmtools.kernel.core.stage import Stage
from mmtools.kernel.formats.count_words import WordCounter
from mmtools.kernel.terms.keywords import Keywords
from mmtools.keywords import for_keywords, ranking_stage
from mmtools.lean import Annotated, Literal, Sequence
from mmtools.methods import MethodOptions
from mmtools.pipeline import DEFAULT_JOIN, analysing, read_user_lexicon, segmenting
from mmtools.streams.descriptors import display_name
from mmtools.streams.encodings import to_text
from mmtools.streams.output import Output
from mmtools.streams.pump import Pump


class Arguments(WithModel):
    """Write the content words that mark each line, record or file of raw text, by TF-IDF.

    Japanese words are written as their lemmas. The bundled stop words are left out, unless you name others.

    Example:
      mm-keywords --top 5 articles.jsonl
      mm-keywords -m zh-general --per file reports/*.txt
    """

    top: Annotated[
        int, Option("--top", "How many keywords to write for each.", "N", minimum=1, maximum=10**9)
    ] = 10
    per: Annotated[
        Literal["line", "file"], Option("--per", "What a document is: a line or record, or a whole file.")
    ] = "line"
    background: Annotated[
        str | None,
        Option(
            "--background",
            "Counts from mm-count that show which words are common. By default the model's.",
            "FILE",
        ),
    ] = None

    def other_inputs(self) -> Sequence[str]:
        """The background too."""
        return [*super().other_inputs(), *filter(None, [self.background])]


def _background(arguments: Arguments) -> dict[str, int] | None:
    if not arguments.background:
        return None
    entries = read_user_lexicon(
        [arguments.background], arguments.lexicon_options, arguments.dict_format
    ).entries
    return {word: count for word, count in entries.items() if isinstance(count, int)}


def _file_line(arguments: Arguments, layout: Layout, path: str, words: list[str]) -> str:
    if arguments.output_format == "jsonl":
        import json

        record = {"file": display_name(path), f"{arguments.prefix}keywords": words}
        return json.dumps(record, ensure_ascii=False, separators=(",", ":"))
    is_named = arguments.with_filename or len(arguments.files) > 1
    return f"{display_name(path)}\t" * is_named + layout.delimiter.join(words)


def _per_file(arguments: Arguments, layout: Layout, stages: list[Stage], ranking: Keywords) -> None:
    if arguments.output_format == "csv" or arguments.keep_bad:
        raise UsageError(
            "--per file writes one line of text or JSONL for each file; leave out -O csv and --keep-bad"
        )

    def rank_each_file(pump: Pump, output: Output) -> None:
        for path in arguments.files or ["-"]:
            counter = WordCounter(1, False)
            tasks = FileTasks(arguments.input_options, layout._replace(output_format="text"), counter).of(
                [path]
            )
            pump.run(tasks if arguments.model_name else with_language_hint(tasks, arguments.reporter))
            best = heapq.nlargest(
                arguments.top, counter.counts.items(), key=lambda row: row[1] * ranking.rarity_of(row[0])
            )
            output.write_lines([_file_line(arguments, layout, path, [to_text(word) for word, _ in best])])

    arguments.with_pump(stages, rank_each_file)


def run(arguments: Arguments) -> None:
    """Find the keywords of each file's lines, or of each file."""
    if arguments.output_formats & ROW_FORMATS:
        raise UsageError("keywords are written as text, JSONL or CSV; choose one with -O")
    model = arguments.open_model()
    user, ranking = arguments.user_lexicon(model), ranking_stage(model, arguments.top, _background(arguments))
    cutting = segmenting(model, None, MethodOptions(), user, keep_runs=True, join=DEFAULT_JOIN)
    stages = analysing(cutting, for_keywords(model, arguments.analysis(tags=True)), model, user).stages
    layout = arguments.layout(has_words=False, double_spaces=False)._replace(labels=("keywords",))
    if arguments.per == "file":
        return _per_file(arguments, layout, stages, ranking)
    tasks = FileTasks(arguments.input_options, layout).of(arguments.files)
    return arguments.pump(
        [*stages, ranking], tasks if arguments.model_name else with_language_hint(tasks, arguments.reporter)
    )
