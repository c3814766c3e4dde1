"""Which clusters can matter to a run of nearby points, by the triangle inequality."""

import numpy as np

from ..perception.metric import Metric


class Reach:
    """Runs of consecutive points, each inside a ball around one of them."""

    def __init__(self, metric: Metric, points: np.ndarray, step: int) -> None:
        self._metric = metric
        starts = np.arange(0, len(points), step)
        self.runs = [slice(start, min(start + step, len(points))) for start in starts.tolist()]
        if metric.power is None:
            return
        sizes = np.diff(np.r_[starts, len(points)])
        if metric.continuous:
            self._pivots = (
                np.minimum.reduceat(points, starts) + np.maximum.reduceat(points, starts)
            ) / 2
        else:
            self._pivots = points[starts + sizes // 2]
        gaps = metric.paired(points, self._pivots.repeat(sizes, axis=0))
        self._radii = np.maximum.reduceat(gaps, starts) ** (1 / metric.power)

    def clusters(
        self, centres: np.ndarray, weights: np.ndarray, beta: float, nats: float
    ) -> list[np.ndarray]:
        """For each run, the clusters that come within ``nats`` of the best at any of its points."""
        power = self._metric.power
        if power is None:
            return [np.arange(len(centres))] * len(self.runs)
        gaps = self._metric.distances(self._pivots, centres.astype(self._pivots.dtype))
        gaps = gaps.astype(float) ** (1 / power)
        penalty = -np.log(np.maximum(weights, 1e-300))[:, None] / beta
        least = np.maximum(gaps - self._radii, 0) ** power + penalty
        most = (gaps + self._radii) ** power + penalty
        near = least <= most.min(axis=0) * (1 + 1e-6) + nats / beta
        return [np.flatnonzero(run) for run in near.T]
