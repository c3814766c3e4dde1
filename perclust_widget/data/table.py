"""One interface over pandas, Polars, PyArrow, dicts of columns and NumPy arrays."""

import os
import sys
from abc import ABC, abstractmethod
from collections.abc import Hashable, Mapping
from typing import Any

import numpy as np

from .checks import listing, suggestion
from .column import Column
from .engines import lazy_engine
from .series import from_array, from_narwhals


class Table(ABC):
    """A user's table. It is read a column at a time, on first use, and never changed."""

    #: Whether the rows stay in an engine, so that no column can be read whole.
    lazy = False

    def __init__(self, native: Any, names: list[Hashable], n_rows: int) -> None:
        self.native = native
        self.names = names
        self.n_rows = n_rows
        self._columns: dict[int, Column] = {}

    def position(self, name: Any, argument: str = "column") -> int:
        if not isinstance(name, Hashable):
            raise ValueError(
                f"{argument} must be the name of a column; found a {type(name).__name__}. "
                f"The table has {listing(self.names)}."
            )
        found = [i for i, known in enumerate(self.names) if known == name]
        if not found:
            advice = suggestion(name, self.names) or f" It has {listing(self.names)}."
            raise ValueError(f"{argument}: the table has no column {name!r}.{advice}")
        if len(found) > 1:
            raise ValueError(
                f"{argument}: {len(found)} columns are named {name!r}; give each its own name."
            )
        return found[0]

    def column(self, name: Any, argument: str = "column") -> Column:
        """The named column; ``argument`` is the option that asked for it, for errors."""
        return self.column_at(self.position(name, argument))

    def column_at(self, position: int) -> Column:
        if position not in self._columns:
            self._columns[position] = self._read(position)
        return self._columns[position]

    def require_rows(self) -> "Table":
        if self.n_rows == 0:
            raise ValueError("The table is empty; at least one row is needed.")
        return self

    @abstractmethod
    def _read(self, position: int) -> Column: ...

    @abstractmethod
    def take(self, rows: np.ndarray) -> Any:
        """The rows at these positions, as the kind of table that came in."""


class _PandasTable(Table):
    def __init__(self, frame: Any) -> None:
        super().__init__(frame, frame.columns.tolist(), len(frame))

    def _read(self, position: int) -> Column:
        return from_array(self.names[position], self.native.iloc[:, position])

    def take(self, rows: np.ndarray) -> Any:
        return self.native.iloc[rows]


class _NarwhalsTable(Table):
    def __init__(self, frame: Any) -> None:
        super().__init__(frame.to_native(), list(frame.columns), len(frame))
        self._frame = frame

    def _read(self, position: int) -> Column:
        name = self.names[position]
        return from_narwhals(name, self._frame.get_column(name))

    def take(self, rows: np.ndarray) -> Any:
        return (self._frame[rows] if len(rows) else self._frame.head(0)).to_native()


class _DictTable(Table):
    def __init__(self, columns: Mapping[Hashable, Any]) -> None:
        lengths = {}
        for name, values in columns.items():
            sized = hasattr(values, "__len__") and not isinstance(values, str | Mapping | set)
            if not sized or getattr(values, "ndim", 1) != 1:
                raise ValueError(
                    f"Column {name!r} must be a list or a 1-D array; "
                    f"found a {type(values).__name__}."
                )
            lengths[name] = len(values)
        if len(set(lengths.values())) > 1:
            raise ValueError(f"All columns must have one length; found {lengths}.")
        super().__init__(columns, list(columns), next(iter(lengths.values()), 0))

    def _read(self, position: int) -> Column:
        name = self.names[position]
        values = self.native[name]
        if type(values).__module__.partition(".")[0] == "polars":
            import narwhals.stable.v2 as nw

            return from_narwhals(name, nw.from_native(values, series_only=True))
        return from_array(name, values)

    def take(self, rows: np.ndarray) -> Any:
        return {
            name: values.take(rows)
            if hasattr(values, "take")
            else [values[i] for i in rows.tolist()]
            for name, values in self.native.items()
        }


class _ArrayTable(Table):
    def __init__(self, array: np.ndarray) -> None:
        if array.ndim != (1 if array.dtype.names else 2):
            raise ValueError(
                f"An array must be 2-D, rows by columns; found shape {array.shape}. "
                "Reshape your data; for one column, use array.reshape(-1, 1)."
            )
        super().__init__(array, list(array.dtype.names or range(array.shape[1])), len(array))

    def _read(self, position: int) -> Column:
        name = self.names[position]
        return from_array(
            name, self.native[name] if self.native.dtype.names else self.native[:, position]
        )

    def take(self, rows: np.ndarray) -> Any:
        return self.native[rows]


def as_table(data: Any) -> Table:
    """Wrap any supported kind of table."""
    if isinstance(data, Table):
        return data
    if isinstance(data, str | os.PathLike):
        from .files import read_table

        data = read_table(data)
    pandas = sys.modules.get("pandas")
    if pandas is not None and isinstance(data, pandas.DataFrame):
        return _PandasTable(data)
    if isinstance(data, Mapping):
        return _DictTable(data)
    if isinstance(data, np.ndarray):
        return _ArrayTable(data if isinstance(data, np.ma.MaskedArray) else np.asarray(data))
    if isinstance(data, list | tuple):
        return _ArrayTable(_rows_as_array(data))
    if lazy_engine(data):
        from .lazy import LazyTable

        return LazyTable(data)
    import narwhals.stable.v2 as nw

    frame = nw.from_native(data, pass_through=True)
    if isinstance(frame, nw.DataFrame):
        return _NarwhalsTable(frame)
    if hasattr(data, "__array__"):
        return _ArrayTable(np.asarray(data))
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
