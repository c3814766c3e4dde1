"""An interval's ends made exact, and then as round as F1 allows."""

from dataclasses import replace

import numpy as np

from ...data.column import Column
from .best_bins import best_bins, best_run, f1
from .conditions import Condition, Interval, Missing
from .contrast import Contrast
from .rounding import rounder

#: Rounding an end, or dropping it, may lower F1 by this much.
_ROUNDING_LOSS = 0.001
_N_POLISHED = 40_000
#: Among so few whole numbers, an end is one of them.
_FEW_VALUES = 32


def polished(
    interval: Interval, column: Column, others: np.ndarray, contrast: Contrast
) -> Condition:
    """The exact best interval among the rows that pass the others, with round ends or none."""
    rows = np.flatnonzero(others & ~np.isnan(column.values))
    picked, sample = contrast.at(rows).sample(_N_POLISHED)
    values, places = np.unique(column.values[rows[picked]], return_inverse=True)
    if not len(values):
        return _without_ends(interval)
    gaps = contrast.at(np.flatnonzero(others & np.isnan(column.values) & interval.or_missing))
    besides = gaps.n_inside, gaps.n_outside
    counts = np.array([np.bincount(places, side) for side in (sample.inside, sample.outside)])
    best, bins = best_bins(counts, contrast.n_inside, best_run, besides)
    sums = np.column_stack([[0, 0], counts.cumsum(axis=1)])

    with np.errstate(over="ignore"):
        singles = values.astype(np.float32)

    def is_as_good(low: float, high: float) -> bool:
        first, end = values.searchsorted(low), values.searchsorted(high, "right")
        if low > high or _single_precision_differs(values, singles, low, high):
            return False
        inside, outside = sums[:, end] - sums[:, first] + besides
        return bool(f1(inside, inside + outside, contrast.n_inside) >= best - _ROUNDING_LOSS)

    finite = values[np.isfinite(values)]
    spread = float(np.ptp(finite)) if len(finite) else 0

    def choices(end: float, no_end: float) -> list[float]:
        if not np.isfinite(end):
            return [no_end]
        # Among whole numbers, "≥ 3" is plainer than any rounder number in the gap below it.
        is_plain = column.kind == "number" and len(values) <= _FEW_VALUES and end.is_integer()
        return [no_end, *([end] if is_plain else rounder(column, end, spread))]

    low, high = values[bins[[0, -1]]].tolist()
    low = next((end for end in choices(low, -np.inf) if is_as_good(end, high)), low)
    high = next((end for end in choices(high, np.inf) if is_as_good(low, end)), high)
    if np.isinf([low, high]).all():
        return _without_ends(interval)
    passing = values[(values >= low) & (values <= high)]
    is_code = len(values) == 2 and column.kind == "number" and (values == np.floor(values)).all()
    if is_code and len(passing) == 1:  # "sex = 2" is plainer than "sex ≥ 2"
        low = high = float(passing[0])
    return replace(interval, low=low, high=high)


def _without_ends(interval: Interval) -> Condition:
    """With the missing values it passes every row, and the rule then drops it."""
    if interval.or_missing:
        return Interval(interval.column, or_missing=True)
    return Missing(interval.column, is_missing=False)


def _single_precision_differs(
    values: np.ndarray, singles: np.ndarray, low: float, high: float
) -> bool:
    """Engines compare a float32 column in float32, in which its 0.1 is not above 0.1."""
    with np.errstate(over="ignore"):
        rounded = np.float32(low), np.float32(high)
    outside = [end for end in map(float, rounded) if not low <= end <= high]
    return bool(outside) and bool((values == singles).all() and np.isin(outside, values).any())
