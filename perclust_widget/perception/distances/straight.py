"""Distance along a straight line, on one axis or several."""

import numpy as np

from .base import ChannelDistance
from .members import Members

_GRID = np.linspace(0, 1, 65)[:, None]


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
        """Bound each member's cost by a parabola, except at the nearest, where that would stick."""
        values, weights = members.values, members.weights
        gaps = self.between(values, members.spread(previous))
        anchors = values[:, members.least(gaps)]
        # Rows that differ in another channel may share the anchor's place in this one.
        anchored = squared_gaps(values, members.spread(anchors)) < 1e-24
        hold = members.sums(weights * anchored)
        pulls = weights * ~anchored / np.maximum(gaps, 1e-30) ** (2 - power)
        pull = members.sums(pulls)
        step = members.sums(pulls * values) / np.maximum(pull, 1e-300) - anchors
        step[:, pull == 0] = 0
        length = np.sqrt((step * step).sum(axis=0))
        return anchors + _share_of_step(hold, pull, length, power) * step


def _share_of_step(
    hold: np.ndarray, pull: np.ndarray, length: np.ndarray, power: float
) -> np.ndarray:
    """The share of the step at which the anchor's hold balances the others' pull."""
    force = pull * length
    if power == 1:
        return 1 - np.divide(hold, force, out=np.ones_like(force), where=force > hold)
    low, width = np.zeros_like(force), 1.0
    for _ in range(4):
        shares = low + width * _GRID[1:]
        short = hold * (shares * length) ** (power - 1) < force * (1 - shares)
        width /= len(_GRID) - 1
        low = low + width * short.sum(axis=0)
    return low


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
    shares = members.weights / members.spread(members.sums(members.weights))
    first, last = members.starts, members.starts + members.counts - 1
    halves = np.arange(len(first)) + 0.5
    result = np.empty((len(members.values), len(first)))
    for found, axis in zip(result, members.values, strict=True):
        order = np.argsort(axis)
        order = order[np.argsort(members.labels[order].astype(np.uint16), kind="stable")]
        passed = shares[order].cumsum()
        ends = np.searchsorted(passed, [halves - 1e-10, halves + 1e-10]).clip(first, last)
        found[:] = axis[order[ends]].mean(axis=0)
    return result
