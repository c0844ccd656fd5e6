"""Segmenter.column, with the real polars, pandas and pyarrow."""

import gc
import os
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pandas
import polars
import pyarrow
import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import write
from test_request import ROWS

from mmtools import Error, Segmenter
from mmtools.formats import arrow_columns
from mmtools.kernel.arrow.text_chunks import chunks_of
from mmtools.kernel.workers.column_worker import ColumnPool

SEGMENT = Segmenter("ja")
TEXTS = [
    "猫が走った",
    None,
    "",
    " \n",
    "十二バイトを超える長い文です。\n二行目 98,700円",
    "犬",
    None,
    "猫が走った",
    "a\0😀",
    "山",
]
COLUMNS = {
    **{
        f"pyarrow {kind}": lambda rows, kind=kind: pyarrow.array(rows, kind)
        for kind in (pyarrow.string(), pyarrow.large_string(), pyarrow.string_view())
    },
    "pyarrow chunks": lambda rows: pyarrow.chunked_array([rows[:3], [], rows[3:]], pyarrow.string()),
    **{
        f"pyarrow dictionary {kind}": lambda rows, kind=kind: (
            pyarrow.array(rows, pyarrow.string())
            .dictionary_encode()
            .cast(pyarrow.dictionary(kind, pyarrow.string()))
        )
        for kind in (pyarrow.int8(), pyarrow.uint16(), pyarrow.int32(), pyarrow.int64())
    },
    "pyarrow nulls in a dictionary": lambda rows: pyarrow.array(rows, pyarrow.string()).dictionary_encode(
        "encode"
    ),
    **{
        f"polars {kind}": lambda rows, kind=kind: polars.Series("body", rows, kind)
        for kind in (polars.String, polars.Categorical, polars.Object)
    },
    "polars enum": lambda rows: polars.Series("body", rows, polars.Enum(sorted(set(TEXTS) - {None}))),
    "polars chunks": lambda rows: polars.concat(
        [polars.Series(part, dtype=polars.String) for part in (rows[:3], rows[3:])], rechunk=False
    ),
    **{
        f"pandas {kind!r}": lambda rows, kind=kind: pandas.Series(rows, dtype=kind)
        for kind in (
            None,
            object,
            "string[python]",
            "string[pyarrow]",
            "category",
            pandas.ArrowDtype(pyarrow.string()),
        )
    },
}


def rows_of(column):
    rows = column.to_pylist() if hasattr(column, "to_pylist") else column.to_list()
    return [None if row is pandas.NA else row for row in rows]


@pytest.mark.parametrize("part", [slice(None), slice(1, 9), slice(9, None), slice(1, 2), slice(0)], ids=str)
@pytest.mark.parametrize("kind", COLUMNS)
def test_each_kind_of_column_gives_its_own_kind(kind, part):
    column, expected = COLUMNS[kind](TEXTS)[part], SEGMENT.batch(TEXTS[part])
    words, joined = SEGMENT.column(column), SEGMENT.column(column, "・")
    assert rows_of(words) == SEGMENT.batch(column) == expected
    assert rows_of(joined) == [row and "・".join(row) or (None if row is None else "") for row in expected]
    if isinstance(column, pyarrow.Array | pyarrow.ChunkedArray):
        words.validate(full=True)
        assert isinstance(words, pyarrow.Array) == isinstance(column, pyarrow.Array)
        assert (words.type, joined.type) == (pyarrow.list_(pyarrow.string()), pyarrow.string())
    else:
        assert (type(words), words.name) == (type(column), column.name)


def test_the_words_and_their_frames():
    frame = polars.DataFrame({"text": ["山と川", None]})
    assert frame.with_columns(words=SEGMENT.column(frame["text"]))["words"].to_list() == [
        ["山", "と", "川"],
        None,
    ]
    series = pandas.Series(["山と川", float("nan"), "海"], index=["b", "a", "b"], name="text")
    joined = SEGMENT.column(series, " ")
    assert (list(joined.index), joined.name, rows_of(joined)) == (
        ["b", "a", "b"],
        "text",
        ["山 と 川", None, "海"],
    )
    assert rows_of(SEGMENT.column(series, "")) == ["山と川", None, "海"]


def test_columns_without_any_value():
    for column in (pandas.Series([float("nan")] * 2), polars.Series([None, None]), pyarrow.nulls(2)):
        assert rows_of(SEGMENT.column(column)) == [None, None]
    for column in (pandas.Series([]), polars.Series([]), pyarrow.chunked_array([], pyarrow.string())):
        assert rows_of(SEGMENT.column(column)) == []


@pytest.mark.parametrize("field", sorted(set(ROWS) - {"tags"}))
def test_every_option_holds(field):
    value, text, words, others, _ = ROWS[field]
    write("words.txt", ["研究", "研究生", "生命"])
    found = Segmenter(**others | {field: value}).column(pyarrow.array([text, None] * 2))
    assert found.to_pylist() == [words.replace("`", "").split(), None] * 2


@given(
    st.lists(st.none() | st.text("猫が東京 \t\n\r1aー\u3099𩸽", max_size=20)),
    st.sampled_from([1, 40, 1 << 20]),
    st.integers(0, 3),
)
def test_pieces_and_threads_change_nothing(rows, piece_bytes, jobs):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(arrow_columns, "PIECE_BYTES", piece_bytes)
        assert SEGMENT.column(pyarrow.array(rows, pyarrow.string()), jobs=jobs).to_pylist() == SEGMENT.batch(
            rows
        )


def test_many_blocks_and_a_word_with_a_space():
    segment, rows = (
        Segmenter(words=["New York"]),
        [f"{n}番目のNew York行き" for n in range(60_000)] + ["長い" * 99_000],
    )
    assert segment.column(polars.Series(rows), jobs=2).to_list() == segment.batch(rows)


@pytest.mark.parametrize(
    ("column", "cause"),
    [
        (pyarrow.array([1]), "holds int64, not text"),
        (pyarrow.array([b"a"]), "holds binary"),
        (pyarrow.array([1]).dictionary_encode(), "holds dictionary"),
        (polars.Series([["a"]]), "holds List"),
        (pandas.Series([1.5]), "holds float64"),
        (pandas.Series(["a", 2], index=["x", "y"]), r"row 1 \(index 'y'\): expected a str"),
        (pandas.DataFrame({"a": ["b"]}), r"frame\[name\]"),
        (pyarrow.table({"a": ["b"]}), r"frame\[name\]"),
        (["a"], "use batch"),
    ],
    ids=lambda value: type(value).__name__,
)
def test_what_is_no_column_of_text(column, cause):
    with pytest.raises(TypeError, match=cause):
        SEGMENT.column(column)


def test_invalid_text_is_not_handed_on():
    with pytest.raises(Error, match="not all UTF-8"):
        SEGMENT.column(pyarrow.array([b"\xff"]).view(pyarrow.string()))


@pytest.mark.parametrize("kind", ["pyarrow string", "polars String", "pandas None"])
def test_a_result_outlives_its_segmenter_and_dies_in_another_thread(kind):
    results = [Segmenter(lemmas=True).column(COLUMNS[kind](["走った"] * 5))[2:]]
    gc.collect()
    assert rows_of(results[0]) == [["走る"]] * 3
    with ThreadPoolExecutor(1) as pool:
        pool.submit(results.clear).result()


def test_each_side_releases_what_it_holds():
    """Under the sanitizers, this would show anything freed twice."""
    before = pyarrow.total_allocated_bytes()
    for use in (
        lambda _: None,
        lambda result: result.__arrow_c_stream__(),
        chunks_of,
        lambda result: pyarrow.chunked_array(result).chunk(0).flatten(),
    ):
        [result] = arrow_columns.converted(
            SEGMENT._plain,
            pyarrow.chunked_array([["山と川"], ["海"]]),
            ["terms"],
            1,
            b" " if use is chunks_of else None,
        )
        use(result)
    with pytest.raises(ValueError, match="read already"):
        result.__arrow_c_stream__()
    with pytest.raises(TypeError):
        arrow_columns.converted(ColumnPool([]), pyarrow.chunked_array([[1]]), ["terms"])
    assert pyarrow.total_allocated_bytes() == before


@pytest.mark.installed
@pytest.mark.parametrize("kind", ["pyarrow chunks", "polars String", "pandas None"])
def test_memory_stays_flat(kind):
    def resident_megabytes():
        return int(Path("/proc/self/statm").read_text().split()[1]) * os.sysconf("SC_PAGE_SIZE") / 1e6

    sizes = []
    for _ in range(2):  # each turn makes and drops 100 MB, in 30,000 allocations of ours
        for rows in [TEXTS * 1000] * 200 + [TEXTS] * 3000:
            SEGMENT.column(COLUMNS[kind](rows))
        sizes.append(resident_megabytes())
    assert sizes[1] - sizes[0] < 10


@pytest.mark.parametrize(
    ("library", "hidden"),
    [("polars", "pyarrow pandas"), ("pandas", "pyarrow polars"), ("pyarrow", "polars")],
)
def test_no_other_library_is_needed(library, hidden):
    script = f"import sys; sys.modules.update(dict.fromkeys({hidden.split()}))\n" * (library != "pyarrow")
    script += f"import sys, mmtools, {library} as library\n"
    script += "column = (getattr(library, 'Series', None) or library.array)(['山と川', None])\n"
    script += "print(*(str(mmtools.Segmenter().column(column, joint)[0]) for joint in (None, '/')))\n"
    script += f"assert not any(map(sys.modules.get, {hidden.split()}))"
    printed = subprocess.check_output([sys.executable, "-c", script], text=True)
    assert printed.endswith(" 山/と/川\n") and printed.count("川") == 2
