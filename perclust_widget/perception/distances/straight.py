"""Distance along a straight line, on one axis or several."""

import numpy as np

from ..medians import SortedAxes
from ..weiszfeld import weiszfeld_step
from .base import ChannelDistance
from .members import Members


class Straight(ChannelDistance):
    """Absolute or Euclidean distance, whose centre is the median or the geometric median."""

    def between(self, a: np.ndarray, b: np.ndarray) -> np.ndarray:
        if len(a) == 1:
            gaps = a[0] - b[0]
            return np.abs(gaps, out=gaps)
        total = squared_gaps(a, b)
        return np.sqrt(total, out=total)

    def centers(self, members: Members, previous: np.ndarray, power: float) -> np.ndarray:
        if power == 2:
            return members.means(members.values)
        if power == 1 and len(previous) == 1:
            return medians(members)
        return self._weiszfeld(members, previous, power)

    def _weiszfeld(self, members: Members, previous: np.ndarray, power: float) -> np.ndarray:
        values, weights = members.values, members.weights
        gaps = self.between(values, members.spread(previous))
        anchors = values[:, members.least(gaps)]
        # Rows that differ in another channel may share the anchor's place in this one.
        anchored = squared_gaps(values, members.spread(anchors)) < 1e-24
        hold = members.sums(weights * anchored)
        pulls = weights * ~anchored / np.maximum(gaps, 1e-30) ** (2 - power)
        total = members.sums(pulls * values)
        return weiszfeld_step(total.T, members.sums(pulls), anchors.T, hold, power).T


def squared_gaps(a: np.ndarray, b: np.ndarray) -> np.ndarray:
    total = a[0] - b[0]
    total *= total
    for axis in range(1, len(a)):
        gaps = a[axis] - b[axis]
        gaps *= gaps
        total += gaps
    return total


def medians(members: Members) -> np.ndarray:
    """The weighted median on each axis; where the halves balance, midway between the two."""
    nowhere = np.zeros((len(members.values), len(members.counts)))
    return SortedAxes(members.values).hard_medians(members.weights, members.labels, nowhere)
