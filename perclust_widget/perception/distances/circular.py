"""Distance round a circle."""

from dataclasses import replace

import numpy as np

from .base import ChannelDistance
from .members import Members
from .straight import Straight

_BINS = 180


class Circular(ChannelDistance):
    """The angle the short way round, over half a turn. Values are turns."""

    def __init__(self) -> None:
        self._middles = (np.arange(_BINS)[None] + 0.5) / _BINS
        self._table = self.matrix(self._middles, self._middles)

    def between(self, a: np.ndarray, b: np.ndarray) -> np.ndarray:
        gaps = a[0] - b[0]
        gaps -= np.rint(gaps)
        gaps += gaps
        return np.abs(gaps, out=gaps)

    def centers(self, members: Members, previous: np.ndarray, power: float) -> np.ndarray:
        # A histogram finds the best side of the circle, and the members then settle the angle.
        bins = (members.values[0] * _BINS).astype(np.intp) % _BINS
        costs = members.histograms(bins, _BINS) @ self._table**power
        start = self.cheapest(members, [previous, self._middles[:, costs.argmin(axis=1)]], power)
        unrolled = members.values - np.rint(members.values - members.spread(start))
        return Straight().centers(replace(members, values=unrolled), start, power) % 1

    def means(self, members: Members, previous: np.ndarray) -> np.ndarray:
        return np.angle(members.means(np.exp(2j * np.pi * members.values))) / (2 * np.pi) % 1
