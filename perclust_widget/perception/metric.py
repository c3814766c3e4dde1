"""The contract between a distortion and the loops that minimise it."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator
from typing import Any

import numpy as np

# Gives p(x, c) again, clusters by points, for a slice or an array of positions.
JointAt = Callable[[slice | np.ndarray], np.ndarray]

_BLOCK_SIZE = 65_536
#: Among so few clusters, NumPy's argmin spends most of its time between points.
_FEW_CLUSTERS = 32


def blocks(n_points: int, n_clusters: int, size: int = _BLOCK_SIZE) -> Iterator[slice]:
    """Runs of points whose distances to every centre fit in the processor's cache."""
    step = max(size // n_clusters, 64)
    for start in range(0, n_points, step):
        yield slice(start, min(start + step, n_points))


def least_of(costs: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Of costs, clusters by points: each point's first cluster of least cost, and that cost."""
    least = costs.min(axis=0)
    count = len(costs)
    if count > _FEW_CLUSTERS:
        return costs.argmin(axis=0), least
    countdown = np.arange(count, 0, -1, dtype=np.uint8)[:, None]
    return (count - ((costs == least) * countdown).max(axis=0)).astype(np.intp), least


class Metric(ABC):
    """A distortion on arrays: its distance and its centroid rule.

    Points and centres are rows. Matrices are clusters by points, so that sums over the clusters
    run along contiguous memory. A centroid rule need not reach its minimum in one step, but it
    must never raise the distortion.
    """

    #: Whether any point of the space can be a centre, so that a fit may extrapolate their steps.
    continuous: bool = False
    #: Whether the centroid rule never raises the distortion.
    descends: bool = True
    #: Whether float32 is precise enough for points on a unit screen.
    single_precision: bool = False
    #: Whether summaries are arrays with a row a cluster, zero for one that holds none of the block,
    #: so that a pass may skip the clusters that are out of reach.
    sparse_summaries: bool = False
    #: The columns that hold category codes, which cells must never average.
    discrete: tuple[int, ...] = ()
    #: The distortion is a true distance to this power, or None if the triangle inequality fails.
    power: float | None = None

    @abstractmethod
    def distances(self, points: np.ndarray, centers: np.ndarray) -> np.ndarray:
        """A new array of distortions, clusters by points."""

    @abstractmethod
    def paired(self, points: np.ndarray, centers: np.ndarray) -> np.ndarray:
        """The distortion from each point to the centre in the same row."""

    def summarize(self, points: np.ndarray, joint: np.ndarray, distances: np.ndarray) -> Any:
        """What the centroid rule needs of one block of points. It may overwrite both matrices."""
        return None

    @abstractmethod
    def move(
        self,
        points: np.ndarray,
        centers: np.ndarray,
        mass: np.ndarray,
        summaries: list[Any],
        joint_at: JointAt,
    ) -> np.ndarray:
        """Better centres under soft memberships, from p(c) and the summaries of all blocks."""

    @abstractmethod
    def move_hard(
        self, points: np.ndarray, weights: np.ndarray, labels: np.ndarray, centers: np.ndarray
    ) -> np.ndarray:
        """Better centres under hard labels. A centre with no points stays where it is."""

    def nearest(self, points: np.ndarray, centers: np.ndarray) -> np.ndarray:
        """The number of each point's nearest centre."""
        labels = np.empty(points.shape[0], np.intp)
        for rows in blocks(len(labels), len(centers)):
            labels[rows] = self.distances(points[rows], centers).argmin(axis=0)
        return labels

    def assign(self, points: np.ndarray, centers: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """The number of each point's nearest centre, and its distortion from it."""
        labels = self.nearest(points, centers)
        return labels, self.to_own(points, centers, labels)

    def to_own(self, points: np.ndarray, centers: np.ndarray, labels: np.ndarray) -> np.ndarray:
        """Each point's distortion from the centre of its label. Runs of them stay in the cache."""
        errors = np.empty(len(points))
        for rows in blocks(*points.shape):
            errors[rows] = self.paired(points[rows], centers.T.take(labels[rows], axis=1).T)
        return errors


def assign_in_blocks(
    n_points: int, n_clusters: int, distances: Callable[[slice], np.ndarray]
) -> tuple[np.ndarray, np.ndarray]:
    """``Metric.assign`` in one pass, where the matrix of distances is as exact as ``paired``."""
    labels = np.empty(n_points, np.intp)
    errors = np.empty(n_points)
    for rows in blocks(n_points, n_clusters):
        labels[rows], errors[rows] = least_of(distances(rows))
    return labels, errors
