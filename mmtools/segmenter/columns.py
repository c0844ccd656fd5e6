"""The columns of polars, pandas and pyarrow. None of those is imported unless the caller has."""

import sys
import warnings
from collections.abc import Callable
from typing import Any

from mmtools.errors import UsageError
from mmtools.kernel.arrow.text_chunks import NotText
from mmtools.segmenter.rows import texts_and_gaps

WHAT_PANDAS_LOSES = (
    "pandas shortens a long list of this ArrowDtype in to_csv, and cannot read it back from its own Parquet;"
    ' give lists="python" to save the column, or lists="arrow" to keep this type'
)

Convert = Callable[[object], object]  # from Arrow's interface to Arrow's interface
ByRows = Callable[[Any], list[Any]]


def _library_of(texts: object, name: str, *classes: str) -> Any:
    library = sys.modules.get(name)
    return (
        library if library and isinstance(texts, tuple(getattr(library, kind) for kind in classes)) else None
    )


def _checked_rows(texts: Any) -> list[str | None]:
    """The error for one that is no text names its row."""
    rows, gaps = texts_and_gaps(texts)
    checked: list[str | None] = list(rows)
    for number in gaps:
        checked[number] = None
    return checked


def _of_polars(polars: Any, texts: Any, convert: Convert) -> Any:
    if texts.dtype == polars.Object:
        texts = polars.Series(texts.name, _checked_rows(texts), polars.String)
    return polars.Series(convert(texts)).alias(texts.name)


def _as_arrow(pyarrow: Any, texts: Any) -> Any:
    """None if a text has a lone surrogate, which only Python's own strings can hold."""
    try:
        if texts.dtype == object:
            return pyarrow.array(_checked_rows(texts), pyarrow.large_string())
        # A column with no value is read as numbers.
        return pyarrow.array(texts) if texts.count() else pyarrow.nulls(len(texts))
    except UnicodeEncodeError:
        return None


def _of_pandas(pandas: Any, texts: Any, convert: Convert, by_rows: ByRows, lists: str | None) -> Any:
    pyarrow = sys.modules.get("pyarrow")  # pandas imports it, if it is installed
    column = None if pyarrow is None else _as_arrow(pyarrow, texts)
    if pyarrow is None or column is None:
        return pandas.Series(by_rows(texts), index=texts.index, name=texts.name, dtype=object)
    words = pyarrow.chunked_array(convert(column))
    if lists == "python":
        return pandas.Series(words.to_pylist(), index=texts.index, name=texts.name, dtype=object)
    if lists is None:
        warnings.warn(WHAT_PANDAS_LOSES, stacklevel=4)
    return pandas.Series(pandas.arrays.ArrowExtensionArray(words), index=texts.index, name=texts.name)


def _of_pyarrow(pyarrow: Any, texts: Any, convert: Convert) -> Any:
    words = pyarrow.chunked_array(convert(texts))
    if isinstance(texts, pyarrow.ChunkedArray):
        return words
    if words.nbytes >> 31:
        raise OverflowError("one array cannot hold 2 GiB of words; give pyarrow.chunked_array([texts])")
    return words.chunk(0) if words.num_chunks == 1 else pyarrow.concat_arrays(words.chunks)


def same_kind(texts: Any, convert: Convert, by_rows: ByRows, lists: str | None) -> Any:
    """The converted column, as one of the caller's library. `by_rows` serves pandas without pyarrow."""
    if lists == "python" and not _library_of(texts, "pandas", "Series"):
        raise UsageError('lists="python" is for a pandas Series; for Python\'s own lists, use batch')
    try:
        if polars := _library_of(texts, "polars", "Series"):
            return _of_polars(polars, texts, convert)
        if pandas := _library_of(texts, "pandas", "Series"):
            return _of_pandas(pandas, texts, convert, by_rows, lists)
        if pyarrow := _library_of(texts, "pyarrow", "Array", "ChunkedArray"):
            return _of_pyarrow(pyarrow, texts, convert)
    except NotText:
        kind = texts.dtype if hasattr(type(texts), "dtype") else texts.type
        raise TypeError(f"the column holds {kind}, not text; cast it to strings, or give another") from None
    advice = "give frame[name]" if hasattr(type(texts), "columns") else "for a list, use batch"
    raise TypeError(
        f"column takes a polars or pandas Series or a pyarrow array, not {type(texts).__name__}; {advice}"
    )
