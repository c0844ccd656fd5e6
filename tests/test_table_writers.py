"""A column that only passes through reads back the same, in the very program that wrote it."""

import datetime
import decimal
import os
import sys
from pathlib import Path

import duckdb
import pandas
import polars
import pyarrow
import pytest
from pyarrow import parquet
from support import mm, records, refusal, run

VALUES = {
    "text": ["猫が走る", "雨"],
    "far": [datetime.datetime(9999, 12, 31), datetime.datetime(1600, 10, 21)],
    "instant": [datetime.datetime(2024, 1, 2, tzinfo=datetime.UTC)] * 2,
    "day": [datetime.date(2024, 2, 29), None],
    "clock": [datetime.time(12, 30), None],
    "price": [decimal.Decimal("1.10"), None],
}


def passed_through(source="in.parquet"):
    assert run("segment", source, "-o", "out.parquet") == (0, "", "")
    return "out.parquet"


def test_polars():
    polars.DataFrame(VALUES | {"span": [datetime.timedelta(3)] * 2}).write_parquet("in.parquet")
    before, after = map(polars.read_parquet, ["in.parquet", passed_through()])
    assert after.drop("tokens", "offsets").equals(before) and after.schema.dtypes()[:-2] == before.dtypes


def test_pandas():
    more = {
        "month": pandas.period_range("2020-01", periods=2, freq="M"),
        "kind": pandas.Categorical(["a", "b"]),
    }
    pandas.DataFrame(
        {name: VALUES[name] for name in VALUES if name != "far"} | more, index=[7, 9]
    ).to_parquet("in.parquet")
    before, after = map(pandas.read_parquet, ["in.parquet", passed_through()])
    pandas.testing.assert_frame_equal(after.drop(columns=["tokens", "offsets"]), before)


def test_duckdb():
    columns = "'猫' AS text, TIMESTAMP '9999-12-31' far, TIME '12:30' clock, 1.10 price, 7::UTINYINT n"
    duckdb.sql(f"COPY (SELECT {columns}) TO 'in.parquet'")
    before = duckdb.sql("FROM 'in.parquet'")
    after = duckdb.sql(f"SELECT * EXCLUDE (tokens, offsets) FROM '{passed_through()}'")
    assert (after.types, after.fetchall()) == (before.types, before.fetchall())


@pytest.mark.spark
def test_spark(monkeypatch):
    from pyspark.sql import SparkSession

    monkeypatch.setitem(os.environ, "SPARK_LOCAL_IP", "127.0.0.1")
    monkeypatch.setitem(os.environ, "PYSPARK_PYTHON", sys.executable)
    spark = (
        SparkSession.builder.master("local[1]")
        .config("spark.sql.session.timeZone", "Asia/Tokyo")
        .getOrCreate()
    )
    far = "'猫' text, 2024 year, TIMESTAMP '9999-12-31' a, array(TIMESTAMP '3000-01-01') b, INTERVAL 3 DAY c"
    for columns in (far, f"{far}, TIMESTAMP_NTZ '2024-01-01 12:00:00' local"):
        folder = str(Path("dump").resolve())
        spark.sql(f"SELECT {columns}").write.partitionBy("year").parquet(folder, "overwrite")
        before, after = (
            spark.read.parquet(str(Path(path).resolve())) for path in (folder, passed_through(folder))
        )
        assert after.dtypes == [*before.dtypes, ("tokens", "array<string>"), ("offsets", "array<array<int>>")]
        shown = [f"CAST({name} AS STRING)" for name in before.columns]
        assert after.selectExpr(*shown).collect() == before.selectExpr(*shown).collect()
    spark.stop()


def test_nanoseconds_in_int96_stay():
    table = pyarrow.table(
        {"text": ["猫"], "when": pyarrow.array([1_700_000_000_123_456_789], pyarrow.timestamp("ns"))}
    )
    parquet.write_table(table, "in.parquet", use_deprecated_int96_timestamps=True, store_schema=False)
    assert parquet.read_table(passed_through())["when"] == table["when"]


def test_a_folder_is_one_table_with_its_partitions():
    table = pyarrow.table(
        {"text": ["猫", "犬", "鳥"], "year": [2020, 2021, None], "shop": ["007", "東/西", "007"]}
    )
    parquet.write_to_dataset(table, "dump", partition_cols=["year", "shop"])
    Path("dump/_SUCCESS").touch()
    assert (
        parquet.read_table(passed_through("dump")).select(table.column_names).to_pylist() == table.to_pylist()
    )
    assert [record["shop"] for record in records(mm("segment", "dump", "-O", "jsonl"))] == [
        "007",
        "東/西",
        "007",
    ]
    assert mm("segment", "dump") == "猫\n犬\n鳥\n"


def test_a_column_of_nulls_suits_any_and_a_real_difference_is_named():
    for name, stars in {"a": [None], "b": [5], "c": ["five"]}.items():
        parquet.write_table(pyarrow.table({"text": ["猫"], "stars": stars}), f"{name}.parquet")
    assert run("segment", "a.parquet", "b.parquet", "-o", "out.parquet")[0] == 0
    assert parquet.read_table("out.parquet")["stars"].to_pylist() == [None, 5]
    assert '"stars" holds string' in refusal("segment", "b.parquet", "c.parquet", "-o", "out.parquet")


def test_terms_of_its_own_stay_under_lemmas():
    parquet.write_table(pyarrow.table({"text": ["走った"], "terms": ["net 30"]}), "in.parquet")
    lines = '{"text":"走った"}\n{"text":"走った","terms":"net 30"}\n{"text":"見た"}\n'
    for source, terms in (("in.parquet", ["net 30"]), ("-", [["走る"], "net 30", ["見る"]])):
        form = ["-I", "jsonl"] if source == "-" else []
        status, output, messages = run("segment", "--lemmas", "-O", "jsonl", *form, source, stdin=lines)
        assert (status, [record["terms"] for record in records(output)]) == (0, terms)
        assert messages.count('"terms" is there already') == 1
