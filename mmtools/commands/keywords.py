from mmtools.commands.declaration import OUTPUT, TERMS, Option
from mmtools.commands.parquet_options import PARQUET_FORMAT_HELP, FilterWithParquet
from mmtools.commands.running import run_on_text, tasks_of, with_pump
from mmtools.commands.stream_options import ROW_FORMATS
from mmtools.commands.word_options import WithModel
from mmtools.errors import UsageError
from mmtools.formats.layout import Layout
from mmtools.kernel.core.stage import Stage
from mmtools.kernel.formats.count_words import WordCounter
from mmtools.kernel.terms.ranking import Keywords
from mmtools.lean import Annotated, Literal, Sequence
from mmtools.pipeline.keywords import Rarities, for_keywords, ranked, ranking_stage, rarities_in
from mmtools.pipeline.stages import for_text
from mmtools.streams.descriptors import display_name
from mmtools.streams.encodings import as_valid_text, to_text
from mmtools.streams.output import Output
from mmtools.streams.pump import Pump


class Arguments(FilterWithParquet, WithModel):
    """Write the content words that mark each line, record or file of raw text, by TF-IDF.

    Japanese words are written as their lemmas. The bundled stop words are left out, unless you name others.

    Example:
      mm-keywords --top 5 articles.jsonl
      mm-keywords -m zh-general --per file reports/*.txt
    """

    top: Annotated[
        int,
        Option("--top", "How many keywords to write for each.", "N", minimum=1, maximum=10**9, group=TERMS),
    ] = 10
    per: Annotated[
        Literal["line", "file"],
        Option("--per", "What a document is: a line or record, or a whole file.", "UNIT", group=TERMS),
    ] = "line"
    background: Annotated[
        str | None,
        Option(
            "--background",
            "Counts of your own texts, from mm-count. A word that is common there ranks low. Without this,"
            " the counts of general text that come with the model are used.",
            "FILE",
            group=TERMS,
        ),
    ] = None
    output_format: Annotated[
        Literal["text", "wakati", "jsonl", "csv", "parquet"] | None,
        Option("-O --output-format", PARQUET_FORMAT_HELP, "FORMAT", group=OUTPUT),
    ] = None

    def on_formats(self, source: str, target: str) -> None:
        """A file's words are counted as text, whatever is written of them."""
        super().on_formats(source, self.table_format or self.output_format or target)

    def other_inputs(self) -> Sequence[str]:
        """The background too."""
        return [*super().other_inputs(), *filter(None, [self.background])]


def _background(arguments: Arguments) -> Rarities | None:
    if not arguments.background:
        return None
    from mmtools.model.lexicons.loading import read_lexicons

    lexicon = read_lexicons(
        [arguments.background], arguments.lexicon_options, arguments.dict_format, takes_any_length=True
    )
    return rarities_in({word: count for word, count in lexicon.entries.items() if isinstance(count, int)})


def _file_line(arguments: Arguments, layout: Layout, path: str, words: list[str]) -> str:
    if (arguments.table_format or arguments.output_format) == "jsonl":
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
    arguments.unused("jobs", "with --per file, which counts in one thread")
    as_text = layout._replace(output_format="text")

    def rank_each_file(pump: Pump, output: Output) -> None:
        paths, rows = arguments.files or ["-"], []
        for path in paths:
            counter = WordCounter(1, False)
            pump.run(arguments.with_language_hint(tasks_of(arguments, as_text, counter, [path])))
            counts = counter.counts.items()
            best = [to_text(counts[index][0]) for index, _ in ranked(ranking, counts)[: arguments.top]]
            if arguments.table_format == "parquet":
                rows.append(list(map(as_valid_text, best)))
            else:
                output.write_lines([_file_line(arguments, layout, path, best)])
        if rows:
            from mmtools.formats.tables import write_rows

            names = [as_valid_text(display_name(path)) for path in paths]
            write_rows({"file": ("text", names), f"{arguments.prefix}keywords": ("words", rows)}, output)

    with_pump(arguments, stages, rank_each_file)


def run(arguments: Arguments) -> None:
    """Find the keywords of each file's lines, or of each file."""
    if arguments.output_formats & ROW_FORMATS:
        raise UsageError("keywords are written as text, JSONL, CSV or Parquet; choose one with -O")
    asked = arguments.request(merge=True)
    model = arguments.open_model(asked._replace(lemmas=False, readings=False))  # these it can do without
    request = for_keywords(model, asked, arguments.reporter)
    stages = for_text(model, arguments.user(model), request).stages
    ranking = ranking_stage(model, arguments.top, _background(arguments))
    layout = arguments.layout(has_words=False, double_spaces=False)._replace(labels=("keywords",))
    if arguments.per == "file":
        return _per_file(arguments, layout, stages, ranking)
    return run_on_text(arguments, [*stages, ranking], layout, doubts_language=not arguments.model_name)
