"""Distances that are read from a table."""

import numpy as np

from .base import ChannelDistance
from .members import Members


class Kernel(ChannelDistance):
    """Distances between categories, marks by centres. The centre is the best category."""

    discrete = True

    def __init__(self, table: np.ndarray, is_metric: bool | None = None) -> None:
        self.table = table
        self.is_metric = _is_metric(table) if is_metric is None else is_metric

    def places(self, values: np.ndarray) -> np.ndarray:
        """Positions in the table."""
        return np.rint(values[0]).astype(np.intp)

    def between(self, a: np.ndarray, b: np.ndarray) -> np.ndarray:
        return self.table[self.places(a), self.places(b)].astype(a.dtype, copy=False)

    def matrix(self, points: np.ndarray, centers: np.ndarray) -> np.ndarray:
        rows = self.table.T[self.places(centers)].astype(points.dtype, copy=False)
        return rows.take(self.places(points), axis=1)

    def centers(self, members: Members, previous: np.ndarray, power: float) -> np.ndarray:
        weights = members.histograms(self.places(members.values), len(self.table))
        costs = weights @ (self.table if power == 1 else self.table**power)
        return costs.argmin(axis=1)[None].astype(float)

    def means(self, members: Members, previous: np.ndarray) -> np.ndarray:
        return self.centers(members, previous, 1)


class Ramp(Kernel):
    """Distances between even steps from 0 to 1, such as the colours of a map."""

    discrete = False
    means = ChannelDistance.means

    def places(self, values: np.ndarray) -> np.ndarray:
        return super().places(values.clip(0, 1) * (len(self.table) - 1))

    def centers(self, members: Members, previous: np.ndarray, power: float) -> np.ndarray:
        steps = super().centers(members, previous, power)
        return np.where(steps == self.places(previous), previous, steps / (len(self.table) - 1))


def _is_metric(table: np.ndarray) -> bool:
    if len(table) > 64 or not np.array_equal(table, table.T):
        return False
    return bool((table <= (table[:, :, None] + table).min(axis=1) + 1e-12).all())
