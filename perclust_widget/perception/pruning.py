"""Which clusters can matter to points that lie close together, by the triangle inequality."""

import numpy as np

from .metric import Metric

#: Points in a ball. The length of a run is a multiple of it.
_BALL = 32


def candidate_clusters(
    metric: Metric,
    pivots: np.ndarray,
    radii: np.ndarray | float,
    centers: np.ndarray,
    penalties: np.ndarray,
    slack: float,
) -> np.ndarray:
    """Clusters by balls: whether distortion plus penalty may be within ``slack`` of the least."""
    gaps = metric.distances(pivots, centers)
    if metric.power == 2:
        np.sqrt(gaps, out=gaps)
    least, most = (gaps - radii).clip(0, np.inf), gaps + radii
    for bound in least, most:
        if metric.power == 2:
            bound *= bound
        bound += penalties[:, None]
    return least <= most.min(axis=0) * (1 + 1e-6) + slack


def penalties_of(weights: np.ndarray, beta: float) -> np.ndarray:
    """What a low p(c) costs, as distortion: a point prefers the least distortion plus penalty."""
    return -np.log(np.maximum(weights, 1e-300)) / beta


class Pruning:
    """Runs of consecutive points, covered by small balls.

    A cluster that is ``nats`` behind the best in every ball of a run is left out of it.
    """

    def __init__(self, metric: Metric, points: np.ndarray, step: int, nats: float) -> None:
        self._metric, self._nats = metric, nats
        starts = np.arange(0, len(points), step)
        self._runs = [slice(start, min(start + step, len(points))) for start in starts.tolist()]
        if metric.power not in (1, 2):
            return
        self._first_balls = starts // _BALL
        starts = np.arange(0, len(points), _BALL)
        sizes = np.diff(np.r_[starts, len(points)])
        if metric.continuous:
            ends = [end.reduceat(points, starts).astype(float) for end in (np.minimum, np.maximum)]
            self._pivots = (ends[0] + ends[1]) / 2
        else:
            self._pivots = points[starts + sizes // 2].astype(float)
        gaps = metric.paired(points, self._pivots.T.repeat(sizes, axis=1).T)
        self._radii = np.maximum.reduceat(gaps, starts) ** (1 / metric.power)

    def runs(
        self, centers: np.ndarray, weights: np.ndarray, beta: float
    ) -> list[tuple[slice, np.ndarray]]:
        """Each run, with the clusters that can matter to any of its points."""
        if self._metric.power not in (1, 2):
            return [(rows, np.arange(len(centers))) for rows in self._runs]
        penalties = penalties_of(weights, beta)
        near = candidate_clusters(
            self._metric, self._pivots, self._radii, centers, penalties, self._nats / beta
        )
        near = np.logical_or.reduceat(near, self._first_balls, axis=1)
        return [(rows, run.nonzero()[0]) for rows, run in zip(self._runs, near.T, strict=True)]


def compact_order(points: np.ndarray) -> np.ndarray:
    """An order in which each run of 32, 64, 128, … points is a box of a balanced k-d tree."""
    size = _BALL << ((len(points) - 1) // _BALL).bit_length()
    order = np.arange(len(points))
    while size > _BALL:
        whole = len(order) - len(order) % size
        for boxes in order[:whole].reshape(-1, size), order[None, whole:]:
            if len(boxes) and boxes.shape[1] > size // 2:
                values = points.T.take(boxes, axis=1)
                widest = values[np.ptp(values, axis=2).argmax(axis=0), np.arange(len(boxes))]
                boxes[:] = np.take_along_axis(boxes, widest.argpartition(size // 2, axis=1), axis=1)
        size //= 2
    return order
