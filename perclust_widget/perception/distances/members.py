"""Who belongs to each cluster, and by how much: one form for soft and hard memberships."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

#: Up to this many pairs of a point and a cluster are all read; beyond it, faint ones are sampled.
_MAX_PAIRS = 64_000
_GOLDEN = (5**0.5 - 1) / 2


@dataclass(frozen=True, eq=False)
class Members:
    """Weighted points, one cluster after another. ``values`` is axes by members.

    Every cluster has at least one member. Centres are axes by clusters.
    """

    values: np.ndarray
    weights: np.ndarray
    counts: np.ndarray

    @cached_property
    def starts(self) -> np.ndarray:
        return self.counts.cumsum() - self.counts

    @cached_property
    def labels(self) -> np.ndarray:
        return self.spread(np.arange(len(self.counts)))

    def spread(self, each: np.ndarray) -> np.ndarray:
        """A value for each cluster, repeated for its members."""
        return each.repeat(self.counts, axis=-1)

    def sums(self, values: np.ndarray) -> np.ndarray:
        return np.add.reduceat(values, self.starts, axis=-1)

    def means(self, values: np.ndarray) -> np.ndarray:
        return self.sums(self.weights * values) / self.sums(self.weights)

    def least(self, values: np.ndarray) -> np.ndarray:
        """The position of each cluster's first member of least value."""
        found = np.flatnonzero(values == self.spread(np.minimum.reduceat(values, self.starts)))
        return found[np.searchsorted(found, self.starts)]

    def bounds(self) -> tuple[np.ndarray, np.ndarray]:
        """Each cluster's least and greatest value on each axis."""
        low, high = (f.reduceat(self.values, self.starts, axis=1) for f in (np.minimum, np.maximum))
        return low, high

    def histograms(self, bins: np.ndarray, size: int) -> np.ndarray:
        """Weight in each bin, clusters by bins."""
        k = len(self.counts)
        return np.bincount(self.labels * size + bins, self.weights, k * size).reshape(k, size)

    def on(self, axes: slice) -> "Members":
        return replace(self, values=self.values[axes])

    def of(self, clusters: np.ndarray) -> "Members":
        """The members of the clusters in a mask."""
        kept = self.spread(clusters)
        return Members(self.values[:, kept], self.weights[kept], self.counts[clusters])


def joined(parts: list[Members]) -> Members:
    """The clusters of all parts, so that one step serves them all."""
    return Members(
        np.hstack([part.values for part in parts]),
        np.hstack([part.weights for part in parts]),
        np.hstack([part.counts for part in parts]),
    )


def grouped(
    values: np.ndarray, weights: np.ndarray, labels: np.ndarray, k: int
) -> tuple[Members, np.ndarray]:
    """Members from labelled values, and a mask of the clusters that have any."""
    order = np.argsort(labels.astype(np.uint16), kind="stable")
    counts = np.bincount(labels, minlength=k)
    ordered = values.take(order, axis=1).astype(float, copy=False)
    return Members(ordered, weights[order].astype(float), counts[counts > 0]), counts > 0


def notable_pairs(joint: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """The clusters, points and weights of the entries of a block of p(x, c) that matter.

    In a large problem, an entry below a threshold is kept in proportion to its size and then
    counts as the threshold, so sums stay unbiased and their cost follows the points alone.
    """
    mass = joint.sum(axis=0)
    if joint.size <= _MAX_PAIRS * mass.sum():
        threshold, bar = np.zeros_like(mass), mass * 1e-12
    else:
        threshold = np.minimum(mass / 2, 1 / _MAX_PAIRS)
        bar = threshold * ((np.arange(1, len(mass) + 1) * _GOLDEN) % 1).astype(joint.dtype)
    kept = np.flatnonzero(joint > bar)
    clusters, points = np.divmod(kept, len(mass))
    return clusters, points, np.maximum(joint.take(kept), threshold[points])
