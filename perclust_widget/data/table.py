"""One interface over pandas, Polars, PyArrow, dicts of columns and NumPy arrays."""

import copy
from abc import ABC, abstractmethod
from collections.abc import Callable, Hashable, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import Any, TypeAlias

import numpy as np

from .alignment import require_aligned
from .checks import listing, suggestion
from .column import Column
from .series import from_array, library_of

#: Whatever ``as_table`` takes. The libraries' tables have no type in common.
TableLike: TypeAlias = Any


class Table(ABC):
    """A user's table. It is read a column at a time, on first use, and never changed."""

    #: Whether the rows stay in an engine, so that no column can be read whole.
    lazy = False
    _is_snapshot = False
    #: Columns of text that are read as categories.
    categorized: tuple[Hashable, ...] = ()

    def __init__(self, native: Any, names: list[Hashable], n_rows: int) -> None:
        self.native = native
        self.names = names
        self.n_rows = n_rows
        self._columns: dict[int, Column] = {}

    @property
    def index(self) -> Any:
        """The rows' pandas index, or None if they have none."""
        return None

    def has(self, name: Any) -> bool:
        return any(_same_name(known, name) for known in self.names)

    def position(self, name: Any, argument: str = "column") -> int:
        if not isinstance(name, Hashable):
            raise ValueError(
                f"{argument} must be the name of a column; found a {type(name).__name__}. "
                f"The table has {listing(self.names)}."
            )
        found = [i for i, known in enumerate(self.names) if _same_name(known, name)]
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

    def with_categories(self, names: Sequence[Hashable]) -> "Table":
        """The same rows, with any text among these columns read as categories."""
        other = copy.copy(self)
        columns = other._columns = dict(self._columns)  # noqa: SLF001
        for name in names:
            column = self.with_words(name)
            if column.kind == "text" and column.categories:
                columns[self.position(name)] = replace(column, kind="category")
                other.categorized += (name,)
        return other

    def with_words(self, name: Any, argument: str = "column") -> Column:
        """A column with its categories or texts listed. That of a lazy table has no values."""
        return self.column(name, argument)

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

    @property
    def index(self) -> Any:
        return self.native.index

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
        return from_array(name, self._frame.get_column(name).to_native())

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


class ArrowTable(Table):
    """By position, since Arrow allows one name twice."""

    def __init__(self, table: Any) -> None:
        super().__init__(table, table.schema.names, table.num_rows)

    def read(self, position: int) -> Column:
        return from_array(self.names[position], self.native.column(position))

    def take(self, rows: np.ndarray) -> Any:
        return self._of([_taken(column, rows) for column in self.native.columns])

    def _copy(self) -> Table:
        return ArrowTable(self._of([_own_copy(column) for column in self.native.columns]))

    def reordered(self, order_of: Callable[[int], np.ndarray]) -> Table:
        columns = enumerate(self.native.columns)
        return ArrowTable(self._of([_taken(column, order_of(i)) for i, column in columns]))

    def _of(self, columns: list[Any]) -> Any:
        return type(self.native).from_arrays(columns, schema=self.native.schema)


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
        index = self.index
        for name, values in columns.items():
            require_aligned(f"Column {name!r}", values, index, "the other columns")

    @property
    def index(self) -> Any:
        return next((each.index for each in self.native.values() if hasattr(each, "iloc")), None)

    def read(self, position: int) -> Column:
        name = self.names[position]
        return from_array(name, self.native[name])

    def take(self, rows: np.ndarray) -> Any:
        return {name: _taken(values, rows) for name, values in self.native.items()}

    def _copy(self) -> Table:
        return DictTable({name: _own_copy(values) for name, values in self.native.items()})

    def reordered(self, order_of: Callable[[int], np.ndarray]) -> Table:
        columns = {}
        for position, name in enumerate(self.names):
            values = _taken(self.native[name], order_of(position))
            # A series' index would say how to put it back.
            columns[name] = values.reset_index(drop=True) if hasattr(values, "iloc") else values
        return DictTable(columns)


class RecordTable(DictTable):
    """A list of dicts. A key that a record lacks is missing there."""

    def __init__(self, records: Sequence[Any]) -> None:
        self._records = records
        names = dict.fromkeys(name for each in records for name in each)
        super().__init__({name: [each.get(name) for each in records] for name in names})

    def take(self, rows: np.ndarray) -> Any:
        return [dict(self._records[row]) for row in rows.tolist()]

    def _copy(self) -> Table:
        return RecordTable(self.take(np.arange(self.n_rows)))

    def reordered(self, order_of: Callable[[int], np.ndarray]) -> Table:
        rows = zip(*super().reordered(order_of).native.values(), strict=True)
        return RecordTable([dict(zip(self.names, row, strict=True)) for row in rows])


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


def _same_name(known: Hashable, name: Hashable) -> bool:
    """NumPy's scalars would compare with each item of a tuple, and ``pd.NA`` with nothing."""
    same = known is name or known == name
    return isinstance(same, bool | np.bool_) and bool(same)


def _taken(values: Any, rows: np.ndarray) -> Any:
    """Some rows of one column, in its own library."""
    if library_of(values) == "pyarrow":
        return _arrow_taken(values, rows)
    if library_of(values) == "polars":
        return values.gather(rows)
    return values.take(rows) if hasattr(values, "take") else [values[i] for i in rows.tolist()]


def _arrow_taken(array: Any, rows: np.ndarray) -> Any:
    import pyarrow as pa

    with suppress(pa.ArrowNotImplementedError):
        return array.take(rows)
    # Arrow cannot take from string views, nor, in older versions, cast them.
    if pa.types.is_string_view(array.type):
        with suppress(pa.ArrowNotImplementedError):
            return array.cast(pa.large_string()).take(rows).cast(array.type)
    return pa.array([array[row].as_py() for row in rows.tolist()], array.type)


def _own_copy(values: Any) -> Any:
    """One column of a dict, in memory of its own."""
    if library_of(values) == "pyarrow":
        import pyarrow as pa

        # Only these can lie in the memory of a NumPy array.
        shared = pa.types.is_primitive(values.type) or pa.types.is_dictionary(values.type)
        return _taken(values, np.arange(len(values))) if shared else values
    if library_of(values) == "polars":
        return _taken(values, np.arange(len(values)))
    if library_of(values) == "pandas":  # the copy of an index shares its memory
        return copy.deepcopy(values)
    return values.copy() if hasattr(values, "copy") else copy.deepcopy(values)


# The names under which pickled trees know their tables.
_PandasTable = PandasTable
_NarwhalsTable = NarwhalsTable
_DictTable = DictTable
_ArrayTable = ArrayTable
