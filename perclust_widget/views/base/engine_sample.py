"""A sample of a lazy table's shown rows, in memory, with every column that could explain them."""

from collections.abc import Hashable, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ...data.column import Column
from ...data.inputs import as_table
from ...data.table import Table
from .rows import Rows

N_SAMPLED = 100_000


class ColumnsTable(Table):
    """Columns that are already read."""

    def __init__(self, columns: Sequence[Column], n_rows: int) -> None:
        super().__init__(columns, [column.name for column in columns], n_rows)

    def read(self, position: int) -> Column:
        return self.native[position]

    def take(self, rows: np.ndarray) -> "ColumnsTable":
        return ColumnsTable([replace(c, values=c.values[rows]) for c in self.native], len(rows))


@dataclass(frozen=True, eq=False, kw_only=True)
class SampledRows(Rows):
    """``points`` are the rows on the unit screen. ``numbers`` has the engine's for each axis."""

    points: np.ndarray
    numbers: dict[Hashable, np.ndarray]

    def values(self, name: Hashable) -> tuple[np.ndarray, np.ndarray]:
        return self.numbers[name], np.isfinite(self.numbers[name])

    @property
    def n_marks(self) -> int:
        return len(self.points)

    def at_marks(self, row_values: np.ndarray) -> np.ndarray:
        return row_values


def sampled_columns(table: Table, names: Sequence[Hashable], size: int) -> Table:
    """Some columns of a lazy table, at about so many rows. Those that cannot be read are absent."""
    from ...data.engines import collected, thinned
    from ...data.lazy import LazyTable

    assert isinstance(table, LazyTable)
    if table.n_rows == 0:
        raise ValueError("The table is empty; at least one row is needed.")
    keys = {name: table.keys[table.names.index(name)] for name in names}
    native = table.frame.select(*keys.values()).to_native()
    if table.n_rows > size:
        native = thinned(native, size / table.n_rows, 0)
    fetched = as_table(collected(native))
    columns = []
    for name, key in keys.items():
        with suppress(ValueError):
            columns.append(replace(fetched.column(key), name=name))
    return ColumnsTable(columns, fetched.n_rows)


def sample_of(rows: Rows, axis_names: Sequence[Hashable]) -> SampledRows:
    """``axis_names`` are the columns of the engine's axes, in their order."""
    from ...data.engines import collected, thinned
    from ...data.lazy import LazyTable

    table, engine = rows.table, rows.engine
    assert isinstance(table, LazyTable) and engine is not None
    numbers = {f"number{axis}": number for axis, number in enumerate(engine.numbers)}
    native = engine.frame.select(*table.keys, *engine.axes, **numbers).to_native()
    if rows.n_shown > N_SAMPLED:
        native = thinned(native, N_SAMPLED / rows.n_shown, 0)
    fetched = as_table(collected(native))
    points = np.column_stack([fetched.column(axis).values for axis in engine.axes])
    # Engines return rows in any order, and the explanation must not depend on it.
    order = np.lexsort(points.T)

    def read(key: str, name: Any) -> Column:
        column = fetched.column(key)
        return replace(column, name=name, values=column.values[order])

    columns = [read(*pair) for pair in zip(table.keys, table.names, strict=True)]
    return SampledRows(
        table=ColumnsTable(columns, len(order)).as_snapshot(),
        shown=None,
        set_aside={},
        points=points[order],
        numbers={n: read(key, n).values for key, n in zip(numbers, axis_names, strict=True)},
    )
