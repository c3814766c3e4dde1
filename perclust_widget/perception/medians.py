"""Weighted medians of many clusters at once. Values are axes by points, and NaN is left out."""

from collections.abc import Callable

import numpy as np

from .metric import blocks

#: Two halves balance if they differ by less than this share of the whole, which is only rounding.
_BALANCE = 1e-9
#: Among weights within this factor of each other, a running sum drowns no cluster.
_EVEN = 1e3


class SortedAxes:
    """Every axis in increasing order. Sorting is most of a median's cost, so keep one for a fit."""

    def __init__(self, values: np.ndarray) -> None:
        self._order = np.argsort(np.ascontiguousarray(values), axis=1)
        self._values = np.take_along_axis(values, self._order, axis=1)
        self._missing = np.isnan(self._values)  # these come last
        self._even: tuple[np.ndarray, np.ndarray] | None = None

    def hard_medians(
        self, weights: np.ndarray, labels: np.ndarray, previous: np.ndarray
    ) -> np.ndarray:
        """Axes by clusters; where the halves balance, midway between the two values.

        A cluster with no value on an axis keeps its ``previous`` one.
        """
        n_axes, n_points = self._order.shape
        n_clusters = previous.shape[1]
        sorted_weights = self._in_order(weights, labels)
        # A stable sort by label leaves each cluster's values in order.
        narrow = labels.astype(np.min_scalar_type(n_clusters))
        starts = np.arange(n_axes)[:, None] * n_points
        grouped = (np.argsort(narrow.take(self._order), axis=1, kind="stable") + starts).ravel()
        passed = np.zeros(len(grouped) + 1)
        sorted_weights.take(grouped).cumsum(out=passed[1:])
        counts = np.bincount(labels, minlength=n_clusters)
        ends = starts + counts.cumsum()
        before = passed[ends - counts]
        mass = passed[ends] - before

        def value_at(share: float) -> np.ndarray:
            place = np.searchsorted(passed, before + share * mass).clip(ends - counts + 1, ends)
            return self._values.take(grouped[place - 1])

        middle = (value_at(0.5 - _BALANCE) + value_at(0.5 + _BALANCE)) / 2
        return np.where(mass > 0, middle, previous)

    def soft_medians(
        self, joint_at: Callable[[np.ndarray], np.ndarray], mass: np.ndarray, previous: np.ndarray
    ) -> np.ndarray:
        """Axes by clusters: the first value with half of a cluster's ``mass`` at or below it.

        ``joint_at`` gives the weights of some points, clusters by points. It is asked a block at
        a time, so that the whole matrix need never exist.
        """
        medians = previous.astype(float)
        for axis, order in enumerate(self._order):
            n_present = int(np.count_nonzero(~self._missing[axis]))
            gaps = order[n_present:]
            absent = (joint_at(gaps[run]) for run in blocks(len(gaps), len(mass)))
            remaining = (mass - sum(part.sum(axis=1, dtype=float) for part in absent)) / 2
            remaining[remaining <= _BALANCE * mass] = 0
            for run in blocks(n_present, len(mass)):
                joint = joint_at(order[run])
                passed = joint.sum(axis=1, dtype=float)
                here = np.flatnonzero((remaining > 0) & (passed >= remaining))
                behind = joint[here].cumsum(axis=1, dtype=float)[:, :-1] < remaining[here, None]
                medians[axis, here] = self._values[axis, run][behind.sum(axis=1)]
                remaining -= passed
        return medians

    def _in_order(self, weights: np.ndarray, labels: np.ndarray) -> np.ndarray:
        """The weights along each axis. Even ones serve any labels, and are kept."""
        if self._even is not None and self._even[0] is weights:
            return self._even[1]
        if weights.max() <= _EVEN * weights.min():
            self._even = weights, np.where(self._missing, 0, weights.take(self._order))
            return self._even[1]
        totals = np.bincount(labels, weights)
        shares = weights / np.where(totals > 0, totals, 1).take(labels)
        return np.where(self._missing, 0, shares.take(self._order))


def lower_median(values: np.ndarray, weights: np.ndarray) -> float:
    """``soft_medians`` for one cluster on one axis."""
    axes = SortedAxes(values[None])
    mass = weights.sum(keepdims=True)
    found = axes.soft_medians(lambda at: weights[None, at], mass, values[:1, None])
    return float(found[0, 0])


def plain_median(values: np.ndarray, otherwise: float) -> float:
    """With equal weights, selection takes the place of sorting. It reorders the values."""
    count = len(values) - np.count_nonzero(np.isnan(values))
    if count == 0:
        return otherwise
    values.partition(count // 2)
    upper = values[count // 2]
    return float(upper if count % 2 else (values[: count // 2].max() + upper) / 2)
