"""The marks of a plot: its rows, or its cells once rows are too many to draw one by one."""

from functools import cached_property

import numpy as np

from ...models.clustering.result import ClusterResult
from ...perception.metric import Metric
from ...perception.zorder import z_keys
from ..base.memberships import Memberships, pack_memberships

#: So few marks each get a membership of their own.
_FEW_MARKS = 12_000
#: Marks share a membership if they lie within this many nats of their group's middle, which
#: keeps the drawn opacity within about 0.01 of p(c|x).
_SHARED_NATS = 0.07
#: Running sums put the middle of a lone mark about this far from it, at most.
_ROUNDING = 1e-9
_RUN = 1_024


class Marks:
    """Points in Z order, so that neighbours on the screen are neighbours in the arrays.

    ``order`` gives the position that each mark had among the points given.
    """

    def __init__(self, metric: Metric, points: np.ndarray) -> None:
        keys = z_keys(points, metric.discrete)
        self.order = np.argsort(keys)
        self.points = points.T.take(self.order, axis=1).T
        self._metric = metric
        self._keys = keys[self.order]

    def __len__(self) -> int:
        return len(self.order)

    def memberships(self, result: ClusterResult) -> Memberships:
        """The fit's p(c|x) at the marks, shared among neighbours as far as β allows."""
        bits = self._shared_bits(result)
        if bits is None:
            points, starts = self.points, None
        else:
            starts = np.r_[True, np.diff(self._keys >> bits) != 0]
            first = np.flatnonzero(starts)
            points = self._middles(first, np.r_[first[1:], len(self)])
        if self._metric.single_precision and result.beta < 5_000:
            points = points.astype(np.float32)
        return pack_memberships(result.sparse_memberships(points, _RUN), starts)

    def _shared_bits(self, result: ClusterResult) -> int | None:
        """How many low bits of the keys the marks of one group may differ in."""
        power = self._metric.power
        if len(self) <= _FEW_MARKS or power is None or result.hard:
            return None
        typical = (2 * max(result.distortion, 1 / result.beta)) ** (1 / power)
        nats_per_unit = result.beta * power * typical ** (power - 1)
        # An offset of zero says that most marks are alone, and nothing of how far the rest lie.
        nats = self._offsets * nats_per_unit
        fitting = np.flatnonzero((self._offsets > _ROUNDING) & (nats <= _SHARED_NATS))
        if len(fitting):
            return int(fitting[-1])
        return (
            0 if len(nats) and self._offsets[0] <= _ROUNDING and self.points.shape[1] == 2 else None
        )

    @cached_property
    def _offsets(self) -> np.ndarray:
        """For each number of shared bits, how far from their group's middle most marks stay."""
        sample = np.linspace(0, len(self) - 1, 500).astype(int)
        offsets = []
        for bits in range(int(self._keys[-1]).bit_length()):
            cell = self._keys[sample] >> bits
            first, end = (np.searchsorted(self._keys, edge << bits) for edge in (cell, cell + 1))
            categories = self.points[first][:, self._metric.discrete]
            if (categories != self.points[end - 1][:, self._metric.discrete]).any():
                break
            gaps = self._metric.paired(self.points[sample], self._middles(first, end))
            offsets.append(np.sort(gaps)[450] ** (1 / (self._metric.power or 1)))
        return np.maximum.accumulate(offsets) if offsets else np.empty(0)

    @cached_property
    def _running_sums(self) -> np.ndarray:
        return np.hstack([np.zeros((self.points.shape[1], 1)), self.points.T.cumsum(axis=1)])

    def _middles(self, first: np.ndarray, end: np.ndarray) -> np.ndarray:
        sums = self._running_sums
        return ((sums.take(end, axis=1) - sums.take(first, axis=1)) / (end - first)).T
