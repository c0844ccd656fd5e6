"""Keeps the types of the columns that pass through Parquet, or says which it cannot. This imports pyarrow."""

import inspect
import json
import re
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import pyarrow
import pyarrow.compute
import pyarrow.parquet

from mmtools.errors import Error

SPARK_SCHEMA = b"org.apache.spark.sql.parquet.row.metadata"  # Spark sees only the columns that it lists
CODECS = ("SNAPPY", "GZIP", "BROTLI", "LZ4", "ZSTD")
# Writers differ in these parts of a type's name, though the values are the same.
LAYOUT_IN_A_TYPE = re.compile(r"large_|_view|indices=\w+| not null|(?<=list<)\w+: ")
PLAIN_INTEGERS = [{"Type": "Int", "bitWidth": bits, "isSigned": True} for bits in (32, 64)]


def _leaves(metadata: Any) -> list[Any]:
    return [metadata.schema.column(number) for number in range(metadata.num_columns)]


def _times_in(values: Any) -> Iterator[Any]:
    if pyarrow.types.is_timestamp(values.type):
        yield values.cast(pyarrow.int64())
    elif pyarrow.types.is_struct(values.type):
        for field in values.flatten():
            yield from _times_in(field)
    elif pyarrow.types.is_nested(values.type):
        yield from _times_in(values.values)


def int96_unit(source: Any, metadata: Any) -> tuple[str, list[str]]:
    """The unit in which to read the file's INT96 times, and the columns that lose their nanoseconds by it.

    Nanoseconds reach only from 1677 to 2262, so they are used if some value needs them and all fit.
    """
    names = list(dict.fromkeys(leaf.path for leaf in _leaves(metadata) if leaf.physical_type == "INT96"))
    finer, all_fit = dict[str, None](), True
    for name in names:
        coarse, fine = (
            pyarrow.parquet.ParquetFile(source, coerce_int96_timestamp_unit=unit).iter_batches(columns=[name])
            for unit in ("us", "ns")
        )
        for batches in zip(coarse, fine, strict=True):
            for micro, nano in zip(*(_times_in(each.to_struct_array()) for each in batches), strict=True):
                if pyarrow.compute.any(
                    pyarrow.compute.not_equal(pyarrow.compute.multiply(micro, 1000), nano)
                ).as_py():
                    finer[name] = None
                all_fit &= (pyarrow.compute.max(pyarrow.compute.abs(micro)).as_py() or 0) < (1 << 63) // 1000
    return ("ns", []) if finer and all_fit else ("us", list(finer))


def _logical_type(leaf: Any) -> dict[str, Any]:
    described = json.loads(leaf.logical_type.to_json())
    kept = {key: value for key, value in described.items() if "converted_type" not in key}
    return {"Type": "None"} if kept in PLAIN_INTEGERS else kept


def saving_of(metadata: Any) -> dict[str, Any]:
    """The options of a writer that saves the file's columns as they were."""
    leaves, groups = _leaves(metadata), map(metadata.row_group, range(metadata.num_row_groups))
    group = next((group for group in groups if group.num_rows > 0), None)
    chunks = [group.column(number) for number in range(len(leaves))] if group else []
    codecs = [
        (chunk.total_compressed_size, chunk.compression) for chunk in chunks if chunk.compression in CODECS
    ]
    kinds = list(map(_logical_type, leaves))
    # pyarrow writes all times as INT96 or none. Spark's own schema says which of the others are instants.
    has_int96 = any(leaf.physical_type == "INT96" for leaf in leaves)
    saving = {
        "compression": max(codecs)[1] if codecs else "NONE" if chunks else "SNAPPY",
        "use_deprecated_int96_timestamps": has_int96 and all(kind["Type"] != "Timestamp" for kind in kinds),
    }
    if "write_time_adjusted_to_utc" in inspect.signature(pyarrow.parquet.ParquetWriter).parameters:
        saving["write_time_adjusted_to_utc"] = any(
            k["Type"] == "Time" and k["isAdjustedToUTC"] for k in kinds
        )
    return saving


def changed_columns(metadata: Any, schema: Any, saving: Mapping[str, Any]) -> Iterator[tuple[str, str]]:
    """The name and type of each column whose type would change, as a trial without rows shows."""
    trial = pyarrow.BufferOutputStream()
    pyarrow.parquet.ParquetWriter(trial, schema, **saving).close()
    written = _leaves(pyarrow.parquet.read_metadata(pyarrow.BufferReader(trial.getvalue())))
    for old, new in zip(_leaves(metadata), written, strict=False):
        if old.physical_type != "INT96" and _logical_type(old) != _logical_type(new):
            yield old.path, str(old.logical_type).partition("(")[0]


def _are_alike(first: Any, second: Any) -> bool:
    """A column of nulls has no type of its own, so it suits any."""
    names = [LAYOUT_IN_A_TYPE.sub("", LAYOUT_IN_A_TYPE.sub("", str(kind))) for kind in (first, second)]
    return any(re.fullmatch(re.escape(a).replace("null", ".+"), b) for a, b in (names, names[::-1]))


def _joint_field(known: Any, field: Any, name: str) -> Any:
    if _are_alike(known.type, field.type):
        schemas = [pyarrow.schema([each]) for each in (known, field)]
        try:
            return pyarrow.unify_schemas(schemas, promote_options="permissive").field(0)
        except pyarrow.ArrowException:  # as for a view, which is cast to the other type
            return field if "_view" in str(known.type) else known
    cause = f'the column "{field.name}" holds {field.type} here, and {known.type} in an earlier file'
    raise Error(f"{name}: {cause}; give each its own run")


def joint_schema(known: Any, schema: Any, name: str) -> Any:
    """One that holds the rows of both, with the columns in the first one's order."""
    if known.equals(schema):
        return known
    for column in [*known.names, *schema.names]:
        if known.names.count(column) != 1 or schema.names.count(column) != 1:
            cause = f'its columns differ from the first file\'s, in "{column}"'
            raise Error(f"{name}: {cause}; give each its own run")
    return pyarrow.schema(
        [_joint_field(field, schema.field(field.name), name) for field in known], known.metadata
    )


def _spark_type(kind: Any) -> Any:
    if pyarrow.types.is_nested(kind):
        return {"type": "array", "elementType": _spark_type(kind.value_type), "containsNull": True}
    return {"int32": "integer", "int64": "long"}.get(str(kind), "string")


def _json_in(metadata: Mapping[bytes, bytes], key: bytes, field: str) -> tuple[dict[str, Any], Sequence[Any]]:
    """The object, and its list of objects. Both are empty if it is absent or damaged."""
    try:
        found = json.loads(metadata[key])
        return found, list(map(dict, found[field]))
    except (KeyError, TypeError, ValueError):
        return {}, []


def has_unusual_headings(schema: Any) -> bool:
    """Would pandas read the columns' names as numbers, dates or several levels? Ours are plain text."""
    _, levels = _json_in(schema.metadata or {}, b"pandas", "column_indexes")
    return len(levels) > 1 or any(level.get("pandas_type") not in ("unicode", "object") for level in levels)


def with_true_metadata(schema: Any) -> Any:
    """Spark and pandas each keep a description of the columns, which must suit those that we added."""
    metadata = dict(schema.metadata or {})
    spark, fields = _json_in(metadata, SPARK_SCHEMA, "fields")
    metadata.pop(SPARK_SCHEMA, None)
    if fields:
        known = {field.get("name"): field for field in fields}
        spark["fields"] = [
            known.get(name) or {"name": name, "type": _spark_type(kind), "nullable": True, "metadata": {}}
            for name, kind in zip(schema.names, schema.types, strict=True)
        ]
        metadata[SPARK_SCHEMA] = json.dumps(spark).encode()
    if has_unusual_headings(schema):
        metadata[b"pandas"] = json.dumps(json.loads(metadata[b"pandas"]) | {"column_indexes": []}).encode()
    return schema.with_metadata(metadata)
