"""Adds our columns to tables, and writes those as Parquet or JSONL. Importing this imports pyarrow."""

import base64
import importlib
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from typing import Any

import orjson
import pyarrow
import pyarrow.parquet

from mmtools.errors import Error, UsageError
from mmtools.formats.arrow_columns import converted
from mmtools.formats.fields import OUR_FIELDS, field_names, written_fields
from mmtools.formats.layout import OWN_TERMS, Layout
from mmtools.formats.parquet import is_list, is_words
from mmtools.formats.parquet_types import joint_schema, with_true_metadata
from mmtools.formats.table_parts import Part
from mmtools.kernel.core.stage import Stage
from mmtools.kernel.workers.column_worker import ColumnPool
from mmtools.report import Reporter
from mmtools.streams.output import Output


def _earlier_run(schema: Any, names: Sequence[str]) -> list[str]:
    """Columns are an earlier run's if they have our names and types, and follow its tokens and offsets."""
    tokens, offsets, *labels = names
    first, second = schema.get_field_index(tokens), schema.get_field_index(offsets)
    earlier = []
    if 0 <= first < second and is_words(schema.types[first]) and is_list(schema.types[second]):
        later = [
            field.name for field in list(schema)[second:] if field.name in labels and is_words(field.type)
        ]
        earlier = [tokens, offsets, *later]
    return earlier


def with_our_columns(
    parts: Iterable[Part], stages: Sequence[Stage], layout: Layout, jobs: int, reporter: Reporter
) -> Iterator[Part]:
    """Those that JSONL would gain, under the same names."""
    (text, *names), pool = field_names(layout), ColumnPool(stages, layout.newline)
    if text in names[:-1] or (text == names[-1] and not layout.spares_terms):
        raise UsageError(f"--field {text} is one of the columns that we write; rename ours with --prefix")
    rows = zip(OUR_FIELDS, names, written_fields(layout)[1:], strict=True)
    added = {name: content for content, name, is_written in rows if is_written}
    for part in parts:
        table = part.table.drop_columns(_earlier_run(part.table.schema, names))
        if layout.spares_terms and names[-1] in table.column_names and added.pop(names[-1], ""):
            reporter.say(f"{part.name}: {OWN_TERMS}")
        if taken := [name for name in added if name in table.column_names]:
            cause = f'the table has a column "{taken[0]}" of its own'
            raise Error(f"{part.name}: {cause}; rename ours with --prefix")
        for name, column in zip(added, converted(pool, part.text, list(added.values()), jobs), strict=True):
            table = table.append_column(name, pyarrow.chunked_array(column))
        yield part._replace(table=table)


class _Sink:
    """What pyarrow needs of a file."""

    closed = False

    def __init__(self, write: Callable[[bytes], None]) -> None:
        self.write = write


def write_parquet(parts: Iterable[Part], output: Output) -> None:
    """Each part becomes a row group."""
    sink, writer = _Sink(output.write), None
    try:
        for name, table, _, saving in parts:
            if writer is None:
                writer = pyarrow.parquet.ParquetWriter(sink, with_true_metadata(table.schema), **saving)
            if not table.schema.equals(writer.schema):  # as when one file is plain text
                joint_schema(writer.schema, table.schema, name)
                table = table.select(writer.schema.names).cast(writer.schema)
            writer.write_table(table)
    except BaseException:
        sink.write = lambda _: None  # a footer would make the part that was written look whole
        raise
    finally:
        if writer:
            writer.close()


def write_rows(columns: Mapping[str, tuple[str, Sequence[Any]]], output: Output) -> None:
    """A small table as Parquet. Each column has its type, which is text, count or words, and its values."""
    types = {"text": pyarrow.string(), "count": pyarrow.int64(), "words": pyarrow.list_(pyarrow.string())}
    table = pyarrow.table(
        {name: pyarrow.array(values, types[kind]) for name, (kind, values) in columns.items()}
    )
    write_parquet([Part("", table)], output)


def _as_json(value: Any) -> str:
    if isinstance(value, bytes):
        return base64.b64encode(value).decode()
    return str(value.isoformat() if hasattr(value, "isoformat") else value)


def _with_periods_as_text(part: Part) -> Any:
    """pandas stores a month or a quarter as a number that only it can read."""
    table = part.table
    for number, field in enumerate(table.schema):
        described = field.metadata or {}
        if getattr(field.type, "extension_name", "") == "pandas.period":
            frequency = field.type.freq
        elif described.get(b"ARROW:extension:name") == b"pandas.period":
            frequency = orjson.loads(described[b"ARROW:extension:metadata"])["freq"]
        else:
            continue
        try:
            period = importlib.import_module("pandas").Period
        except ModuleNotFoundError:
            cause = f'only pandas can write the periods in "{field.name}" as text'
            raise Error(f"{part.name}: {cause}; install it, or use -O parquet") from None
        ordinals = table.column(number).cast(pyarrow.int64()).to_pylist()
        texts = [None if each is None else str(period(ordinal=each, freq=frequency)) for each in ordinals]
        table = table.set_column(number, field.name, pyarrow.array(texts, pyarrow.string()))
    return table


def write_jsonl(parts: Iterable[Part], output: Output) -> None:
    """A value that JSON lacks is written as a string, and NaN as null."""
    for part in parts:
        names = part.table.column_names
        if repeated := [name for name in names if names.count(name) > 1]:
            cause = f'several columns are named "{repeated[0]}", and a JSON record has room for one'
            raise Error(f"{part.name}: {cause}; use -O parquet")
        for batch in _with_periods_as_text(part).to_batches(1024):
            try:
                rows = batch.to_pylist()
            except (ValueError, OverflowError) as error:
                raise Error(f"{part.name}: a value has no form in JSON ({error}); use -O parquet") from None
            output.write(b"".join(orjson.dumps(row, _as_json, orjson.OPT_APPEND_NEWLINE) for row in rows))
