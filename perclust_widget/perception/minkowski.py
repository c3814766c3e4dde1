"""Euclidean, squared Euclidean and Manhattan distance, each with its centroid rule."""

from typing import Any, Literal, get_args

import numpy as np

from .medians import SortedAxes
from .metric import JointAt, Metric, blocks
from .weiszfeld import weiszfeld_step

MetricName = Literal["euclidean", "sqeuclidean", "manhattan"]
METRIC_NAMES = get_args(MetricName)
CentroidRule = Literal["optimal", "mean"]
CENTROID_RULES = get_args(CentroidRule)

_FEW_AXES = 3


def _sum_over_axes(points: np.ndarray, centers: np.ndarray, term: np.ufunc) -> np.ndarray:
    if points.shape[1] > _FEW_AXES:
        from scipy.spatial.distance import cdist

        return cdist(centers, points, "sqeuclidean" if term is np.square else "cityblock")
    total = centers[:, :1] - np.ascontiguousarray(points[:, 0])
    term(total, out=total)
    for axis in range(1, points.shape[1]):
        gaps = centers[:, axis, None] - np.ascontiguousarray(points[:, axis])
        total += term(gaps, out=gaps)
    return total


def _label_sums(points: np.ndarray, weights: np.ndarray, labels: np.ndarray, k: int) -> np.ndarray:
    return np.stack([np.bincount(labels, weights * axis, k) for axis in points.T], axis=1)


def _divided(sums: np.ndarray, mass: np.ndarray, otherwise: np.ndarray) -> np.ndarray:
    return np.divide(sums, mass[:, None], out=otherwise.astype(float), where=mass[:, None] > 0)


class SquaredEuclidean(Metric):
    """Squared distance, whose centre is the mean."""

    continuous = single_precision = sparse_summaries = True
    power = 2

    def distances(self, points: np.ndarray, centers: np.ndarray) -> np.ndarray:
        return _sum_over_axes(points, centers, np.square)

    def paired(self, points: np.ndarray, centers: np.ndarray) -> np.ndarray:
        gaps = points - centers
        return np.einsum("ij,ij->i", gaps, gaps)

    def summarize(self, points: np.ndarray, joint: np.ndarray, distances: np.ndarray) -> Any:
        return joint @ points

    def move(
        self,
        points: np.ndarray,
        centers: np.ndarray,
        mass: np.ndarray,
        summaries: list[Any],
        joint_at: JointAt,
    ) -> np.ndarray:
        return _divided(np.sum(summaries, axis=0, dtype=float), mass, centers)

    def move_hard(
        self, points: np.ndarray, weights: np.ndarray, labels: np.ndarray, centers: np.ndarray
    ) -> np.ndarray:
        k = len(centers)
        sums = _label_sums(points, weights, labels, k)
        return _divided(sums, np.bincount(labels, weights, k), centers)

    def nearest(self, points: np.ndarray, centers: np.ndarray) -> np.ndarray:
        # One matrix product ranks the centres. Its rounding grows with the distance from the
        # origin, so that goes in the middle of the centres, wherever an outlier may lie.
        k, n_axes = centers.shape
        origin = np.sort(centers, axis=0)[k // 2]
        shifted = centers - origin
        ranking = np.vstack([-2 * shifted.T, np.einsum("ij,ij->i", shifted, shifted)])
        labels = np.empty(len(points), np.intp)
        for rows in blocks(len(points), k, 32_768):
            block = np.ones((n_axes + 1, rows.stop - rows.start))
            np.subtract(points[rows].T, origin[:, None], out=block[:-1])
            (block.T @ ranking).argmin(axis=1, out=labels[rows])
        return labels


class EuclideanWithMean(SquaredEuclidean):
    """Plain distance with the mean as its centre: the paper's recipe, which may not descend."""

    descends = False
    power = 1

    def distances(self, points: np.ndarray, centers: np.ndarray) -> np.ndarray:
        squares = super().distances(points, centers)
        return np.sqrt(squares, out=squares)

    def paired(self, points: np.ndarray, centers: np.ndarray) -> np.ndarray:
        return np.sqrt(super().paired(points, centers))


class Euclidean(EuclideanWithMean):
    """Plain distance, whose centre is the geometric median.

    Its sums for Weiszfeld's step are matrix products, which need no sorting by cluster.
    """

    descends = True

    def summarize(self, points: np.ndarray, joint: np.ndarray, distances: np.ndarray) -> Any:
        nearest = np.arange(len(joint)), distances.argmin(axis=1)
        gap, anchor_mass = distances[nearest], joint[nearest]
        if gap.min() < 1e-30:
            np.maximum(distances, 1e-30, out=distances)
        closeness = 1 / np.maximum(gap, 1e-30)
        joint[nearest] = 0
        joint /= distances
        return joint @ points, joint.sum(axis=1), points[nearest[1]], anchor_mass, closeness

    def move(
        self,
        points: np.ndarray,
        centers: np.ndarray,
        mass: np.ndarray,
        summaries: list[Any],
        joint_at: JointAt,
    ) -> np.ndarray:
        sums, pulls, anchors, masses, closeness = (
            np.array(part, dtype=float) for part in zip(*summaries, strict=True)
        )
        nearest = closeness.argmax(axis=0), np.arange(len(centers))
        # The other blocks' nearest points are ordinary points after all.
        returned = masses * closeness
        returned[nearest] = 0
        total = sums.sum(axis=0) + np.einsum("bk,bkd->kd", returned, anchors)
        pull = pulls.sum(axis=0) + returned.sum(axis=0)
        moved = weiszfeld_step(total, pull, anchors[nearest], masses[nearest])
        return np.where(mass[:, None] > 0, moved, centers)

    def move_hard(
        self, points: np.ndarray, weights: np.ndarray, labels: np.ndarray, centers: np.ndarray
    ) -> np.ndarray:
        k = len(centers)
        gaps = self.paired(points, centers.take(labels, axis=0))
        least = np.full(k, np.inf)
        np.minimum.at(least, labels, gaps)
        nearest = np.flatnonzero(gaps == least[labels])
        clusters, first = np.unique(labels[nearest], return_index=True)
        nearest = nearest[first]
        anchors, anchor_mass = centers.copy(), np.zeros(k)
        anchors[clusters], anchor_mass[clusters] = points[nearest], weights[nearest]
        pulls = weights / np.maximum(gaps, 1e-100)
        pulls[nearest] = 0
        total = _label_sums(points, pulls, labels, k)
        return weiszfeld_step(total, np.bincount(labels, pulls, k), anchors, anchor_mass)


class ManhattanWithMean(SquaredEuclidean):
    """Manhattan distance with the mean as its centre, which may not descend."""

    descends = False
    power = 1
    nearest = Metric.nearest

    def distances(self, points: np.ndarray, centers: np.ndarray) -> np.ndarray:
        return _sum_over_axes(points, centers, np.abs)

    def paired(self, points: np.ndarray, centers: np.ndarray) -> np.ndarray:
        return np.abs(points - centers).sum(axis=1)


class Manhattan(ManhattanWithMean):
    """Manhattan distance, whose centre is the weighted median on each axis."""

    descends = True
    continuous = False  # medians jump between data values, so their steps predict nothing
    summarize = Metric.summarize

    def move(
        self,
        points: np.ndarray,
        centers: np.ndarray,
        mass: np.ndarray,
        summaries: list[Any],
        joint_at: JointAt,
    ) -> np.ndarray:
        return SortedAxes(points.T).soft_medians(joint_at, mass, centers.T).T.copy()

    def move_hard(
        self, points: np.ndarray, weights: np.ndarray, labels: np.ndarray, centers: np.ndarray
    ) -> np.ndarray:
        return SortedAxes(points.T).hard_medians(weights, labels, centers.T).T.copy()


def named_metric(name: str, centroid: str = "optimal") -> Metric:
    if name == "sqeuclidean":
        return SquaredEuclidean()
    if name == "euclidean":
        return Euclidean() if centroid == "optimal" else EuclideanWithMean()
    return Manhattan() if centroid == "optimal" else ManhattanWithMean()
