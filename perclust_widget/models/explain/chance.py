"""Information in tables of counts, and whether chance would give as much.

A table has two rows, the weight inside the selection and the weight outside it, by bin.
"""

import numpy as np
from scipy.special import chdtrc, xlogy

#: The chance that a random selection is explained by any column.
FALSE_ALARM_RATE = 0.01
#: The χ² law holds where each bin expects this many rows of the smaller side.
_LEAST_EXPECTED = 5
_MAX_TESTED_BINS = 16


def bits(counts: np.ndarray) -> float:
    """The mutual information between the side and the bin."""
    return float(_surprise(counts) / counts.sum() / np.log(2))


def _surprise(counts: np.ndarray) -> np.ndarray:
    """N·I in nats, which is half the G statistic. Further axes hold further tables."""

    def total(sums: np.ndarray, axes: int | tuple[int, ...]) -> np.ndarray:
        return xlogy(sums, sums).sum(axis=axes)

    n = counts.sum(axis=(0, 1))
    margins = total(counts.sum(axis=0), 0) + total(counts.sum(axis=1), 0)
    return np.maximum(total(counts, (0, 1)) - margins + xlogy(n, n), 0)


def surprises(counts: np.ndarray, sides: np.ndarray) -> np.ndarray:
    """Of each bin against all other rows. exp(−surprise) bounds its chance, however few it has."""
    return _surprise(np.stack([counts, np.maximum(sides[:, None] - counts, 0)], axis=1))


def stands_out(counts: np.ndarray, sides: np.ndarray, level: float) -> np.ndarray:
    """The bins that differ between the sides, at a level that all of them share."""
    n_bins = max(int(np.count_nonzero(counts.sum(axis=0))), 1)
    return surprises(counts, sides) > np.log(n_bins / level)


def merged(counts: np.ndarray, n_bins: int) -> tuple[np.ndarray, np.ndarray]:
    """Neighbours joined into at most so many bins of like size, and where each begins."""
    totals = counts.sum(axis=0)
    middles = (np.cumsum(totals) - totals / 2) / (totals.sum() or 1)
    groups = np.minimum(middles * n_bins, n_bins - 1).astype(np.intp)
    starts = np.flatnonzero(np.diff(groups, prepend=-1))
    return np.add.reduceat(counts, starts, axis=1), starts


def fitting_bins(counts: np.ndarray) -> int:
    """As many bins as the smaller side can fill."""
    return min(int(counts.sum(axis=1).min() / _LEAST_EXPECTED), _MAX_TESTED_BINS)


def beats_chance(counts: np.ndarray, is_ordered: bool, level: float) -> bool:
    """By a χ² test of the whole table, which has half of the level; or by a bin or a range."""
    sides = counts.sum(axis=1)
    if stands_out(counts, sides, level / (4 if is_ordered else 2)).any():
        return True
    if is_ordered and _range_stands_out(counts[:, :-1], sides, level / 4):
        return True
    table = _filled(counts, is_ordered)
    return table.shape[1] > 1 and chdtrc(table.shape[1] - 1, 2 * _surprise(table)) < level / 2


def _range_stands_out(counts: np.ndarray, sides: np.ndarray, level: float) -> bool:
    """A few rows fill no bin, but may lie side by side. All possible ranges share the level."""
    leads = np.append(0, (counts[0] / sides[0] - counts[1] / sides[1]).cumsum())
    # Between the least and the greatest lead, the two sides differ most.
    first, end = sorted((leads.argmin(), leads.argmax()))
    n_ranges = len(leads) * (len(leads) - 1) / 2
    within = counts[:, first:end].sum(axis=1, keepdims=True)
    return bool(surprises(within, sides)[0] > np.log(n_ranges / level))


def _filled(counts: np.ndarray, is_ordered: bool) -> np.ndarray:
    """The table with bins that are large enough for χ²; the small ones are pooled."""
    if is_ordered:  # the last bin holds the missing values
        present, _ = merged(counts[:, :-1], max(fitting_bins(counts) // 2, 2))
        counts = np.column_stack([present, counts[:, -1]])
    least_total = _LEAST_EXPECTED * counts.sum() / counts.sum(axis=1).min()
    is_large = counts.sum(axis=0) >= least_total
    rest = counts[:, ~is_large].sum(axis=1)
    return np.column_stack([counts[:, is_large], *([rest] if rest.sum() >= least_total else [])])
