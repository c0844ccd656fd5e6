from mmtools.commands.declaration import OUTPUT, Option
from mmtools.commands.options import LEXICON_OPTIONS
from mmtools.commands.parquet_options import PARQUET_FORMAT_HELP, FilterWithParquet
from mmtools.commands.running import run_on_text
from mmtools.lean import Annotated, Literal
from mmtools.pipeline.sentences import sentence_stage


class Arguments(FilterWithParquet):
    """Split Japanese or Chinese text into sentences, and write one on each line. It needs no model.

    JSONL and Parquet gain the fields sentences and sentence_offsets.

    Example:
      mm-sentences dump.txt | mm-segment -m ja-unidic
    """

    not_offered = (*LEXICON_OPTIONS, "user_dicts", "delimiter")
    output_format: Annotated[
        Literal["text", "jsonl", "csv", "parquet"] | None,
        Option("-O --output-format", PARQUET_FORMAT_HELP, "FORMAT", group=OUTPUT),
    ] = None


def run(arguments: Arguments) -> None:
    """Split each file."""
    layout = arguments.layout(has_words=False, double_spaces=False)._replace(labels=("sentences",))
    run_on_text(arguments, [sentence_stage()], layout)
