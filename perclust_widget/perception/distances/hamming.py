"""Distance between names that are too many for a table."""

import numpy as np

from .base import ChannelDistance
from .members import Members


class Hamming(ChannelDistance):
    """Two different categories are 1 apart. The centre is the mode."""

    discrete = True

    def between(self, a: np.ndarray, b: np.ndarray) -> np.ndarray:
        return (np.rint(a[0]) != np.rint(b[0])).astype(a.dtype)

    def centers(self, members: Members, previous: np.ndarray, power: float) -> np.ndarray:
        codes = np.rint(members.values[0]).astype(np.int64)
        pairs = members.labels * (codes.max() + 1) + codes
        pair_of = np.unique(pairs, return_inverse=True)[1].astype(np.intp)
        totals = np.bincount(pair_of, members.weights)
        return codes[members.least(-totals[pair_of])][None].astype(float)

    def means(self, members: Members, previous: np.ndarray) -> np.ndarray:
        return self.centers(members, previous, 1)
