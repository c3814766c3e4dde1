"""A table laid out as lines over parallel axes: which rows are shown, and where."""

from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property, reduce
from operator import and_
from typing import Any

import numpy as np

from ...data.column import Column
from ...data.table import Table
from ...models.clustering.base import Clustering
from ...models.clustering.sampled_problem import sample_rows
from ...perception.polylines import rows_by_label
from ...perception.scales import Scale, ScaleKind
from .brushes import Brush
from .columns import axis_column

#: Up to this many rows, and this many values, every row is drawn; beyond, a sample.
MAX_LINES, MAX_VALUES, SAMPLED_LINES = 300_000, 3_000_000, 100_000
NO_VALUES = "with no value on any axis"


@dataclass(frozen=True, eq=False)
class ClusterStatistics:
    """By cluster number: its rows, and its band's ends on each axis, NaN where it has none."""

    counts: np.ndarray
    low: np.ndarray
    high: np.ndarray
    exact_bands: bool = True


@dataclass(frozen=True, eq=False)
class Lines:
    """Everything that a new fit, order, flip or brush keeps. Axes are in the table's order.

    ``points`` holds the rows that have any value, from 0 to 1 with NaN for a gap.
    """

    table: Any
    columns: tuple[Column, ...]
    scales: tuple[Scale, ...]
    points: np.ndarray
    shown: np.ndarray | None  # a mask of the table's rows that are in ``points``; None if all are
    n_rows: int
    n_shown: int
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
        return self.drawn if self.shown is None else np.flatnonzero(self.shown)[self.drawn]

    def axis(self, name: Any) -> int:
        return [str(column.name) for column in self.columns].index(str(name))

    def column(self, name: Hashable, argument: str) -> Column:
        """Any column of the table, for a tooltip or a colour."""
        column: Column = self.table.column(name, argument)
        return column

    def labels(self, model: Clustering) -> np.ndarray:
        """The most probable cluster of each of ``points``."""
        return model.labels_ if self.shown is None else model.labels_[self.shown]

    def statistics(self, model: Clustering, quantiles: tuple[float, float]) -> ClusterStatistics:
        groups = rows_by_label(self.labels(model), model.n_clusters)
        ends = np.full((2, len(groups), len(self.columns)), np.nan)
        for axis, values in enumerate(self.points.T):
            for cluster, rows in enumerate(groups):
                own = values.take(rows)
                own = own[~np.isnan(own)] if self.n_gaps[axis] else own
                if len(own):
                    whole = quantiles == (0, 1)
                    found = (own.min(), own.max()) if whole else np.quantile(own, quantiles)
                    ends[:, cluster, axis] = found
        return ClusterStatistics(np.array([len(rows) for rows in groups]), *ends)

    def membership(
        self, model: Clustering, clusters: list[int], brushes: Sequence[Brush]
    ) -> np.ndarray:
        """p(these clusters | row) inside the brushes, for every row of the table."""
        if not clusters:
            values = np.full(len(self.points), float(bool(brushes)))
        elif np.isinf(model.beta_):
            values = np.isin(self.labels(model), clusters).astype(float)
        else:
            values = model._membership(self.points, clusters)
        if self.shown is not None:
            values, kept = np.zeros(self.n_rows), values
            values[self.shown] = kept
        return values * self.inside(brushes) if brushes else values

    def inside(self, brushes: Sequence[Brush]) -> np.ndarray:
        """Which of the columns' values lie in every brush."""
        tests = []
        for brush in brushes:
            axis = self.axis(brush.axis)
            values = self.columns[axis].values
            tests.append(brush.passes(values, placeable(values, self.scales[axis].kind)))
        return np.asarray(reduce(and_, tests))

    def count(self, model: Clustering, clusters: list[int], brushes: Sequence[Brush]) -> int:
        """The length of ``rows`` at the usual probability of one half."""
        return int(np.count_nonzero(self.membership(model, clusters, brushes) >= 0.5))

    def rows(
        self, model: Clustering, clusters: list[int], brushes: Sequence[Brush], least: float
    ) -> Any:
        values = self.membership(model, clusters, brushes)
        return self.table.take(np.flatnonzero((values >= least) & (values > 0)))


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
) -> Lines:
    axes = scaled_columns(table, names, kinds)
    points = np.empty((len(axes), table.n_rows))
    shown = np.zeros(table.n_rows, bool)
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
        shown |= placed
    n_shown = int(np.count_nonzero(shown))
    every = n_shown == table.n_rows
    return Lines(
        table,
        tuple(column for column, _ in axes),
        tuple(scales),
        points.T if every else points.compress(shown, axis=1).T,
        None if every else shown,
        table.n_rows,
        n_shown,
        tuple(n_shown - count for count in n_placed),
        n_unplaced,
    )
