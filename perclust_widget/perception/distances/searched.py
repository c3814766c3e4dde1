"""Distances whose centre has no formula, and is searched for."""

from collections.abc import Callable

import numpy as np

from .base import ChannelDistance
from .members import Members
from .straight import medians, squared_gaps

Distance = Callable[[np.ndarray, np.ndarray], np.ndarray]

#: A search is thorough while it stays within about this many distances.
_BUDGET = 40_000
_STEPS = 4.0 ** -np.arange(1, 9)


class Searched(ChannelDistance):
    """Any distance. Centres stay within the range of their members on each axis."""

    is_metric = single_precision = False

    def __init__(self, distance: Distance) -> None:
        self._distance = distance

    def between(self, a: np.ndarray, b: np.ndarray) -> np.ndarray:
        return self._distance(a, b)

    def centers(self, members: Members, previous: np.ndarray, power: float) -> np.ndarray:
        """Try the members' own places, then steps of many lengths along each axis."""
        values = members.values
        low, high = members.bounds()
        allowance = _BUDGET // len(members.weights)
        count = min(max(allowance, 2), int(members.counts.max()), 64)
        ranks = (np.arange(count)[:, None] + 0.5) / count * members.counts
        own = values[:, members.starts + ranks.astype(np.intp)].transpose(1, 0, 2)
        starts = np.concatenate([[previous, members.means(values), medians(members)], own])
        best = self._best_of(members, starts, power)
        lengths = np.r_[_STEPS, -_STEPS] if allowance > 2 else np.r_[_STEPS[1:4], -_STEPS[1:4]]
        for _ in range(2 if allowance > 100 else 1):
            for axis in range(len(best)):
                trials = np.repeat([best], len(lengths) + 1, axis=0)
                moved = best[axis] + lengths[:, None] * (high - low)[axis]
                trials[1:, axis] = moved.clip(low[axis], high[axis])
                best = self._best_of(members, trials, power)
        return best

    def _best_of(self, members: Members, trials: np.ndarray, power: float) -> np.ndarray:
        """``trials`` is candidates by axes by clusters."""
        batch = max(_BUDGET // len(members.weights), 1)
        costs = []
        for first in range(0, len(trials), batch):
            centers = members.spread(trials[first : first + batch].transpose(1, 0, 2))
            gaps = self.between(members.values[:, None, :], centers)
            costs.append(members.sums(members.weights * gaps**power))
        best = np.concatenate(costs).argmin(axis=0)
        return trials[best, :, np.arange(len(best))].T


def _absolute_gaps(a: np.ndarray, b: np.ndarray) -> np.ndarray:
    return np.abs(a - b).sum(axis=0)


class CityBlock(Searched):
    """Manhattan distance, whose centre is the median on each axis unless a power couples them."""

    is_metric = single_precision = True

    def __init__(self) -> None:
        super().__init__(_absolute_gaps)

    def centers(self, members: Members, previous: np.ndarray, power: float) -> np.ndarray:
        return medians(members) if power == 1 else super().centers(members, previous, power)


class Squared(Searched):
    """Squared distance, whose centre is the mean unless it is raised to a power."""

    def __init__(self) -> None:
        super().__init__(squared_gaps)

    def centers(self, members: Members, previous: np.ndarray, power: float) -> np.ndarray:
        if power == 1:
            return self.means(members, previous)
        return super().centers(members, previous, power)


class Ruled(Searched):
    """Any distance, with a function that proposes one cluster's centre."""

    def __init__(self, distance: Distance, rule: Distance) -> None:
        super().__init__(distance)
        self._rule = rule

    def centers(self, members: Members, previous: np.ndarray, power: float) -> np.ndarray:
        cuts = members.starts[1:]
        each = zip(
            np.split(members.values, cuts, axis=1), np.split(members.weights, cuts), strict=True
        )
        proposed = np.array([self._rule(values, weights) for values, weights in each]).T
        return self.cheapest(members, [proposed, previous], power)
