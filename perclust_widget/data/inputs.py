"""The one door through which a user's table comes in."""

import os
import sys
from collections.abc import Mapping
from typing import Any

import numpy as np

from .engines import lazy_engine
from .table import ArrayTable, DictTable, NarwhalsTable, PandasTable, Table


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
    if isinstance(data, Mapping):
        return DictTable(data)
    if isinstance(data, np.ndarray):
        return ArrayTable(data if isinstance(data, np.ma.MaskedArray) else np.asarray(data))
    if isinstance(data, list | tuple):
        return ArrayTable(_rows_as_array(data))
    if lazy_engine(data):
        from .lazy import LazyTable

        return LazyTable(data)
    import narwhals.stable.v2 as nw

    frame = nw.from_native(data, pass_through=True)
    if isinstance(frame, nw.DataFrame):
        return NarwhalsTable(frame)
    if hasattr(data, "__array__"):
        return ArrayTable(np.asarray(data))
    sparse = " Sparse input is not supported: use .toarray()." if hasattr(data, "toarray") else ""
    raise TypeError(
        "data must be a pandas, Polars, PyArrow, DuckDB or Dask table, a dict of columns, "
        f"a 2-D array or a path; found a {type(data).__name__}.{sparse}"
    )


def _rows_as_array(rows: Any) -> np.ndarray:
    try:
        array = np.asarray(rows)
    except ValueError:
        raise ValueError("All rows must have one length; found rows of several.") from None
    # NumPy would turn every number into text for the sake of one word.
    return np.asarray(rows, dtype=object) if array.dtype.kind in "US" else array
