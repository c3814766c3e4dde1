"""The rows that a summary stands for worst.

A row's error is its distortion from its most probable centre. A tiny cluster far from all others
stands for nothing but a few stray rows, so those are measured to the other centres.
"""

from functools import cached_property

import numpy as np

from ...perception.neighborhoods import Neighborhoods
from ...perception.pruning import penalties_of
from ..sampling import rows_at
from .labeling import best_clusters
from .result import ClusterResult

#: Tukey's outer fence: the upper quartile of the errors, plus this many interquartile ranges.
_FENCE_IQRS = 3
#: A row within this share of the screen from its centre is no outlier, however tight the rest are.
_LEAST_DISTANCE = 0.01
#: A cluster is tiny if it has less than this share of the rows, and of an average cluster's rows.
_TINY_SHARE = 0.02
_TINY_OF_AVERAGE = 0.25
#: It is far if every centre that is not tiny is more than this many fences away.
_FAR_FENCES = 2
#: With more rows than the first number, a scatterplot takes the quartiles of so many random ones.
MANY_ROWS = 100_000
_QUARTILE_ROWS = 16_384


class Outliers:
    """Among rows; or among cells, each of which stands for its ``mass`` of rows.

    Points with an error above ``fence`` are outliers. ``standing`` is the mask of the remaining
    clusters that errors are measured to.
    """

    def __init__(
        self, result: ClusterResult, points: np.ndarray, mass: np.ndarray | None = None
    ) -> None:
        self._result = result
        self._metric = result.space.metric
        self._points = points
        is_fitted = points is result.points
        labels = result.labels if is_fitted else result.label(points)
        places = np.searchsorted(result.numbers, labels)
        self._errors = self._metric.to_own(points, result.centers, places)
        self._set_fence(self._errors, mass)
        strays = np.flatnonzero(~self.standing[places])
        if len(strays):
            self._errors[strays] = self._measure(points[strays])

    @property
    def errors(self) -> np.ndarray:
        """One for each point."""
        return self._errors

    @property
    def count(self) -> int:
        return len(self._beyond[0])

    def worst(self, n: int | None = None) -> np.ndarray:
        """The positions of the outliers, or of the worst ``n`` points, worst first."""
        positions, errors = self._beyond
        if n is not None and n > self.count:
            errors = self.errors
            positions = np.arange(len(errors))
        n = len(errors) if n is None else min(n, len(errors))
        if n == 0:
            return np.empty(0, np.intp)
        some = np.flatnonzero(errors >= np.partition(errors, -n)[-n])
        return positions[some[np.argsort(-errors[some], kind="stable")[:n]]]

    @cached_property
    def _beyond(self) -> tuple[np.ndarray, np.ndarray]:
        """The outliers' positions, in order, and their errors."""
        positions = np.flatnonzero(self.errors > self.fence)
        return positions, self.errors[positions]

    def _set_fence(self, errors: np.ndarray, mass: np.ndarray | None) -> None:
        centers = self._result.centers
        weights = self._result.weights
        self.fence = _fence(errors, mass, self._metric.power or 1)
        self.standing = np.ones(len(centers), bool)
        tiny = weights < min(_TINY_SHARE, _TINY_OF_AVERAGE / len(weights))
        if tiny.any():
            gaps = self._metric.distances(centers[tiny], centers[~tiny])
            self.standing[tiny] = gaps.min(axis=0) <= _FAR_FENCES * self.fence
        self._centers = centers[self.standing]
        self._penalties = penalties_of(weights[self.standing], self._result.beta)

    def _measure(self, points: np.ndarray) -> np.ndarray:
        """The distortion from the most probable of the standing clusters."""
        places = best_clusters(self._metric, points, self._centers, self._penalties)
        return self._metric.to_own(points, self._centers, places)


class ScreenedOutliers(Outliers):
    """Among very many rows, of which only those that may pass the fence are measured."""

    def __init__(self, result: ClusterResult, near: Neighborhoods) -> None:
        self._result = result
        self._metric = result.space.metric
        self._points = near.points
        self._near = near
        rng = np.random.default_rng(0)
        drawn = rng.integers(len(near.points), size=_QUARTILE_ROWS, dtype=np.intp)
        sample = near.points.T.take(drawn, axis=1).T
        places = np.searchsorted(result.numbers, result.label(sample))
        self._set_fence(self._metric.to_own(sample, result.centers, places), None)

    @property
    def errors(self) -> np.ndarray:
        return self._measure(self._points)

    @cached_property
    def _beyond(self) -> tuple[np.ndarray, np.ndarray]:
        # A row's best cluster costs no more than its neighbour's does, which bounds its error.
        of_neighbors = best_clusters(
            self._metric, self._near.pivots, self._centers, self._penalties
        )
        guesses = of_neighbors.take(self._near.of_points)
        bounds = self._metric.to_own(self._points, self._centers, guesses)
        bounds += (self._penalties - self._penalties.min()).take(guesses)
        suspects = np.flatnonzero(bounds > self.fence)
        errors = self._measure(self._points.T.take(suspects, axis=1).T)
        is_beyond = errors > self.fence
        return suspects[is_beyond], errors[is_beyond]


def _fence(errors: np.ndarray, mass: np.ndarray | None, power: float) -> float:
    quartiles = np.array([0.25, 0.75])
    if mass is None:
        low, high = np.quantile(errors, quartiles)
    else:
        order = np.argsort(errors)
        low, high = errors[order[rows_at(mass[order], quartiles)]]
    return max(float(high + _FENCE_IQRS * (high - low)), _LEAST_DISTANCE**power)
