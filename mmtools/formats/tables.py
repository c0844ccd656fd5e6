"""Adds our columns to tables, and writes those as Parquet or JSONL. Importing this imports pyarrow."""

import base64
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from typing import Any, NamedTuple

import orjson
import pyarrow
import pyarrow.parquet

from mmtools.errors import Error, UsageError
from mmtools.formats.arrow_columns import converted
from mmtools.formats.fields import OUR_FIELDS, field_names, written_fields
from mmtools.formats.layout import Layout
from mmtools.formats.parquet import BATCH_BYTES, ParquetInput, column_at, is_list, is_words
from mmtools.kernel.core.stage import Stage
from mmtools.kernel.workers.column_worker import ColumnPool
from mmtools.streams.descriptors import display_name
from mmtools.streams.encodings import InputOptions
from mmtools.streams.lines import read_blocks
from mmtools.streams.output import Output

SPARK_SCHEMA = b"org.apache.spark.sql.parquet.row.metadata"  # Spark would see only the columns that it lists
CODECS = ("SNAPPY", "GZIP", "BROTLI", "LZ4", "ZSTD")


class Part(NamedTuple):
    """Some rows of a file."""

    name: str
    table: Any
    text: Any = None  # the column to be read
    saving: Mapping[str, Any] = {}  # the options of a writer that saves them as they were


def _saving_of(metadata: Any) -> dict[str, Any]:
    columns = [metadata.schema.column(number) for number in range(metadata.num_columns)]
    groups = map(metadata.row_group, range(metadata.num_row_groups))
    codec = next((group.column(0).compression for group in groups if group.num_rows > 0), "SNAPPY")
    has_int96 = any(column.physical_type == "INT96" for column in columns)
    return {"compression": codec if codec in CODECS else "NONE", "use_deprecated_int96_timestamps": has_int96}


def parts_of_parquet(path: str, layout: Layout, options: InputOptions) -> Iterator[Part]:
    """With all its columns."""
    file = ParquetInput(path, options.reporter)
    columns, saving = file.text_path(layout.field or "text"), None
    for batch in file.batches():
        # pyarrow aborts when it is asked about a damaged column, unless reading it has failed first.
        saving = saving or _saving_of(file.metadata)
        yield Part(file.name, pyarrow.table(batch), file.as_text(column_at(batch, columns)), saving)


def parts_of_text(path: str, _: Layout, options: InputOptions) -> Iterator[Part]:
    """A row for each line, in the column `text`."""

    def part(data: bytes) -> Part:
        lines = data.decode("utf-8", "replace").replace("\r\n", "\n").split("\n")[:-1]
        column = pyarrow.array(lines, pyarrow.string())
        return Part(display_name(path), pyarrow.table({"text": column}), column)

    pending = bytearray()
    for block in read_blocks(path, options):
        if len(pending) > BATCH_BYTES:
            yield part(bytes(pending))
            pending.clear()
        pending += block.data
    yield part(bytes(pending))


def _without_earlier_run(part: Part, names: Sequence[str], added: Sequence[str]) -> Any:
    """Columns are an earlier run's if they have our names and types, and follow its tokens and offsets."""
    schema, (tokens, offsets, *labels) = part.table.schema, names
    first, second = schema.get_field_index(tokens), schema.get_field_index(offsets)
    earlier = []
    if 0 <= first < second and is_words(schema.types[first]) and is_list(schema.types[second]):
        later = [
            field.name for field in list(schema)[second:] if field.name in labels and is_words(field.type)
        ]
        earlier = [tokens, offsets, *later]
    if taken := [name for name in added if name in schema.names and name not in earlier]:
        raise Error(f'{part.name}: the table has a column "{taken[0]}" of its own; rename ours with --prefix')
    return part.table.drop_columns(earlier)


def with_our_columns(
    parts: Iterable[Part], stages: Sequence[Stage], layout: Layout, jobs: int
) -> Iterator[Part]:
    """Those that JSONL would gain, under the same names."""
    (text, *names), pool = field_names(layout), ColumnPool(stages, layout.newline)
    if text in names:
        raise UsageError(f"--field {text} is one of the columns that we write; rename ours with --prefix")
    rows = zip(OUR_FIELDS, names, written_fields(layout)[1:], strict=True)
    added = {name: content for content, name, is_written in rows if is_written}
    for part in parts:
        table = _without_earlier_run(part, names, list(added))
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
                metadata = {
                    key: value for key, value in (table.schema.metadata or {}).items() if key != SPARK_SCHEMA
                }
                writer = pyarrow.parquet.ParquetWriter(sink, table.schema.with_metadata(metadata), **saving)
            if not table.schema.equals(writer.schema):
                raise Error(f"{name}: its columns differ from the first file's; give each its own run")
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


def write_jsonl(parts: Iterable[Part], output: Output) -> None:
    """A value that JSON lacks is written as a string, and NaN as null."""
    for part in parts:
        for batch in part.table.to_batches(1024):
            try:
                rows = batch.to_pylist()
            except (ValueError, OverflowError) as error:
                raise Error(f"{part.name}: a value has no form in JSON ({error}); use -O parquet") from None
            output.write(b"".join(orjson.dumps(row, _as_json, orjson.OPT_APPEND_NEWLINE) for row in rows))
