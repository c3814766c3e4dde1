"""Where each cluster's centre line, ribbon and outline cross the axes."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ..base.tooltips import Details
from ..base.wire import Float64, Uint16
from .fits import Fit
from .levels import Levels, level_codes
from .statistics import Quantiles, sample_statistics

#: The ribbon holds the middle half of a cluster, unless the whole band is narrower.
_RIBBON = (0.25, 0.75)


@dataclass(frozen=True, eq=False)
class Bands:
    """The remaining clusters. The five heights are clusters by axes.

    ``low`` and ``high`` are the outline. ``parts`` has, for a discrete axis, the heights at which
    its blocks are cut into clusters: blocks by one more than the clusters.
    """

    number: Uint16
    weight: Float64
    count: Float64
    center: Float64
    low: Float64
    high: Float64
    ribbon_low: Float64
    ribbon_high: Float64
    parts: list[Float64 | None]
    exact: bool
    details: Details


def ribbon_quantiles(quantiles: Quantiles) -> Quantiles:
    low, high = np.clip(_RIBBON, *quantiles).tolist()
    return (low, high) if low < high else quantiles


def lay_out_bands(
    fit: Fit, quantiles: Quantiles, levels: Sequence[Levels | None], details: Details
) -> Bands:
    rows = fit.rows
    result = fit.of_table(quantiles)
    numbers = result.numbers
    outline = fit.statistics(quantiles)
    inner = ribbon_quantiles(quantiles)
    ribbon = sample_statistics(rows, fit.result, inner)
    low = outline.low[numbers]
    high = outline.high[numbers]
    center = np.where(
        np.isnan(low) & (outline.counts[numbers] > 0)[:, None], np.nan, result.centers
    )
    ribbon_low = ribbon.low[numbers]
    ribbon_high = ribbon.high[numbers]
    places = np.searchsorted(numbers, fit.result.labels)
    parts: list[np.ndarray | None] = []
    for axis, own in enumerate(levels):
        nominal = rows.columns[axis].nominal
        if own is None:
            parts.append(None)
            if nominal:
                ribbon_low[:, axis] = ribbon_high[:, axis] = center[:, axis]
            continue
        counts = _counts(level_codes(rows, axis, own, rows.points), places, own, len(numbers))
        cuts = _cuts(own, counts)
        parts.append(cuts)
        positions = rows.scales[axis].place(own.values)
        for place in np.flatnonzero(~np.isnan(center[:, axis])):
            at = place, axis
            pieces = _Pieces(positions, counts[:, place], cuts[:, place], cuts[:, place + 1])
            if nominal and quantiles != (0, 1):
                low[at], high[at] = pieces.commonest(quantiles[1] - quantiles[0])
            else:
                low[at], high[at] = pieces.between(low[at], high[at])
            mode = pieces.between(center[at], center[at])
            center[at] = pieces.middle(center[at])
            ends = mode if nominal else (*pieces.quantiles(inner), center[at])
            ribbon_low[at] = min(ends)
            ribbon_high[at] = max(ends)
    return Bands(
        number=numbers.astype(np.uint16),
        weight=result.weights,
        count=outline.counts[numbers].astype(float),
        center=center,
        low=low,
        high=high,
        ribbon_low=np.where(np.isnan(ribbon_low), center, ribbon_low),
        ribbon_high=np.where(np.isnan(ribbon_high), center, ribbon_high),
        parts=parts,
        exact=outline.exact_bands,
        details=details,
    )


@dataclass(frozen=True, eq=False)
class _Pieces:
    """One cluster's piece of each block of an axis. ``positions`` are the blocks' in the fit."""

    positions: np.ndarray
    counts: np.ndarray
    low: np.ndarray
    high: np.ndarray

    def middle(self, position: float) -> float:
        return float(np.interp(position, self.positions, (self.low + self.high) / 2))

    def between(self, low: float, high: float) -> tuple[float, float]:
        bottom = np.interp(low, self.positions, self.low)
        return float(bottom), float(np.interp(high, self.positions, self.high))

    def quantiles(self, shares: Quantiles) -> list[float]:
        passed = self.counts.cumsum()
        ranks = np.array(shares) * passed[-1]
        blocks = np.searchsorted(passed, ranks)
        above = (passed[blocks] - ranks) / np.maximum(self.counts[blocks], 1)
        return list(self.high[blocks] - above * (self.high - self.low)[blocks])

    def commonest(self, share: float) -> tuple[float, float]:
        """The ends of the fewest pieces that hold this share of the cluster."""
        order = np.argsort(-self.counts, kind="stable")
        passed = self.counts[order].cumsum()
        kept = order[: np.searchsorted(passed, share * passed[-1]) + 1]
        return float(self.low[kept.min()]), float(self.high[kept.max()])


def _counts(codes: np.ndarray, places: np.ndarray, levels: Levels, n_clusters: int) -> np.ndarray:
    """Rows by block and cluster, without the gaps."""
    size = (len(levels.values) + 1) * n_clusters
    return np.bincount(codes * n_clusters + places, minlength=size).reshape(-1, n_clusters)[:-1]


def _cuts(levels: Levels, counts: np.ndarray) -> np.ndarray:
    shares = counts.cumsum(axis=1) / np.maximum(counts.sum(axis=1, keepdims=True), 1)
    shares = np.c_[np.zeros(len(shares)), shares]
    return levels.low[:, None] + shares * (levels.high - levels.low)[:, None]
