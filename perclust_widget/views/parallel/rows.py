"""A table laid out as lines over parallel axes: which rows are shown, and where."""

from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import compress
from typing import Any

import numpy as np

from ...data.column import Column
from ...data.table import Table
from ...models.sampling import sample_rows
from ...perception.scales import Scale, ScaleKind
from ..base.rows import Rows
from ..base.tooltips import Details, row_details
from .columns import axis_column

#: Up to this many rows, and this many values, every row is drawn; beyond, a sample.
MAX_LINES = 300_000
MAX_VALUES = 3_000_000
SAMPLED_LINES = 100_000


@dataclass(frozen=True, eq=False, kw_only=True)
class ParallelRows(Rows):
    """Each row with any value is a line. Axes are in the table's order.

    ``points`` runs from 0 to 1, with NaN for a gap. With a lazy table, it and the columns' values
    are those of a sample.
    """

    columns: tuple[Column, ...]
    scales: tuple[Scale, ...]
    points: np.ndarray
    n_gaps: tuple[int, ...]
    #: Values that are in the missing slot although they are not missing.
    n_unplaced: int

    @cached_property
    def drawn(self) -> np.ndarray:
        """Which of ``points`` are drawn, shuffled so that a half-drawn picture is a fair sample."""
        n_points, n_axes = self.points.shape
        size = n_points if draws_all(n_points, n_axes) else sample_size(n_axes)
        return np.random.default_rng(0).permutation(sample_rows(n_points, size))

    @cached_property
    def drawn_points(self) -> np.ndarray:
        return self.points.T.take(self.drawn, axis=1).T

    @cached_property
    def drawn_rows(self) -> np.ndarray:
        """Each drawn line's position among the values of ``column``."""
        return self.in_table(self.drawn)

    def axis(self, name: Any) -> int:
        return [str(column.name) for column in self.columns].index(str(name))

    def column(self, name: Hashable, argument: str) -> Column:
        """Any column of the table, for a tooltip or a colour."""
        if not self.table.lazy:
            return self.table.column(name, argument)
        for column in self.columns:
            if column.name == name:
                return column
        self.table.position(name, argument)
        raise ValueError(
            f"{argument}: only the axes are fetched from a lazy table, and {name!r} is not one. "
            "Add it to columns."
        )

    def values(self, name: Hashable) -> tuple[Any, Any]:
        """A value that has no place on its axis counts as missing."""
        if self.engine is None:
            return self.fetched_values(name)
        number = self.engine.numbers[self.axis(name)]
        return number, ~number.is_null()

    def fetched_values(self, name: Hashable) -> tuple[np.ndarray, np.ndarray]:
        """As ``values``, but of the sample if the table is lazy."""
        axis = self.axis(name)
        numbers = self.columns[axis].values
        return numbers, placeable(numbers, self.scales[axis].kind)

    @property
    def n_marks(self) -> int:
        return len(self.drawn)

    def at_marks(self, row_values: np.ndarray) -> np.ndarray:
        return row_values[self.drawn_rows]

    def tooltips(self, marks: np.ndarray, hover: Sequence[Column]) -> Details:
        return self.details(self.drawn_rows[marks], hover)

    def details(self, rows: np.ndarray, hover: Sequence[Column]) -> Details:
        """The row's position if it has one, then the hover columns, then the axes."""
        found = row_details([*hover, *self.columns], rows)
        if self.table.lazy:
            return found
        return Details(("Row", *found.titles), ([str(row) for row in rows.tolist()], *found.texts))


def without_values(count: int, scales: Sequence[Scale]) -> dict[str, int]:
    """The rows set aside, by their one reason."""
    which = "" if all(telling_axes(scales)) else " that varies"
    return {f"with no value on any axis{which}": count} if count else {}


def telling_axes(scales: Sequence[Scale]) -> list[bool]:
    """The axes that can say which cluster a row is in. A constant is as near to one as to any."""
    varies = [scale.low != scale.high for scale in scales]
    return varies if any(varies) else [True] * len(scales)


def draws_all(n_rows: int, n_axes: int) -> bool:
    return n_rows <= MAX_LINES and n_rows * n_axes <= MAX_VALUES


def sample_size(n_axes: int) -> int:
    return min(SAMPLED_LINES, MAX_VALUES // n_axes)


def placeable(values: np.ndarray, kind: ScaleKind) -> np.ndarray:
    return np.isfinite(values) & (values > 0) if kind == "log" else np.isfinite(values)


def scaled_columns(
    table: Table, names: Sequence[Hashable], kinds: Mapping[Hashable, ScaleKind]
) -> list[tuple[Column, ScaleKind]]:
    """Each axis's column, with its kind of scale."""
    columns = [axis_column(table, name, "columns") for name in names]
    for column in columns:
        if kinds.get(column.name, "linear") != "linear":
            column.require("scales", "number")
    return [(column, kinds.get(column.name, "linear")) for column in columns]


def no_place(column: Column, kind: ScaleKind) -> ValueError:
    if kind == "log":
        return ValueError(
            f"scales: column {column.name!r} has no value above 0 for a log axis; use 'symlog'."
        )
    return ValueError(f"columns: column {column.name!r} has no finite value; leave it out.")


def lay_out_lines(
    table: Table, names: Sequence[Hashable], kinds: Mapping[Hashable, ScaleKind]
) -> ParallelRows:
    axes = scaled_columns(table, names, kinds)
    points = np.empty((len(axes), table.n_rows))
    scales, n_placed, n_unplaced = [], [], 0
    for heights, (column, kind) in zip(points, axes, strict=True):
        values = column.values
        placed = placeable(values, kind)
        n_placed.append(int(np.count_nonzero(placed)))
        if n_placed[-1] == 0:
            raise no_place(column, kind)
        if n_placed[-1] < len(values):
            n_unplaced += int(np.count_nonzero(~placed & ~np.isnan(values)))
            values = np.where(placed, values, np.nan)
        scales.append(Scale(float(np.fmin.reduce(values)), float(np.fmax.reduce(values)), kind))
        heights[:] = scales[-1].place(values)
    shown = np.zeros(table.n_rows, bool)
    for heights in compress(points, telling_axes(scales)):
        shown |= ~np.isnan(heights)
    n_shown = int(np.count_nonzero(shown))
    every = n_shown == table.n_rows
    if not every:
        points = points.compress(shown, axis=1)
        n_placed = [int(np.count_nonzero(~np.isnan(heights))) for heights in points]
    return ParallelRows(
        table=table,
        shown=None if every else shown,
        set_aside=without_values(table.n_rows - n_shown, scales),
        columns=tuple(column for column, _ in axes),
        scales=tuple(scales),
        points=points.T,
        n_gaps=tuple(n_shown - count for count in n_placed),
        n_unplaced=n_unplaced,
    )
