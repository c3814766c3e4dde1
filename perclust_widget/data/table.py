"""One interface over pandas, Polars, PyArrow, dicts of columns and NumPy arrays."""

import copy
from abc import ABC, abstractmethod
from collections.abc import Callable, Hashable, Mapping
from typing import Any, TypeAlias

import numpy as np

from .checks import listing, suggestion
from .column import Column
from .series import from_array, from_narwhals

#: Whatever ``as_table`` takes. The libraries' tables have no type in common.
TableLike: TypeAlias = Any


class Table(ABC):
    """A user's table. It is read a column at a time, on first use, and never changed."""

    #: Whether the rows stay in an engine, so that no column can be read whole.
    lazy = False
    _is_snapshot = False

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
            self._columns[position] = self.read(position)
        return self._columns[position]

    def snapshot(self) -> "Table":
        """The table as it is now, whatever its owner does to it later."""
        return self if self._is_snapshot else self._copy().as_snapshot()

    def as_snapshot(self) -> "Table":
        """This very table, for one that nobody else holds."""
        self._is_snapshot = True
        return self

    def _copy(self) -> "Table":
        """A table that cannot change is its own copy."""
        return self

    def reordered(self, order_of: Callable[[int], np.ndarray]) -> "Table":
        """A table of this kind, with the column at each position in an order of its own."""
        raise NotImplementedError

    def require_rows(self) -> "Table":
        if self.n_rows == 0:
            raise ValueError("The table is empty; at least one row is needed.")
        return self

    @abstractmethod
    def read(self, position: int) -> Column:
        """A column, read afresh and not kept."""

    @abstractmethod
    def take(self, rows: np.ndarray) -> Any:
        """The rows at these positions, as the kind of table that came in."""


class PandasTable(Table):
    def __init__(self, frame: Any) -> None:
        super().__init__(frame, frame.columns.tolist(), len(frame))

    def read(self, position: int) -> Column:
        return from_array(self.names[position], self.native.iloc[:, position])

    def take(self, rows: np.ndarray) -> Any:
        return self.native.iloc[rows]

    def _copy(self) -> Table:
        return PandasTable(self.native.copy())

    def reordered(self, order_of: Callable[[int], np.ndarray]) -> Table:
        frame = self.native.reset_index(drop=True)
        for position in range(len(self.names)):
            frame.isetitem(position, frame.iloc[order_of(position), position].array)
        return PandasTable(frame)


class NarwhalsTable(Table):
    def __init__(self, frame: Any) -> None:
        super().__init__(frame.to_native(), list(frame.columns), len(frame))
        self._frame = frame

    def read(self, position: int) -> Column:
        name = self.names[position]
        return from_narwhals(name, self._frame.get_column(name))

    def take(self, rows: np.ndarray) -> Any:
        return (self._frame[rows] if len(rows) else self._frame.head(0)).to_native()

    def _copy(self) -> Table:
        # Numbers and dates may still lie in the memory of the NumPy array that they came from.
        frame = self._frame
        every = np.arange(self.n_rows)
        types = frame.schema.items()
        shared = [name for name, dtype in types if dtype.is_numeric() or dtype.is_temporal()]
        copies = [frame.get_column(name)[every] for name in shared] if self.n_rows else []
        return NarwhalsTable(frame.with_columns(copies) if copies else frame.clone())

    def reordered(self, order_of: Callable[[int], np.ndarray]) -> Table:
        columns = [self._frame.get_column(name)[order_of(i)] for i, name in enumerate(self.names)]
        return NarwhalsTable(self._frame.with_columns(columns))


class DictTable(Table):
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

    def read(self, position: int) -> Column:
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

    def _copy(self) -> Table:
        return DictTable({name: _own_copy(values) for name, values in self.native.items()})

    def reordered(self, order_of: Callable[[int], np.ndarray]) -> Table:
        columns = {}
        for position, name in enumerate(self.names):
            values = DictTable({name: self.native[name]}).take(order_of(position))[name]
            # A series' index would say how to put it back.
            columns[name] = values.reset_index(drop=True) if hasattr(values, "iloc") else values
        return DictTable(columns)


class ArrayTable(Table):
    def __init__(self, array: np.ndarray) -> None:
        if array.ndim != (1 if array.dtype.names else 2):
            raise ValueError(
                f"An array must be 2-D, rows by columns; found shape {array.shape}. "
                "Reshape your data; for one column, use array.reshape(-1, 1)."
            )
        super().__init__(array, list(array.dtype.names or range(array.shape[1])), len(array))

    def read(self, position: int) -> Column:
        name = self.names[position]
        return from_array(
            name, self.native[name] if self.native.dtype.names else self.native[:, position]
        )

    def take(self, rows: np.ndarray) -> Any:
        return self.native[rows]

    def _copy(self) -> Table:
        return ArrayTable(snapshot_of(self.native))

    def reordered(self, order_of: Callable[[int], np.ndarray]) -> Table:
        array = self.native.copy()
        for position, name in enumerate(self.names):
            column = name if array.dtype.names else np.s_[:, position]
            array[column] = self.native[column][order_of(position)]
        return ArrayTable(array)


def snapshot_of(array: np.ndarray) -> np.ndarray:
    """A copy, unless nobody can write to it: a file mapped for reading may exceed the memory."""
    owner: object = array
    while isinstance(owner, np.ndarray):
        if owner.flags.writeable:
            return array.copy(order="K")
        owner = owner.base
    return array


def _own_copy(values: Any) -> Any:
    """One column of a dict, in memory of its own."""
    if hasattr(values, "copy"):
        return values.copy()
    if hasattr(values, "gather"):  # Polars
        return values.gather(np.arange(len(values)))
    return copy.deepcopy(values)


# The names under which pickled trees know their tables.
_PandasTable = PandasTable
_NarwhalsTable = NarwhalsTable
_DictTable = DictTable
_ArrayTable = ArrayTable
