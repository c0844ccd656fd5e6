import os

from mmtools.commands.declaration import OUTPUT, Option
from mmtools.commands.hints import with_unsegmented_hint
from mmtools.commands.options import LEXICON_OPTIONS
from mmtools.commands.parquet_options import WithParquet
from mmtools.commands.running import tasks_of, with_pump
from mmtools.formats.layout import Layout
from mmtools.kernel.formats.count_words import WordCounter
from mmtools.lean import Annotated, Literal
from mmtools.model.lexicon import entry_line
from mmtools.streams.encodings import to_bytes, to_text
from mmtools.streams.output import Output
from mmtools.streams.pump import Pump


class Arguments(WithParquet):
    """Count words, and write each with its count, the commonest first. The result is a lexicon.

    In JSONL and Parquet it counts the terms, or else the tokens, or the array that --field names.

    Example:
      mm-segment --pos NOUN --lemmas news.txt | mm-count --top 50
    """

    not_offered = LEXICON_OPTIONS
    top: Annotated[
        int | None, Option("--top", "Write only the commonest. At a terminal, they get bars.", "N", minimum=1)
    ] = None
    min_count: Annotated[
        int, Option("--min-count", "Leave out words with a lower count.", "N", minimum=1)
    ] = 1
    documents: Annotated[
        bool, Option("--documents", "Count the lines or records that have a word, not its occurrences.")
    ] = False
    ngrams: Annotated[
        int, Option("--ngrams", "Count runs of so many words.", "N", minimum=1, maximum=100)
    ] = 1
    output_format: Annotated[
        Literal["text", "csv", "parquet"] | None,
        Option(
            "-O --output-format",
            "The output's format; by default text. CSV is for Excel.",
            "FORMAT",
            group=OUTPUT,
        ),
    ] = None


def _line(word: bytes, count: int) -> bytes:
    if word.startswith((b'"', b"# ")):
        return to_bytes(entry_line(to_text(word), count) + "\n")
    return b"%b\t%d\n" % (word, count)


def run(arguments: Arguments) -> None:
    """Count the words of all the files."""
    counter = WordCounter(arguments.ngrams, arguments.documents)
    layout = Layout(
        True,
        arguments.input_format,
        "text",
        arguments.field,
        arguments.prefix,
        no_header=arguments.no_header,
        is_corpus=True,
    )
    tasks = tasks_of(arguments, layout, counter)

    def count_and_write(pump: Pump, output: Output) -> None:
        pump.run(with_unsegmented_hint(tasks, arguments.reporter))
        counts = [row for row in counter.counts.items() if row[1] >= arguments.min_count]
        if arguments.top and arguments.top < len(counts):
            least = sorted([count for _, count in counts])[-arguments.top]
            counts = [row for row in counts if row[1] >= least]
        counts.sort(key=lambda row: row[0])  # UTF-8 sorts as its code points do
        counts.sort(key=lambda row: row[1], reverse=True)
        counts = counts[: arguments.top]
        if arguments.table_format == "parquet":
            from mmtools.formats.tables import write_rows

            words = [word.decode("utf-8", "replace") for word, _ in counts]
            write_rows({"word": ("text", words), "count": ("count", [count for _, count in counts])}, output)
        elif arguments.output_format == "csv":
            from mmtools.formats.spreadsheet import as_spreadsheet

            output.write(
                as_spreadsheet(["word", "count"], [(to_text(word), count) for word, count in counts])
            )
        elif arguments.top and arguments.output in (None, "-") and os.isatty(1):
            from mmtools.commands.bars import bar_lines

            output.write_lines(bar_lines([(to_text(word), count) for word, count in counts]))
        else:
            output.write(b"".join([_line(*row) for row in counts]))

    with_pump(arguments, [], count_and_write)
