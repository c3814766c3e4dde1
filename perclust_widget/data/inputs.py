"""The one door through which a user's table comes in."""

import os
import sys
from collections.abc import Mapping
from typing import Any

import numpy as np

from .alignment import require_aligned
from .engines import lazy_engine
from .table import ArrayTable, ArrowTable, DictTable, NarwhalsTable, PandasTable, RecordTable, Table


def as_table(data: Any) -> Table:
    """Wrap any supported kind of table."""
    if isinstance(data, Table):
        return data
    if isinstance(data, str | os.PathLike):
        from .files import read_table

        return PandasTable(read_table(data)).as_snapshot()
    pandas = sys.modules.get("pandas")
    if pandas is not None and isinstance(data, pandas.DataFrame):
        return PandasTable(data)
    is_sparse = hasattr(data, "toarray")  # one of SciPy's formats is also a dict
    if isinstance(data, Mapping) and not is_sparse:
        return DictTable(data)
    if isinstance(data, np.ndarray):
        return ArrayTable(data if isinstance(data, np.ma.MaskedArray) else np.asarray(data))
    if isinstance(data, list | tuple):
        return RecordTable(data) if _are_records(data) else ArrayTable(_rows_as_array(data))
    arrow = sys.modules.get("pyarrow")
    if arrow is not None and isinstance(data, arrow.Table | arrow.RecordBatch):
        return ArrowTable(data)
    if lazy_engine(data):
        from .lazy import LazyTable

        return LazyTable(data)
    import narwhals.stable.v2 as nw

    frame = nw.from_native(data, pass_through=True)
    if isinstance(frame, nw.DataFrame):
        return NarwhalsTable(frame)
    if hasattr(data, "__array__"):
        return ArrayTable(np.asarray(data))
    sparse = " Sparse input is not supported: use .toarray()." if is_sparse else ""
    raise TypeError(
        "data must be a pandas, Polars, PyArrow, DuckDB or Dask table, a dict of columns, "
        f"a 2-D array or a path; found a {type(data).__name__}.{sparse}"
    )


def _are_records(rows: Any) -> bool:
    return bool(rows) and all(isinstance(row, Mapping) for row in rows)


def _rows_as_array(rows: Any) -> np.ndarray:
    labeled = [row for row in rows if hasattr(row, "iloc")]
    for row in labeled:
        require_aligned("A row", row, labeled[0].index, "the first")
    masked = any(isinstance(row, np.ma.MaskedArray) for row in rows)
    try:
        array = np.ma.array(rows) if masked else np.asarray(rows)
    except ValueError:
        raise ValueError("All rows must have one length; found rows of several.") from None
    # NumPy would turn every number into text for the sake of one word, or into a duration.
    return array if array.dtype.kind not in "USm" or masked else np.asarray(rows, dtype=object)
