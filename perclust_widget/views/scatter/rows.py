"""A table laid out on a scatterplot's screen: which rows are shown, and where."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, Self

import numpy as np

from ...data.column import Column
from ...data.row_mask import RowMask
from ...data.table import Table
from ...models.clustering.outliers import MANY_ROWS, Outliers, ScreenedOutliers
from ...models.clustering.problem import Problem
from ...models.clustering.result import ClusterResult
from ...perception.cells import SCREEN_RESOLUTION, Cells, Grid
from ...perception.metric import Metric
from ...perception.neighborhoods import Neighborhoods
from ...perception.space import AxisSpace, Space
from ..base.rows import MAX_ROW_MARKS, Rows
from ..base.tooltips import Details, row_details
from .axes import AxisChoice, lay_out_axes, row_weights
from .groups import Groups
from .marks import Marks

#: Rows in one cell of a grid of this many mostly share a cluster.
_NEIGHBOR_CELLS = 2**14


@dataclass(frozen=True, eq=False, kw_only=True)
class ScatterRows(Rows):
    """``screen`` holds the two axes; they are also the first two axes of ``problem.space``.

    ``weights`` are those of the shown rows, if they are in memory and have any. With ``groups``,
    no mark holds rows of two of them.
    """

    screen: AxisSpace
    problem: Problem
    weights: np.ndarray | None = None
    groups: Groups | None = None

    @classmethod
    def of_points(
        cls,
        table: Table,
        mask: RowMask,
        screen: AxisSpace,
        space: Space,
        points: np.ndarray,
        weights: np.ndarray | None,
        **more: Any,
    ) -> Self:
        """From the points of the rows that the mask kept, and the weights of all rows."""
        weights = None if weights is None else mask.of(weights)
        return cls(
            table=table,
            shown=mask.shown,
            set_aside=mask.reasons,
            screen=screen,
            problem=Problem.from_rows(space, points, weights),
            weights=weights,
            **more,
        )

    @property
    def column_names(self) -> list[Hashable]:
        """The columns that are clustered."""
        return list(dict.fromkeys(column.name for column in self.screen.columns))

    @property
    def n_distinct(self) -> int:
        """How many places a fit can tell apart."""
        return len(self.problem.cells)

    @property
    def draws_rows(self) -> bool:
        """Whether each mark is a row. Otherwise it is a cell."""
        return self.problem.points is not None and self.n_shown <= MAX_ROW_MARKS

    @cached_property
    def _cells(self) -> Cells:
        """What the marks are, unless they are rows. The masses add up to 1."""
        if self.groups is None:
            return self.problem.cells
        cells = self.groups.drawn.as_cells()
        return Cells(cells.points, cells.mass / cells.mass.sum())

    @cached_property
    def marks(self) -> Marks:
        points = self.problem.points if self.draws_rows else self._cells.points
        assert points is not None
        return Marks(self.problem.space.metric, points)

    @property
    def n_marks(self) -> int:
        return len(self.marks)

    @property
    def mark_counts(self) -> np.ndarray | None:
        """How many rows of average weight each mark stands for; None if each is one row."""
        if self.draws_rows:
            return None
        return (self._cells.mass[self.marks.order] * self.n_shown).astype(np.float32)

    @cached_property
    def mark_mass(self) -> np.ndarray:
        """What each mark weighs in the fit, up to a factor."""
        if not self.draws_rows:
            return self._cells.mass[self.marks.order]
        if self.weights is None:
            return np.ones(self.n_marks)
        return self.weights[self.marks.order] / self.weights.max()

    @cached_property
    def mark_rows(self) -> np.ndarray:
        """Each mark's position in the table, where marks are rows."""
        return self.in_table(self.marks.order)

    @cached_property
    def mark_groups(self) -> np.ndarray:
        assert self.groups is not None
        return self.groups.drawn.group[self.marks.order]

    def at_marks(self, row_values: np.ndarray) -> np.ndarray:
        """A cell takes the weighted mean of its pixel's rows."""
        if self.draws_rows:
            return row_values[self.mark_rows]
        of_rows, of_marks, size = self._pixels
        mass = np.ones(len(of_rows)) if self.weights is None else self.weights
        sums = np.bincount(of_rows, mass * self.of_shown(row_values), size)
        totals = np.bincount(of_rows, mass, size)
        return (sums / np.where(totals > 0, totals, 1))[of_marks]

    def greatest_at_marks(self, row_values: np.ndarray) -> np.ndarray:
        """As ``at_marks``, but a cell takes the greatest value of its pixel's rows."""
        if self.draws_rows:
            return row_values[self.mark_rows]
        of_rows, of_marks, size = self._pixels
        greatest = np.zeros(size)
        np.maximum.at(greatest, of_rows, self.of_shown(row_values))
        return greatest[of_marks]

    @cached_property
    def _pixels(self) -> tuple[np.ndarray, np.ndarray, int]:
        """The pixel of each shown row and of each mark, and how many there are in all panels."""
        assert self.problem.points is not None
        groups = self.groups
        resolution = SCREEN_RESOLUTION
        if groups is not None and groups.drawn.grid is not None:
            resolution = min(resolution, groups.drawn.grid.resolution)
        grid = Grid.around(self.problem.points[:, :2], resolution)
        of_rows = grid.keys(self.problem.points[:, :2]).astype(np.intp)
        of_marks = grid.keys(self.marks.points[:, :2])
        size = grid.size
        if groups is None or groups.of_rows is None:
            return of_rows, of_marks, size
        of_rows += size * groups.of_rows
        return of_rows, of_marks + size * self.mark_groups, size * len(groups.values)

    def outliers(self, result: ClusterResult) -> Outliers:
        if self.problem.points is None:
            return Outliers(result, self.problem.cells.points, self.problem.cells.mass)
        if self._is_clustered_by_position:  # which has a much quicker search for a row's cluster
            places = self.problem.points[:, :2]
            result = replace(
                result, space=self.screen, centers=result.centers[:, :2], points=places
            )
        if self.n_shown > MANY_ROWS:
            return ScreenedOutliers(result, self._neighborhoods)
        assert result.points is not None
        return Outliers(result, result.points)

    @property
    def _is_clustered_by_position(self) -> bool:
        return True

    @cached_property
    def _neighborhoods(self) -> Neighborhoods:
        points = self.problem.points
        assert points is not None
        if self._is_clustered_by_position:
            return Neighborhoods.of_about(points[:, :2], _NEIGHBOR_CELLS)
        return Neighborhoods.of_about(points, _NEIGHBOR_CELLS, self.problem.space.metric.discrete)

    def tooltips(self, marks: np.ndarray, hover: Sequence[Column]) -> Details | None:
        """Of a cell, those of one of its rows. The rows of a lazy table's cells are not known."""
        if self.draws_rows:
            return row_details(hover, self.mark_rows[marks])
        if self.problem.points is None or (self._row_of_cell[marks] < 0).any():
            return None
        return row_details(hover, self.in_table(self._row_of_cell[marks]))

    @cached_property
    def _row_of_cell(self) -> np.ndarray:
        """A shown row in each mark's pixel, or -1."""
        of_rows, of_marks, size = self._pixels
        rows = np.full(size, -1)
        rows[of_rows] = np.arange(len(of_rows))
        return rows[of_marks]


def lay_out_rows(
    table: Table,
    axes: Sequence[AxisChoice],
    aspect: float | str,
    weight: Hashable | None,
    metric: Metric,
) -> ScatterRows:
    """Lay a table in memory out by position alone."""
    mask = RowMask(table.require_rows().n_rows)
    weights = row_weights(table, weight, mask)
    screen, points = lay_out_axes(table, axes, aspect, metric, mask)
    return ScatterRows.of_points(table, mask, screen, screen, points, weights)
