"""Parquet in and out."""

import datetime
import decimal
import json
import os
import subprocess
import sys
from pathlib import Path

import polars
import pyarrow
import pytest
from pyarrow import parquet
from support import command_line, mm, records, refusal, run, write

from mmtools.commands import run_command
from mmtools.formats import parquet as reading

TEXTS = ["猫が走った。犬も\n走る。", None, "", '"東京"の\\大学\tＰＣ\x01', "お手紙を2.5枚"]
OTHERS = {
    "id": pyarrow.array([2**64 - 1, 1, None, 3, 4], pyarrow.uint64()),
    "when": pyarrow.array(
        [datetime.datetime(2020, 1, 2, tzinfo=datetime.UTC)] * 5, pyarrow.timestamp("ms", "Asia/Tokyo")
    ),
    "price": pyarrow.array([decimal.Decimal("1.10")] * 5),
    "kind": pyarrow.array(list("ababa")).dictionary_encode(),
    "raw": pyarrow.array([b"\xff"] * 5),
    "meta": pyarrow.array(
        [
            {"body": "山と川", "tags": [1]},
            None,
            {"body": None, "tags": []},
            {"body": "海", "tags": None},
            None,
        ]
    ),
}


def saved(name="in.parquet", columns=None, **options):
    parquet.write_table(
        pyarrow.table(columns or OTHERS | {"text": TEXTS}), name, **{"row_group_size": 2} | options
    )
    return name


def table_from(command, *arguments):
    assert run_command(command, [*map(str, arguments), "-o", "out.parquet"]) == 0
    return parquet.read_table("out.parquet")


@pytest.mark.parametrize(
    "call",
    [
        "segment",
        "segment --merge --tags --lower -j 2",
        "segment --search --prefix w_",
        "segment --pos NOUN --lemmas --readings",
        "segment -m ja-inflected --affixes",
        "segment -m ja-ipadic --method lattice",
        "keywords --top 2",
        "sentences",
    ],
)
def test_a_table_gains_what_jsonl_would(call):
    table, source = table_from(*call.split(), saved()), parquet.read_table("in.parquet")
    assert table.select(source.column_names).equals(source)
    lines = [json.dumps({"text": text}) for text in TEXTS if text is not None]
    expected, rows = (
        records(mm(*call.split(), "-I", "jsonl", stdin=lines)),
        table.drop_columns(list(OTHERS)).to_pylist(),
    )
    assert rows.pop(1) == dict.fromkeys(expected[0])
    assert [list(row.items()) for row in rows] == [list(record.items()) for record in expected]
    assert polars.read_parquet("out.parquet").columns == table.column_names


@pytest.mark.parametrize(
    "kind", [pyarrow.large_string(), pyarrow.binary(), pyarrow.dictionary(pyarrow.int32(), pyarrow.string())]
)
def test_each_type_of_text(kind):
    column = pyarrow.array(["山と川", None]).cast(kind)
    table = table_from("segment", "--field", "body", saved(columns={"body": column}))
    assert (table["body"].type, table["tokens"].to_pylist()) == (kind, [["山", "と", "川"], None])


def test_a_field_of_a_struct():
    assert table_from("segment", "--field", "meta.body", saved())["tokens"].to_pylist() == [
        ["山", "と", "川"],
        None,
        None,
        ["海"],
        None,
    ]


def test_lines_and_records():
    path = saved(columns={"text": TEXTS})
    as_records = [json.dumps({"text": text or ""}) for text in TEXTS]
    for call in (
        ["segment"],
        ["segment", "-O", "mecab"],
        ["segment", "-O", "yomi"],
        ["keywords"],
        ["sentences"],
    ):
        expected = mm(*call, "-I", "jsonl", *["-O", "text"] * (len(call) == 1), stdin=as_records)
        assert mm(*call, path) == expected
    first, second, *_ = records(mm("segment", "-O", "jsonl", saved()))
    assert (first["id"], first["price"], first["raw"], first["when"]) == (
        2**64 - 1,
        "1.10",
        "/w==",
        "2020-01-02T09:00:00+09:00",
    )
    assert (first["tokens"][0], second["tokens"]) == ("猫", None)
    assert run_command("segment", [path, "-o", "out.jsonl"]) == 0
    assert records(Path("out.jsonl").read_text("utf-8"))[0] == first


def test_counts():
    table_from(
        "segment",
        "--lower",
        "-u",
        write("user.txt", ["New York"]),
        saved(columns={"text": ['New YorkのA"', None, "aの\\"]}),
    )
    os.rename("out.parquet", "words.parquet")
    assert mm("count", "--top", 2, "words.parquet") == "a\t2\nの\t2\n"
    counts = table_from("count", "--field", "tokens", "words.parquet").to_pydict()
    assert dict(zip(counts["word"], counts["count"], strict=True)) == {
        "の": 2,
        '"': 1,
        "A": 1,
        "New York": 1,
        "\\": 1,
        "a": 1,
    }
    assert (
        mm("count", "--documents", "--field", "cut", saved(columns={"cut": ["山 山\n山 川", None, "山"]}))
        == "山\t2\n川\t1\n"
    )
    assert table_from("count", "-O", "parquet", write("words.txt", ["山 山"])).to_pylist() == [
        {"word": "山", "count": 2}
    ]


def test_keywords_of_each_file():
    paths = [
        saved(f"{name}.parquet", {"text": [text, text]})
        for name, text in (("a", "盆栽を置く"), ("b", "鉄道"))
    ]
    assert table_from("keywords", "--per", "file", "--top", 1, *paths).to_pylist() == [
        {"file": "a.parquet", "keywords": ["盆栽"]},
        {"file": "b.parquet", "keywords": ["鉄道"]},
    ]


def test_files_and_row_groups_keep_their_order(monkeypatch):
    monkeypatch.setattr(reading, "BATCH_BYTES", 2000)
    texts = [f"{number}番" for number in range(3000)]
    paths = [
        saved(f"{k}.parquet", {"text": texts[1000 * k :][:1000]}, row_group_size=700, compression="zstd")
        for k in range(3)
    ]
    empty = saved("empty.parquet", {"text": pyarrow.array([], pyarrow.string())})
    assert table_from("segment", "-j", 2, empty).column_names == ["text", "tokens", "offsets"]
    assert table_from("segment", *paths, empty)["tokens"].to_pylist() == [[text[:-1], "番"] for text in texts]
    metadata = parquet.read_metadata("out.parquet")
    assert max(metadata.row_group(k).num_rows for k in range(metadata.num_row_groups)) < 700
    assert metadata.row_group(0).column(0).compression == "ZSTD"


def test_spark_s_schema_and_times():
    table = pyarrow.table({"text": ["山"], "when": [datetime.datetime(2020, 1, 2)]})
    parquet.write_table(
        table.replace_schema_metadata({"org.apache.spark.sql.parquet.row.metadata": "{}", "mine": "x"}),
        "part-0",
        use_deprecated_int96_timestamps=True,
    )
    assert table_from("segment", "part-0").schema.metadata == {b"mine": b"x"}
    assert parquet.read_metadata("out.parquet").schema.column(1).physical_type == "INT96"


def test_an_earlier_run_is_replaced_but_a_column_of_one_s_own_is_not():
    table_from("segment", "--tags", saved(columns={"text": ["山"], "readings": ["やま"]}), "--prefix", "w_")
    assert table_from("segment", "out.parquet", "--prefix", "w_").column_names == [
        "text",
        "readings",
        "w_tokens",
        "w_offsets",
    ]
    assert table_from("segment", "--field", "readings", "in.parquet")["tokens"].to_pylist() == [["やま"]]
    assert 'column "readings" of its own' in refusal("segment", "--tags", "in.parquet", "-o", "out.parquet")


def test_text_becomes_a_table_only_when_asked():
    path = write("text.parquet", "山と川\r\n\n")
    assert table_from("segment", "-q", "-O", "parquet", path)["tokens"].to_pylist() == [
        ["山", "と", "川"],
        [],
    ]
    status, _, message = run("segment", path, "-o", "old.parquet")
    assert (status, Path("old.parquet").read_text("utf-8")) == (0, "山 と 川\n\n")
    assert "add -O parquet" in message and "does not start as Parquet does" in message


def test_standard_input_and_output():
    with open(saved(), "rb") as file:
        data = subprocess.check_output(
            command_line("sentences", "-I", "parquet", "-O", "parquet"), stdin=file
        )
    assert parquet.read_table(pyarrow.BufferReader(data))["sentences"][0].as_py() == [
        "猫が走った。",
        "犬も",
        "走る。",
    ]


def damaged_in_its_second_group():
    saved(
        columns={"text": ["山", "川", "海", "空"]},
        compression="none",
        write_page_checksum=True,
        use_dictionary=False,
        write_statistics=False,
    )
    return write("in.parquet", Path("in.parquet").read_bytes().replace("空".encode(), "雲".encode()))


@pytest.mark.parametrize("command", ["segment", "keywords", "sentences", "count"])
@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (lambda: ["--field", "body", saved()], 'no column "body"; give --field one of id, when'),
        (lambda: ["--field", "id", saved()], "holds uint64, not text"),
        (lambda: ["--field", "raw", saved()], "not all UTF-8"),
        (lambda: [write("in.parquet", Path(saved()).read_bytes()[:-50])], "no whole Parquet file"),
        (lambda: ["--field", "text", damaged_in_its_second_group()], "no whole Parquet file"),
        (lambda: ["-I", "parquet", write("a.txt", "山\n")], "no whole Parquet file"),
        (lambda: ["-I", "parquet"], "must be a file"),
        (lambda: ["-I", "parquet", "missing"], "no such file"),
    ],
)
def test_a_fault_leaves_the_output_alone(command, arguments, cause):
    write("out.parquet", "earlier")
    assert cause in refusal(command, *arguments(), "-O", "parquet", "-o", "out.parquet")
    assert Path("out.parquet").read_text() == "earlier"
    assert not list(Path().glob(".*.part"))


def test_no_zeroed_byte_ends_in_a_crash():
    columns = {"text": ["山", None], "kind": pyarrow.array(["a", "b"]).dictionary_encode()}
    data = Path(saved(columns=columns, compression="none")).read_bytes()
    statuses = set()
    for place in range(4, len(data)):
        write("bad.parquet", data[:place] + b"\0" + data[place + 1 :])
        statuses.add(run_command("sentences", ["-q", "bad.parquet", "-O", "jsonl", "-o", "out"]))
    assert statuses == {0, 1}


def test_what_cannot_be_done_is_refused():
    other, data = saved("other.parquet", {"text": ["山"]}), Path(saved()).read_bytes()
    assert "columns differ" in refusal("segment", "in.parquet", other, "-o", "out.parquet")
    assert "not from a pipe" in refusal("segment", stdin=data)
    assert "only mm-segment" in refusal("postproc", other)
    assert "run mm-segment first" in refusal("count", other)
    assert "-O jsonl" in refusal("segment", "-O", "parquet", write("a.jsonl", ["{}"]), status=2)
    assert "add -O text" in refusal("segment", "-H", other, "-o", "out.parquet", status=2)
    assert "--explain" in refusal("segment", "--explain", other, status=2)
    assert "--skip-bad does nothing" in run("segment", "--skip-bad", other, "-o", "out.parquet")[2]
    assert (
        "-m zh-general"
        in run("segment", saved(columns={"text": ["我们明天坐火车去南京参观博物馆。"]}), "-o", "out.parquet")[
            2
        ]
    )


def test_without_pyarrow():
    start = "import sys; sys.modules['pyarrow'] = None; import mmtools.__main__"
    done = subprocess.run([sys.executable, "-c", start, "segment", saved()], capture_output=True, text=True)
    assert (done.returncode, done.stderr.count("\n")) == (1, 1)
    assert "mmtools[parquet]" in done.stderr


def test_progress_counts_rows():
    class Listener:
        counts = []

        def progress(self, name, total, unit):
            self.counts.append(total)
            return self

        advance = counts.append
        __enter__, __exit__ = (lambda self: self), (lambda *_: None)

    assert sum(map(len, reading.ParquetInput(saved(), Listener()).batches())) == 5
    assert Listener.counts == [5, 2, 2, 1]
