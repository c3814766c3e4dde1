"""The rows that a summary stands for worst.

A row's error is its distortion from its most probable centre. A tiny cluster far from all others
stands for nothing but a few stray rows, so those are measured to the other centres.
"""

from dataclasses import dataclass

import numpy as np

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


@dataclass(frozen=True, eq=False)
class Outliers:
    """``errors`` has one for each point. Those above ``fence`` are outliers.

    ``standing`` is the mask of the remaining clusters that errors are measured to.
    """

    errors: np.ndarray
    fence: float
    standing: np.ndarray

    @property
    def count(self) -> int:
        return int(np.count_nonzero(self.errors > self.fence))

    def worst(self, n: int | None = None) -> np.ndarray:
        """The positions of the outliers, or of the worst ``n`` points, worst first."""
        n = self.count if n is None else min(n, len(self.errors))
        if n == 0:
            return np.empty(0, np.intp)
        some = np.flatnonzero(self.errors >= np.partition(self.errors, -n)[-n])
        return some[np.argsort(-self.errors[some], kind="stable")[:n]]


def find_outliers(
    result: ClusterResult, points: np.ndarray, mass: np.ndarray | None = None
) -> Outliers:
    """Among rows; or among cells, each of which stands for its ``mass`` of rows."""
    standing = np.ones(len(result.centers), bool)
    is_fitted = points is result.points
    places = np.searchsorted(result.numbers, result.labels if is_fitted else result.label(points))
    errors = result.space.metric.to_own(points, result.centers, places)
    fence = _fence(errors, mass, result.space.metric.power or 1)
    tiny = result.weights < min(_TINY_SHARE, _TINY_OF_AVERAGE / len(result.weights))
    if tiny.any():
        gaps = result.space.metric.distances(result.centers[tiny], result.centers[~tiny])
        standing[tiny] = gaps.min(axis=0) <= _FAR_FENCES * fence
    strays = np.flatnonzero(~standing[places])
    if len(strays):
        centers = result.centers[standing]
        penalties = penalties_of(result.weights[standing], result.beta)
        others = best_clusters(result.space.metric, points[strays], centers, penalties)
        errors[strays] = result.space.metric.to_own(points[strays], centers, others)
    return Outliers(errors, fence, standing)


def _fence(errors: np.ndarray, mass: np.ndarray | None, power: float) -> float:
    quartiles = np.array([0.25, 0.75])
    if mass is None:
        low, high = np.quantile(errors, quartiles)
    else:
        order = np.argsort(errors)
        low, high = errors[order[rows_at(mass[order], quartiles)]]
    return max(float(high + _FENCE_IQRS * (high - low)), _LEAST_DISTANCE**power)
