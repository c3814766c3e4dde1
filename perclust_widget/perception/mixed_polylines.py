"""Distances between polylines when some axes hold unordered categories."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Literal

import numpy as np

from ..data.column import Column
from .metric import JointAt, Metric, assign_in_blocks, blocks
from .polylines import PolylineMetric, polyline_metric
from .prepared import Prepared

#: Two positions are the same category if they are closer than this, which is only rounding.
SAME_CATEGORY = 1e-9


@dataclass(frozen=True, eq=False)
class _Parts:
    """Points split by kind of axis. A gap has the code after the last category's."""

    ordered: np.ndarray
    categories: list[np.ndarray]
    codes: list[np.ndarray]


class MixedPolylines(Metric):
    """Hamming distance and the mode on the ``nominal`` axes, and ``inner`` on the ``ordered``.

    Two different categories are as far apart as the two ends of an axis. ``fill`` stands in for
    the gaps of a new centre on the nominal axes. ``axis_weights`` has one for every axis.
    """

    axis_weights: np.ndarray | None = None

    def __init__(
        self,
        inner: PolylineMetric,
        ordered: list[int],
        nominal: list[int],
        fill: np.ndarray,
        axis_weights: np.ndarray | None = None,
    ) -> None:
        self.inner = inner
        self.ordered = ordered
        self.nominal = nominal
        self.fill = fill
        self.axis_weights = axis_weights

    def distances(self, points: np.ndarray, centers: np.ndarray) -> np.ndarray:
        totals = np.zeros((len(centers), len(points)))
        if self.ordered:
            totals = self.inner.distances(points[:, self.ordered], centers[:, self.ordered])
        for axis, modes in zip(self.nominal, self._filled(centers).T, strict=True):
            differ = _differ(modes[:, None], points[:, axis])
            totals += differ if self.axis_weights is None else differ * self.axis_weights[axis]
        return totals

    def assign(self, points: np.ndarray, centers: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        parts = self._parts_of(points)
        ordered = centers[:, self.ordered]
        # For each nominal axis: what each centre adds for each code.
        tables = []
        axes = zip(self.nominal, self._filled(centers).T, parts.categories, strict=True)
        for axis, modes, categories in axes:
            differ = _differ(modes[:, None], np.append(categories, np.nan))
            tables.append(differ * (1.0 if self.axis_weights is None else self.axis_weights[axis]))

        def distances(rows: slice) -> np.ndarray:
            terms = (
                t.take(codes[rows], axis=1) for t, codes in zip(tables, parts.codes, strict=True)
            )
            totals = (
                self.inner.distances(parts.ordered[rows], ordered) if self.ordered else next(terms)
            )
            for term in terms:
                totals += term
            return totals

        return assign_in_blocks(len(points), len(centers), distances)

    def paired(self, points: np.ndarray, centers: np.ndarray) -> np.ndarray:
        differ = _differ(points[:, self.nominal], centers[:, self.nominal])
        if self.axis_weights is not None:
            differ = differ * self.axis_weights[self.nominal]
        totals = differ.sum(axis=1, dtype=float)
        if self.ordered:
            totals += self.inner.paired(points[:, self.ordered], centers[:, self.ordered])
        return totals

    def move(
        self,
        points: np.ndarray,
        centers: np.ndarray,
        mass: np.ndarray,
        summaries: list[Any],
        joint_at: JointAt,
    ) -> np.ndarray:
        parts = self._parts_of(points)
        joint = np.hstack([joint_at(rows) for rows in blocks(len(points), len(centers))])
        tables = [
            np.array([np.bincount(codes, weights, len(categories) + 1) for weights in joint])
            for categories, codes in zip(parts.categories, parts.codes, strict=True)
        ]
        moved = self._with_modes(centers, parts, tables)
        if self.ordered:
            moved[:, self.ordered] = self.inner.move(
                parts.ordered, centers[:, self.ordered], mass, summaries, lambda at: joint[:, at]
            )
        return moved

    def move_hard(
        self, points: np.ndarray, weights: np.ndarray, labels: np.ndarray, centers: np.ndarray
    ) -> np.ndarray:
        parts = self._parts_of(points)
        tables = []
        for categories, codes in zip(parts.categories, parts.codes, strict=True):
            width = len(categories) + 1
            table = np.bincount(labels * width + codes, weights, len(centers) * width)
            tables.append(table.reshape(len(centers), width))
        moved = self._with_modes(centers, parts, tables)
        if self.ordered:
            old = centers[:, self.ordered]
            moved[:, self.ordered] = self.inner.move_hard(parts.ordered, weights, labels, old)
        return moved

    def _filled(self, centers: np.ndarray) -> np.ndarray:
        modes = centers[:, self.nominal]
        return np.where(np.isnan(modes), self.fill, modes)

    def _with_modes(
        self, centers: np.ndarray, parts: _Parts, tables: list[np.ndarray]
    ) -> np.ndarray:
        """Each table has the weight of every cluster in every category of one axis."""
        moved = centers.astype(float)
        moved[:, self.nominal] = self._filled(centers)
        for axis, categories, table in zip(self.nominal, parts.categories, tables, strict=True):
            weights = table[:, :-1]
            has_any = weights.any(axis=1)
            if has_any.any():
                moved[has_any, axis] = categories[weights[has_any].argmax(axis=1)]
        return moved

    def _parts_of(self, points: np.ndarray) -> _Parts:
        def split() -> _Parts:
            axes = [points[:, axis] for axis in self.nominal]
            categories = [np.unique(values[~np.isnan(values)]) for values in axes]
            codes = [np.searchsorted(*pair) for pair in zip(categories, axes, strict=True)]
            # A whole table lies by axes and a sample by rows. Each stays so, which spares a copy.
            layout: Literal["C", "F"] = "C" if points.flags.c_contiguous else "F"
            return _Parts(np.asarray(points[:, self.ordered], order=layout), categories, codes)

        return self._parts.of(points, split)

    @cached_property
    def _parts(self) -> Prepared[_Parts]:
        return Prepared()

    def __getstate__(self) -> dict[str, Any]:
        return {name: value for name, value in vars(self).items() if name != "_parts"}


def line_metric(
    distortion: str,
    points: np.ndarray,
    columns: Sequence[Column],
    axis_weights: Sequence[float] | None = None,
) -> Metric:
    """The metric for these points, whose axes are these columns."""
    weights = None if axis_weights is None else np.array(axis_weights, float)
    nominal = [axis for axis, column in enumerate(columns) if column.nominal]
    plain = polyline_metric(distortion, points, weights)
    if not nominal:
        return plain
    ordered = [axis for axis in range(len(columns)) if axis not in nominal]
    fill = np.array([_mode(points[:, axis]) for axis in nominal])
    inner = type(plain)(plain.fill[ordered], None if weights is None else weights[ordered])
    return MixedPolylines(inner, ordered, nominal, fill, weights)


def _differ(first: np.ndarray, second: np.ndarray) -> np.ndarray:
    """A gap differs from nothing."""
    return np.abs(first - second) > SAME_CATEGORY


def _mode(values: np.ndarray) -> float:
    categories, counts = np.unique(values[~np.isnan(values)], return_counts=True)
    return float(categories[counts.argmax()]) if len(counts) else 0.0
