"""Reads files as the parts of one table. Importing this imports pyarrow."""

import os
import re
from collections.abc import Iterator, Mapping, Sequence
from typing import Any, NamedTuple

import pyarrow

from mmtools.formats.layout import Layout
from mmtools.formats.parquet import BATCH_BYTES, ParquetInput, column_at
from mmtools.formats.parquet_types import changed_columns, has_unusual_headings, joint_schema, saving_of
from mmtools.report import Reporter
from mmtools.streams.descriptors import display_name
from mmtools.streams.encodings import InputOptions
from mmtools.streams.lines import read_blocks
from mmtools.streams.shards import partitions_in, shards_of

PLAIN_NUMBER = re.compile("0|-?[1-9][0-9]{0,8}")  # 007 stays text, or its zeros would be lost


class Part(NamedTuple):
    """Some rows of a file."""

    name: str
    table: Any
    text: Any = None  # the column to be read
    saving: Mapping[str, Any] = {}  # the options of a writer that saves them as they were


class Shard(NamedTuple):
    """A Parquet file, with the values that its folders give to all its rows."""

    path: str
    partitions: dict[str, Any]


def _shards(path: str) -> list[Shard]:
    paths = shards_of(path)
    found = [partitions_in(os.path.relpath(shard, path)) for shard in paths]
    columns = {}
    for name in dict.fromkeys(name for partitions in found for name in partitions):
        values = pyarrow.array([partitions.get(name) for partitions in found], pyarrow.string())
        are_numbers = all(map(PLAIN_NUMBER.fullmatch, values.drop_null().to_pylist()))
        columns[name] = values.cast(pyarrow.int32()) if are_numbers else values
    return [
        Shard(shard, {name: values[k] for name, values in columns.items()}) for k, shard in enumerate(paths)
    ]


def _with_partitions(table: Any, shard: Shard) -> Any:
    for name, value in shard.partitions.items():
        if name not in table.column_names:
            table = table.append_column(name, pyarrow.repeat(value, len(table)))
    return table


class ParquetParts:
    """The Parquet inputs of one run. If `are_joined`, all their parts have the same columns and types."""

    def __init__(self, paths: Sequence[str], are_joined: bool, reporter: Reporter) -> None:
        self._shards = {path: _shards(path) for path in paths}
        self._are_joined, self._reporter, self._said = are_joined, reporter, set[str]()
        self._schema: Any = None
        shards = [shard for path in paths for shard in self._shards[path]]
        for shard in shards if are_joined and len(shards) > 1 else []:
            file = ParquetInput(shard.path, reporter, keeps_times=True)
            schema = _with_partitions(file.schema.empty_table(), shard).schema
            self._schema = joint_schema(self._schema or schema, schema, file.name)

    def _losses(self, file: ParquetInput, shard: Shard, saving: Mapping[str, Any]) -> Iterator[str]:
        for name in partitions_in(shard.path).keys() - shard.partitions.keys() - set(file.schema.names):
            yield f'the column "{name}" is only in a folder\'s name; to keep it, name the folder above that'
        for name in file.rounded_columns:
            yield f'the times in "{name}" lose their nanoseconds, since some are before 1677 or after 2262'
        if self._are_joined:
            for name, kind in changed_columns(file.metadata, file.schema, saving):
                yield f'the column "{name}" keeps its bytes, but pyarrow cannot write its type {kind}'
            if has_unusual_headings(file.schema):
                yield "pandas will read the names of the columns as plain text, as ours are"

    def of(self, path: str, layout: Layout) -> Iterator[Part]:
        """With all its columns."""
        for shard in self._shards[path]:
            file, saving = ParquetInput(shard.path, self._reporter, keeps_times=True), None
            columns = file.text_path(layout.field or "text")
            for batch in file.batches():
                # pyarrow aborts when it is asked about a damaged column, unless reading it has failed first.
                if saving is None:
                    saving = saving_of(file.metadata)
                    for loss in sorted(set(self._losses(file, shard, saving)) - self._said):
                        self._said.add(loss)
                        self._reporter.say(f"{file.name}: {loss}")
                table = _with_partitions(pyarrow.table(batch), shard)
                if self._schema and not table.schema.equals(self._schema):
                    table = table.select(self._schema.names).cast(self._schema)
                yield Part(file.name, table, file.as_text(column_at(batch, columns)), saving)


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
