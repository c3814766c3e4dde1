"""Euclidean, squared Euclidean and Manhattan distance, each with its centroid rule."""

from typing import Any, Literal, get_args

import numpy as np

from .metric import JointAt, Metric, blocks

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

    Weiszfeld's step bounds each distance by a parabola, which is infinitely steep for a point
    under the centre, and sticks there. So the nearest point keeps its true cone, and only the
    others are bounded; the minimum of cone plus parabola has a closed form.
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
        moved = _step_from_anchor(total, pull, anchors[nearest], masses[nearest])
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
        return _step_from_anchor(total, np.bincount(labels, pulls, k), anchors, anchor_mass)


def _step_from_anchor(
    total: np.ndarray, pull: np.ndarray, anchors: np.ndarray, anchor_mass: np.ndarray
) -> np.ndarray:
    step = _divided(total, pull, anchors) - anchors
    force = pull * np.sqrt(np.einsum("ij,ij->i", step, step))
    held = np.divide(anchor_mass, force, out=np.ones_like(force), where=force > anchor_mass)
    return anchors + (1 - held)[:, None] * step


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
        axes = zip(points.T, centers.T, strict=True)
        return np.stack([soft_medians(*axis, mass, joint_at) for axis in axes], axis=1)

    def move_hard(
        self, points: np.ndarray, weights: np.ndarray, labels: np.ndarray, centers: np.ndarray
    ) -> np.ndarray:
        axes = zip(points.T, centers.T, strict=True)
        return np.stack([hard_medians(*axis, weights, labels) for axis in axes], axis=1)


def soft_medians(
    values: np.ndarray, previous: np.ndarray, mass: np.ndarray, joint_at: JointAt
) -> np.ndarray:
    """Each cluster's weighted median, by walking up the values until half its mass is behind."""
    order = np.argsort(values)
    medians, remaining = previous.astype(float), mass / 2
    for rows in blocks(len(order), len(mass)):
        joint = joint_at(order[rows])
        passed = joint.sum(axis=1, dtype=float)
        here = np.flatnonzero((remaining > 0) & (passed >= remaining))
        behind = joint[here].cumsum(axis=1, dtype=float)[:, :-1] < remaining[here, None]
        medians[here] = values[order[rows][behind.sum(axis=1)]]
        remaining = remaining - passed
    return medians


def hard_medians(
    values: np.ndarray, previous: np.ndarray, weights: np.ndarray, labels: np.ndarray
) -> np.ndarray:
    """Each label's weighted median; where the halves balance, midway between the two values."""
    order = np.argsort(values)
    order = order[np.argsort(labels[order].astype(np.uint16), kind="stable")]
    counts = np.bincount(labels, minlength=len(previous))
    used = counts > 0
    last = counts.cumsum()[used] - 1
    first = last - counts[used] + 1
    passed = weights[order].cumsum()
    before = passed[first] - weights[order[first]]
    half, slack = (before + passed[last]) / 2, (passed[last] - before) * 1e-10
    lower = np.clip(np.searchsorted(passed, half - slack), first, last)
    upper = np.clip(np.searchsorted(passed, half + slack), first, last)
    medians = previous.astype(float)
    medians[used] = (values[order[lower]] + values[order[upper]]) / 2
    return medians


def named_metric(name: str, centroid: str = "optimal") -> Metric:
    if name == "sqeuclidean":
        return SquaredEuclidean()
    if name == "euclidean":
        return Euclidean() if centroid == "optimal" else EuclideanWithMean()
    return Manhattan() if centroid == "optimal" else ManhattanWithMean()
