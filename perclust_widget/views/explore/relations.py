"""How much each two columns of a sample tell of each other."""

import itertools
from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy.special import chdtrc, xlogy

from ...models.axis_order.ranks import NEAR_COPY
from ...models.explain.chance import FALSE_ALARM_RATE
from .profile import Usable

#: A quantity has at most so many bins, and fewer if a cell would hold under five rows.
_MAX_BINS = 12
_ROWS_PER_CELL = 5
_LEAST_SHARED_ROWS = 10
#: A number is a time in another unit if their linear correlation is this high.
_SAME_TIME = 0.99999


class Relation(NamedTuple):
    """``bits`` is less what chance gives, and is 0 unless it beats chance.

    ``coverage`` is the share of rows that have both values.
    """

    bits: float
    coverage: float
    is_near_copy: bool


@dataclass(frozen=True, eq=False)
class Relations:
    found: dict[frozenset[Hashable], Relation]

    def of(self, first: Hashable, second: Hashable) -> Relation:
        return self.found.get(frozenset((first, second)), Relation(0, 0, first == second))


def relations_of(columns: Sequence[Usable]) -> Relations:
    ranks = {each: middle_ranks(each) for each in columns}
    codes = {each: codes_of(each, ranks[each]) for each in columns}
    level = FALSE_ALARM_RATE / max(len(columns) * (len(columns) - 1) // 2, 1)
    found = {}
    for a, b in itertools.combinations(columns, 2):
        both = a.present & b.present
        rows = slice(None) if both.all() else both
        bits = bits_beyond_chance(codes[a][rows], codes[b][rows], level)
        is_copy = bits > 0 and a.is_quantity and b.is_quantity and _is_copy(a, b, ranks, both)
        found[frozenset((a.name, b.name))] = Relation(bits, float(both.mean()), is_copy)
    return Relations(found)


def middle_ranks(usable: Usable) -> np.ndarray:
    """From 0 to 1. Equal values share the middle of their ranks."""
    ordered = usable.sorted_values
    values = usable.column.values
    return (ordered.searchsorted(values) + ordered.searchsorted(values, "right")) / 2 / len(ordered)


def codes_of(usable: Usable, ranks: np.ndarray, most: int = _MAX_BINS) -> np.ndarray:
    """Each row's class, or its bin among bins of equal size. Missing rows have any code."""
    if not usable.is_quantity:
        return np.unique(np.nan_to_num(usable.column.values), return_inverse=True)[1]
    n_bins = int(np.clip(np.sqrt(len(usable.sorted_values) / _ROWS_PER_CELL), 2, most))
    return np.minimum(ranks * n_bins, n_bins - 1).astype(np.intp)


def bits_beyond_chance(first: np.ndarray, second: np.ndarray, level: float) -> float:
    """The mutual information less its mean under independence; 0 if the G test does not pass."""
    n_rows = len(first)
    if n_rows < _LEAST_SHARED_ROWS:
        return 0.0
    width = second.max() + 1
    cells = np.bincount(first * width + second, minlength=(first.max() + 1) * width)
    counts = cells.reshape(-1, width)
    margins = counts.sum(axis=0), counts.sum(axis=1)
    nats = xlogy(counts, counts).sum() - sum(xlogy(m, m).sum() for m in margins)
    statistic = 2 * max(nats + xlogy(n_rows, n_rows), 0)
    freedom = np.prod([np.count_nonzero(margin) - 1 for margin in margins])
    if freedom == 0 or chdtrc(freedom, statistic) > level:
        return 0.0
    return float((statistic - freedom) / (2 * n_rows * np.log(2)))


def _is_copy(a: Usable, b: Usable, ranks: dict[Usable, np.ndarray], both: np.ndarray) -> bool:
    if _rank_correlation(a, b, ranks, both) < NEAR_COPY:
        return False
    if a.is_time == b.is_time:
        return True
    # What follows time closely is a trend, unless it is time itself in another unit.
    values = np.array([a.column.values[both], b.column.values[both]])
    return bool(abs(np.corrcoef(values[:, np.isfinite(values).all(axis=0)])[0, 1]) >= _SAME_TIME)


def _rank_correlation(
    a: Usable, b: Usable, ranks: dict[Usable, np.ndarray], both: np.ndarray
) -> float:
    """Its size. Where values are missing, the ranks are only near those among the shared rows."""
    return float(abs(np.corrcoef(ranks[a][both], ranks[b][both])[0, 1]))
