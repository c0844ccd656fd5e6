"""Reads Parquet, a part of a row group at a time. Importing this imports pyarrow."""

import contextlib
import functools
import os
import stat
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

import pyarrow
import pyarrow.compute
import pyarrow.parquet

from mmtools.errors import Error, file_error
from mmtools.formats.layout import Layout
from mmtools.formats.parquet_types import int96_unit
from mmtools.report import Reporter
from mmtools.streams.descriptors import display_name
from mmtools.streams.lines import Lines

BATCH_BYTES = 8 << 20
ROWS_AT_ONCE = 512  # a file does not say how large its repeated values are once they are read
TEXT_TYPES = ("string", "large_string", "string_view", "binary", "large_binary", "binary_view", "null")


def is_list(kind: Any) -> bool:
    """With offsets of either width."""
    return bool(pyarrow.types.is_list(kind) or pyarrow.types.is_large_list(kind))


def is_text(kind: Any) -> bool:
    """Some writers mark their text only as bytes."""
    return str(kind.value_type if pyarrow.types.is_dictionary(kind) else kind) in TEXT_TYPES


def is_words(kind: Any) -> bool:
    """A list of texts."""
    return is_list(kind) and is_text(kind.value_type)


def _gathered(batches: Iterable[Any]) -> Iterator[Any]:
    """Small batches, joined into those of about BATCH_BYTES."""
    held, size, coded = [], 0, None
    for batch in batches:
        coded = coded or ["dictionary" in str(kind) for kind in batch.schema.types]
        for column, is_coded in zip(batch.columns, coded, strict=True):
            column.validate(full=is_coded)  # pyarrow's reader lets bad dictionary indices through
            size += getattr(column, "indices", column).get_total_buffer_size() + len(column)
        held.append(batch)
        if size >= BATCH_BYTES:
            yield from pyarrow.Table.from_batches(held).combine_chunks().to_batches()
            held, size = [], 0
    if held:
        yield from pyarrow.Table.from_batches(held).combine_chunks().to_batches()


class ParquetInput:
    """An open file, or standard input if that is one."""

    def __init__(self, path: str, reporter: Reporter, keeps_times: bool = False) -> None:
        """With `keeps_times`, any INT96 times are first read through, to find a unit that holds them."""
        self.name, self._reporter = display_name(path), reporter
        try:
            mode = os.stat(0 if path == "-" else path).st_mode
            if not stat.S_ISREG(mode):
                advice = (
                    "the folder has no files, so name another"
                    if stat.S_ISDIR(mode)
                    else "save it as a file, and name that"
                )
                raise Error(f"{self.name}: Parquet is read from its end, so it must be a file; {advice}")
            source = pyarrow.OSFile("/dev/stdin" if path == "-" else os.fsencode(path))
        except OSError as error:
            raise file_error(self.name, error) from None
        with self._naming_faults():
            self.metadata = pyarrow.parquet.ParquetFile(source).metadata
            unit, self.rounded_columns = int96_unit(source, self.metadata) if keeps_times else ("us", [])
            self._file = pyarrow.parquet.ParquetFile(
                source,
                metadata=self.metadata,
                pre_buffer=False,
                buffer_size=1 << 20,
                page_checksum_verification=True,
                coerce_int96_timestamp_unit=unit,
            )
            self.schema = self._file.schema_arrow

    @contextlib.contextmanager
    def _naming_faults(self) -> Iterator[None]:
        try:
            yield
        except (pyarrow.ArrowException, OSError, UnicodeError) as error:
            if isinstance(error, MemoryError):
                raise
            cause = str(error).strip().partition("\n")[0].partition(". ")[0].rstrip(".")
            raise Error(
                f"{self.name}: this is no whole Parquet file ({cause}); fetch or make it again"
            ) from None

    def path_to(self, field: str) -> list[str]:
        """The column of this name, or else the fields of a struct that its dots name."""
        kind, path = self.schema, [field] if field in self.schema.names else field.split(".")
        for name in path:
            is_struct = kind is self.schema or pyarrow.types.is_struct(kind)
            if not is_struct or kind.get_field_index(name) < 0:
                cause = (
                    "there are several columns"
                    if is_struct and kind.get_all_field_indices(name)
                    else "no column"
                )
                raise Error(
                    f'{self.name}: {cause} "{field}"; give --field one of {", ".join(self.schema.names)}'
                )
            kind = kind.field(name).type
        return path

    def type_at(self, path: Sequence[str]) -> Any:
        """Of what path_to found."""
        return functools.reduce(lambda kind, name: kind.field(name).type, path, self.schema)

    def text_path(self, field: str) -> list[str]:
        """As path_to, for a column that must hold text."""
        path = self.path_to(field)
        if not is_text(self.type_at(path)):
            raise Error(
                f'{self.name}: "{field}" holds {self.type_at(path)}, not text; name the text with --field'
            )
        return path

    def batches(self, columns: Sequence[str] | None = None) -> Iterator[Any]:
        """At least one, so that a file without rows still has its columns."""
        with self._reporter.progress(self.name, self.metadata.num_rows, " rows") as progress:
            for number in range(self.metadata.num_row_groups):
                group = self.metadata.row_group(number)
                size = max(group.num_rows * BATCH_BYTES // max(group.total_byte_size, BATCH_BYTES), 1)
                with self._naming_faults():
                    small = self._file.iter_batches(
                        min(size, ROWS_AT_ONCE), [number], columns, use_threads=False
                    )
                    for batch in _gathered(small):
                        yield batch
                        progress.advance(len(batch))
        if not self.metadata.num_rows:
            yield pyarrow.RecordBatch.from_pylist([], self.schema)

    def as_text(self, column: Any) -> Any:
        """Valid, and of one type."""
        try:
            text = column.cast(pyarrow.large_string())
            text.validate(full=True)
        except pyarrow.ArrowInvalid:
            raise Error(
                f"{self.name}: the text is not all UTF-8; convert the column, or name another with --field"
            ) from None
        return text


def column_at(batch: Any, path: Sequence[str]) -> Any:
    """A field is null where its struct is."""
    return functools.reduce(pyarrow.compute.struct_field, path[1:], batch.column(path[0]))


def _large(text: str) -> Any:
    return pyarrow.scalar(text, pyarrow.large_string())


def _between(before: str, texts: Any, after: str) -> Any:
    return pyarrow.compute.binary_join_element_wise(
        _large(before), texts.fill_null(""), _large(after), _large("")
    )


def _joined(texts: Any) -> bytes:
    whole = pyarrow.LargeListArray.from_arrays([0, len(texts)], texts)
    return bytes(pyarrow.compute.binary_join(whole, _large(""))[0].as_buffer())


def _escaped(texts: Any) -> Any:
    """As inside a string of JSON."""
    data = _joined(texts.fill_null(""))
    for byte in b'\\"' + bytes(range(32)):
        if byte in data:
            texts = pyarrow.compute.replace_substring(texts, chr(byte), f"\\u{byte:04x}")
    return texts


def _records_of_words(file: ParquetInput, lists: Any) -> Any:
    words = _between('"', _escaped(file.as_text(lists.flatten())), '"')
    lengths = pyarrow.compute.list_value_length(lists).fill_null(0).cast(pyarrow.int64())
    ends = pyarrow.concat_arrays([pyarrow.array([0]), pyarrow.compute.cumulative_sum(lengths)])
    return _between(
        '{"tokens":[',
        pyarrow.compute.binary_join(pyarrow.LargeListArray.from_arrays(ends, words), _large(",")),
        "]}\n",
    )


def _field_to_count(file: ParquetInput, layout: Layout) -> str:
    """The most finished of our columns, as in JSONL."""
    names = [layout.prefix + name for name in ("terms", "tokens", "keywords")]
    found = [field.name for field in file.schema if field.name in names and is_words(field.type)]
    if not found:
        raise Error(
            f'{file.name}: no column of words "{names[1]}"; run mm-segment first, or name one with --field'
        )
    if names[1] in found:  # terms that stand before the tokens are the table's own
        found = found[found.index(names[1]) :]
    return str(min(found, key=names.index))


def as_lines(path: str, layout: Layout, reporter: Reporter) -> tuple[Iterator[Lines], Layout]:
    """One column, a line for each row, and the layout that reads those."""
    file = ParquetInput(path, reporter)
    field = layout.field or (_field_to_count(file, layout) if layout.has_words else "text")
    are_lists = layout.has_words and is_words(file.type_at(file.path_to(field)))
    columns, is_spaced = (
        file.path_to(field) if are_lists else file.text_path(field),
        layout.has_words and not are_lists,
    )

    def blocks() -> Iterator[Lines]:
        number = 1
        for batch in filter(len, file.batches(columns[:1])):
            column = column_at(batch, columns)
            if are_lists:
                lines = _records_of_words(file, column)
            elif is_spaced:
                lines = _between("", pyarrow.compute.replace_substring(file.as_text(column), "\n", " "), "\n")
            else:
                lines = _between('{"text":"', _escaped(file.as_text(column)), '"}\n')
            yield Lines(file.name, number, _joined(lines))
            number += len(batch)

    source, counted = "text" if is_spaced else "jsonl", "tokens" if are_lists else None
    return blocks(), layout._replace(input_format=source, field=None, prefix="", counted_field=counted)
