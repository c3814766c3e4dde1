"""Distances between polylines over parallel axes. A line with gaps is measured where it is."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, ClassVar

import numpy as np

from ..data.checks import counted
from ..data.column import Column
from ..data.table import Table
from .medians import SortedAxes, plain_median
from .metric import JointAt, Metric, assign_in_blocks, blocks
from .prepared import Prepared
from .space import AxisSpace

#: Up to this many values are sorted once for a whole fit; beyond it, each step selects medians.
_MAX_SORTED = 400_000


class PolylineMetric(Metric):
    """A sum over the axes that a point has. ``fill`` stands in for the gaps of a new centre.

    ``axis_weights`` multiply the terms of the sum. The best centre of a cluster is the same.
    """

    _scipy_name: ClassVar[str]
    _term: ClassVar[np.ufunc]

    axis_weights: np.ndarray | None = None

    def __init__(self, fill: np.ndarray, axis_weights: np.ndarray | None = None) -> None:
        self.fill = fill
        self.axis_weights = axis_weights

    def filled(self, centers: np.ndarray) -> np.ndarray:
        return np.where(np.isnan(centers), self.fill, centers)

    def distances(self, points: np.ndarray, centers: np.ndarray) -> np.ndarray:
        from scipy.spatial.distance import cdist

        centers = self.filled(centers)
        weights = self.axis_weights
        totals = cdist(centers, np.ascontiguousarray(points), self._scipy_name, w=weights)
        gapped = np.flatnonzero(np.isnan(totals[0]))
        if len(gapped):
            axes = zip(points[gapped].T, centers.T, strict=True)
            terms = (np.fmax(self._term(c[:, None] - p), 0) for p, c in axes)
            totals[:, gapped] = sum(terms if weights is None else map(np.multiply, terms, weights))
        return totals

    def nearest(self, points: np.ndarray, centers: np.ndarray) -> np.ndarray:
        return self.assign(points, centers)[0]

    def assign(self, points: np.ndarray, centers: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        return assign_in_blocks(
            len(points), len(centers), lambda rows: self.distances(points[rows], centers)
        )

    def paired(self, points: np.ndarray, centers: np.ndarray) -> np.ndarray:
        totals = np.empty(len(points))
        for rows in blocks(*points.shape):
            gaps = self._term(points[rows] - centers[rows])
            if self.axis_weights is not None:
                gaps *= self.axis_weights
            totals[rows] = np.einsum("ij->i", np.fmax(gaps, 0, out=gaps))
        return totals

    def move(
        self,
        points: np.ndarray,
        centers: np.ndarray,
        mass: np.ndarray,
        summaries: list[Any],
        joint_at: JointAt,
    ) -> np.ndarray:
        joint = np.hstack([joint_at(rows) for rows in blocks(len(points), len(centers))])
        return self._soft_centers(points, joint, self.filled(centers))

    def _soft_centers(self, points: np.ndarray, joint: np.ndarray, old: np.ndarray) -> np.ndarray:
        raise NotImplementedError


class PolylineSquares(PolylineMetric):
    """Squared distance, whose centre is the mean of each axis."""

    _scipy_name, _term = "sqeuclidean", np.square

    def move_hard(
        self, points: np.ndarray, weights: np.ndarray, labels: np.ndarray, centers: np.ndarray
    ) -> np.ndarray:
        moved, k = self.filled(centers), len(centers)
        for values, means in zip(points.T, moved.T, strict=True):
            present = ~np.isnan(values)
            mass = np.bincount(labels, weights * present, k)
            sums = np.bincount(labels, np.where(present, weights * values, 0), k)
            np.divide(sums, mass, out=means, where=mass > 0)
        return moved

    def _soft_centers(self, points: np.ndarray, joint: np.ndarray, old: np.ndarray) -> np.ndarray:
        mass = joint @ (~np.isnan(points)).astype(float)
        return np.divide(joint @ np.nan_to_num(points), mass, out=old, where=mass > 0)


class PolylineManhattan(PolylineMetric):
    """Manhattan distance, whose centre is the weighted median of each axis."""

    _scipy_name, _term = "cityblock", np.abs

    def move_hard(
        self, points: np.ndarray, weights: np.ndarray, labels: np.ndarray, centers: np.ndarray
    ) -> np.ndarray:
        moved = self.filled(centers)
        if points.size <= _MAX_SORTED:
            return self._axes_of(points).hard_medians(weights, labels, moved.T).T
        # An axis at a time, to bound the memory.
        equal = weights.min() == weights.max()
        groups = rows_by_label(labels, len(centers)) if equal else []
        for strided, medians in zip(points.T, moved.T, strict=True):
            # Else each `take` would copy the whole axis.
            values = np.ascontiguousarray(strided)
            if equal:
                for cluster, rows in enumerate(groups):
                    medians[cluster] = plain_median(values.take(rows), medians[cluster])
            else:
                axis = SortedAxes(values[None])
                medians[:] = axis.hard_medians(weights, labels, medians[None])[0]
        return moved

    def _soft_centers(self, points: np.ndarray, joint: np.ndarray, old: np.ndarray) -> np.ndarray:
        axes = self._axes_of(points)
        return axes.soft_medians(lambda at: joint.take(at, axis=1), joint.sum(axis=1), old.T).T

    def _axes_of(self, points: np.ndarray) -> SortedAxes:
        return self._sorted.of(points, lambda: SortedAxes(points.T))

    @cached_property
    def _sorted(self) -> Prepared[SortedAxes]:
        return Prepared()

    def __getstate__(self) -> dict[str, Any]:
        return {"fill": self.fill, "axis_weights": self.axis_weights}


def rows_by_label(labels: np.ndarray, n_labels: int) -> list[np.ndarray]:
    """The positions that bear each label."""
    order = np.argsort(labels.astype(np.min_scalar_type(n_labels)), kind="stable")
    return np.split(order, np.bincount(labels, minlength=n_labels).cumsum()[:-1])


def polyline_metric(
    distortion: str, points: np.ndarray, axis_weights: np.ndarray | None = None
) -> PolylineMetric:
    """The metric for these points, whose typical value on each axis fills a centre's gaps."""
    step = max(len(points) // 10_000, 1)
    fill = np.array([plain_median(axis[::step].copy(), 0.5) for axis in points.T])
    kind = PolylineManhattan if distortion == "manhattan" else PolylineSquares
    return kind(fill, axis_weights)


def gapped_columns(table: Table, positions: Sequence[int] | None = None) -> list[Column]:
    """The columns at these positions (all by default), refusing text and infinity but not NaN."""
    table.require_rows()
    columns = []
    for position in range(len(table.names)) if positions is None else positions:
        column = table.column_at(position).require("X", "number", "date", "category")
        infinite = np.isinf(column.values)
        if infinite.any():
            raise ValueError(
                f"X: column {column.name!r} holds infinity in "
                f"{counted(int(infinite.sum()), 'row')}, first at position {infinite.argmax()}. "
                "Drop those rows, or mark the values as missing with NaN."
            )
        columns.append(column)
    return columns


def present_range(column: Column, weights: np.ndarray | None = None) -> tuple[float, float]:
    """The least and greatest value that is present, in the rows that have weight."""
    values = column.values if weights is None else column.values[weights > 0]
    low, high = float(np.fmin.reduce(values)), float(np.fmax.reduce(values))
    if np.isnan(low):
        raise ValueError(f"X: column {column.name!r} is missing in every row; leave it out.")
    return low, high


@dataclass(frozen=True, eq=False)
class PolylineSpace(AxisSpace):
    """Axes on which a row may have gaps. A table lists them in ``order``, if that is given."""

    order: tuple[int, ...] | None = None

    def encode(self, table: Table) -> np.ndarray:
        order = self.order or range(len(self.columns))
        listed = AxisSpace(tuple(self.columns[axis] for axis in order), (), self.metric)
        positions = dict(zip(order, listed.positions_in(table.names), strict=True))
        values = [
            _as_fitted(table, positions[axis], fitted) for axis, fitted in enumerate(self.columns)
        ]
        points = self.place(values)
        empty = np.isnan(points).all(axis=1)
        if empty.any():
            raise ValueError(
                f"X: every value is missing in {counted(int(empty.sum()), 'row')}, "
                f"first at position {empty.argmax()}. Drop those rows."
            )
        return points

    def decode(self, centers: np.ndarray) -> np.ndarray:
        values = super().decode(centers)
        return values if self.order is None else values[:, list(self.order)]


def _as_fitted(table: Table, position: int, fitted: Column) -> np.ndarray:
    """A column's values, with its categories numbered as they were in the fit."""
    found = table.require_rows().column_at(position)
    if not (found.categories and fitted.categories):
        found = gapped_columns(table, [position])[0]
    return found.values_like(fitted)
