"""What a channel measures with."""

from abc import ABC, abstractmethod

import numpy as np

from .members import Members


class ChannelDistance(ABC):
    """A distance on a channel's own axes, and its centre rule. Axes come first in every array."""

    #: Whether the triangle inequality holds.
    is_metric = True
    #: Whether the one axis holds category codes.
    discrete = False
    #: Whether float32 is precise enough.
    single_precision = True

    @abstractmethod
    def between(self, a: np.ndarray, b: np.ndarray) -> np.ndarray:
        """A new array of distances from marks ``a`` to centres ``b``, which broadcast."""

    @abstractmethod
    def centers(self, members: Members, previous: np.ndarray, power: float) -> np.ndarray:
        """Centres at which the sum of weight × distance ** power is no greater than before."""

    def matrix(self, points: np.ndarray, centers: np.ndarray) -> np.ndarray:
        """Distances, clusters by points."""
        return self.between(points[:, None, :], centers[:, :, None])

    def means(self, members: Members, previous: np.ndarray) -> np.ndarray:
        """The mean, or what stands for it on this channel."""
        return members.means(members.values)

    def cheapest(self, members: Members, candidates: list[np.ndarray], power: float) -> np.ndarray:
        """For each cluster, the first of the candidate centres that cost least."""
        costs = [
            members.sums(members.weights * self.between(members.values, members.spread(c)) ** power)
            for c in candidates
        ]
        return pick(candidates, costs)


def pick(candidates: list[np.ndarray], costs: list[np.ndarray]) -> np.ndarray:
    best = np.argmin(costs, axis=0)
    return np.array(candidates)[best, :, np.arange(len(best))].T
