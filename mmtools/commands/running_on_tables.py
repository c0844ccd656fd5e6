"""Runs a command's stages over a column, into a table."""

import itertools
from collections.abc import Iterator, Sequence

from mmtools.commands.hints import is_plainly_chinese, say_chinese
from mmtools.commands.parquet_options import FilterWithParquet
from mmtools.errors import UsageError
from mmtools.formats import tables
from mmtools.formats.layout import Layout
from mmtools.formats.registry import format_by_name
from mmtools.formats.table_parts import ParquetParts, Part, parts_of_text
from mmtools.kernel.core.stage import Stage
from mmtools.streams.output import Output


def _parts_of_lines(arguments: FilterWithParquet, layout: Layout, path: str, target: str) -> Iterator[Part]:
    if target != "parquet":
        raise UsageError(f"{path} is no Parquet, as another input is; give each kind its own run")
    if (
        layout.field
        or layout.no_header
        or (arguments.input_format or format_by_name(path)) not in ("text", "wakati")
    ):
        raise UsageError(
            "-O parquet takes Parquet, or plain text without --field; for other input, use -O jsonl"
        )
    return parts_of_text(path, layout, arguments.input_options)


def _with_language_hint(parts: Iterator[Part], arguments: FilterWithParquet) -> Iterator[Part]:
    for part in parts:
        if is_plainly_chinese(
            "".join(text[:1000] for text in part.text[:100].drop_null().to_pylist()).encode()
        ):
            say_chinese(part.name, arguments.reporter)
        yield part
        break
    yield from parts


def run_on_tables(
    arguments: FilterWithParquet, stages: Sequence[Stage], layout: Layout, doubts_language: bool
) -> None:
    """The output has every column of the input, and ours."""
    paths, target = arguments.files or ["-"], arguments.table_format or "parquet"
    if arguments.with_filename:
        raise UsageError(f"-H puts a name before lines of text, and the output is {target}; add -O text")
    arguments.on_formats("parquet" if any(map(arguments.is_table, paths)) else "text", target)
    layout, jobs = layout._replace(input_format="jsonl", output_format="jsonl"), arguments.input_options.jobs
    files = ParquetParts(list(filter(arguments.is_table, paths)), target == "parquet", arguments.reporter)
    parts: Iterator[Part] = itertools.chain.from_iterable(
        files.of(path, layout)
        if arguments.is_table(path)
        else _parts_of_lines(arguments, layout, path, target)
        for path in paths
    )
    if doubts_language:
        parts = _with_language_hint(parts, arguments)
    with Output(arguments.output, jobs) as output:
        write = tables.write_parquet if target == "parquet" else tables.write_jsonl
        write(tables.with_our_columns(parts, stages, layout, jobs, arguments.reporter), output)
