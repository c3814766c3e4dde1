"""The outcome of a soft or hard fit: all that a view or a query needs to know of it."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ...data.row_mask import spread
from ...perception.metric import blocks
from ...perception.pruning import Pruning, penalties_of
from ...perception.space import Space
from .alternation import Mixture, memberships
from .labeling import best_clusters

#: A membership this many nats below the largest rounds to nothing in 8 bits.
_UNSEEN_NATS = 7.0


def mergers(place: np.ndarray, n_clusters: int) -> np.ndarray:
    """For each cluster number, the lowest number that it has merged with.

    ``place`` says which remaining cluster each starting one became. Numbers beyond it join 0.
    """
    place = np.r_[place, np.zeros(n_clusters - len(place), int)]
    return np.unique(place, return_index=True)[1][place]


@dataclass(frozen=True, eq=False)
class ClusterResult:
    """Clusters on the unit screen. Arrays have an entry per remaining cluster, by number.

    ``merged_into`` has one per cluster number: the cluster that stands for it. ``points`` are the
    fitted rows, or None if an engine holds them. ``fitted_rows`` is their mask in the table, or
    None if they are all of it.
    """

    space: Space
    centers: np.ndarray
    weights: np.ndarray
    merged_into: np.ndarray
    beta: float  # infinite for a hard fit
    rate: float  # in bits
    distortion: float
    history: np.ndarray
    converged: bool
    points: np.ndarray | None
    fitted_rows: np.ndarray | None = None

    @property
    def hard(self) -> bool:
        return math.isinf(self.beta)

    @property
    def n_clusters(self) -> int:
        """The number of clusters, counting those that have merged."""
        return len(self.merged_into)

    @property
    def objective(self) -> float:
        if self.hard:
            return self.distortion
        return self.rate * math.log(2) + self.beta * self.distortion

    @cached_property
    def numbers(self) -> np.ndarray:
        """The numbers of the remaining clusters."""
        return np.unique(self.merged_into)

    @property
    def centers_by_number(self) -> np.ndarray:
        """A centre for every number; a merged cluster has that of the one it joined."""
        return self.centers[np.searchsorted(self.numbers, self.merged_into)]

    @property
    def weights_by_number(self) -> np.ndarray:
        """p(c) for every number; 0 for a merged cluster."""
        weights = np.zeros(self.n_clusters)
        weights[self.numbers] = self.weights
        return weights

    @cached_property
    def labels(self) -> np.ndarray:
        """The most probable cluster of each of ``points``."""
        assert self.points is not None
        return self.label(self.points)

    def label(self, points: np.ndarray) -> np.ndarray:
        """The number of each point's most probable cluster."""
        penalties = penalties_of(self.weights, self.beta)
        places = best_clusters(self.space.metric, points, self.centers, penalties)
        return places if len(self.numbers) == self.n_clusters else self.numbers[places]

    def memberships(self, points: np.ndarray, among: np.ndarray | None = None) -> np.ndarray:
        """p(c|x) of a block of points: the remaining clusters, or some of them, by points."""
        chosen = slice(None) if among is None else among
        centers = self.centers[chosen]
        if self.hard:
            nearest = self.space.metric.nearest(points, centers)
            return (nearest == np.arange(len(centers))[:, None]).astype(points.dtype)
        mixture = Mixture(centers, self.weights[chosen])
        return memberships(self.space.metric, points, mixture, self.beta)

    def sparse_memberships(
        self, points: np.ndarray, step: int
    ) -> Iterator[tuple[slice, np.ndarray, np.ndarray]]:
        """For each run of ``step`` points: its candidate clusters, and p(c|x) for those alone.

        The closer together the points of a run lie, the fewer candidates it has.
        """
        pruning = Pruning(self.space.metric, points, step, _UNSEEN_NATS)
        for rows, among in pruning.runs(self.centers, self.weights, self.beta):
            yield rows, self.numbers[among], self.memberships(points[rows], among)

    def membership(self, clusters: Sequence[int]) -> np.ndarray:
        """p(any of these clusters | row) for every row of the table; 0 if it was not fitted."""
        assert self.points is not None
        if self.hard:
            return spread(np.isin(self.labels, clusters).astype(float), self.fitted_rows)
        chosen = np.isin(self.numbers, clusters)
        values = np.zeros(len(self.points))
        for rows in blocks(len(values), len(chosen)):
            values[rows] = self.memberships(self.points[rows])[chosen].sum(axis=0)
        return spread(np.minimum(values, 1, out=values), self.fitted_rows)
