"""How the axes are related: rank correlations, and whether a pair is related at all."""

import itertools
from dataclasses import dataclass

import numpy as np

from ...models.axis_order.ranks import quantile_bins, rank_codes, rank_scores
from ..base.wire import Float32
from .rows import ParallelRows

#: More rows than this would not change a correlation's two decimals.
_MAX_ROWS = 100_000
#: Pairs with gaps are ranked one by one: this many rows in all, and at least so many each.
_PAIR_BUDGET = 20_000_000
_LEAST_ROWS = 1_000
#: The test of a relation cuts each axis into at most this many bins, with so many rows to a cell.
_MAX_BINS = 6
_ROWS_PER_CELL = 8


@dataclass(frozen=True, eq=False)
class Correlations:
    """Spearman's, axes by axes, over ``n_rows`` rows; NaN where it has no meaning."""

    rho: Float32
    n_rows: int


def rank_correlations(rows: ParallelRows) -> Correlations:
    """Each pair over the rows that have both values. Unordered categories have no ranks."""
    ranked = [axis for axis, column in enumerate(rows.columns) if not column.nominal]
    gapped = [
        pair for pair in itertools.combinations(ranked, 2) if any(rows.n_gaps[a] for a in pair)
    ]
    affordable = max(_PAIR_BUDGET // max(len(gapped), 1), _LEAST_ROWS)
    points = rows.drawn_points[: min(_MAX_ROWS, affordable)]
    codes = {axis: rank_codes(points[:, axis]) for axis in ranked}
    rho = np.full((len(rows.columns),) * 2, np.nan, np.float32)
    whole = [axis for axis in ranked if not rows.n_gaps[axis]]
    if whole:
        scores = np.array([rank_scores(codes[axis]) for axis in whole])
        rho[np.ix_(whole, whole)] = scores @ scores.T
    for first, second in gapped:
        rho[first, second] = rho[second, first] = _spearman(codes[first], codes[second])
    return Correlations(rho, len(points))


def chance_of_pair(rows: ParallelRows, first: int, second: int) -> float:
    """The p-value of two axes' relation: in rank, or in any shape that a coarse table shows."""
    from scipy.special import chdtrc

    points = rows.drawn_points[:_MAX_ROWS, [first, second]]
    points = points[~np.isnan(points).any(axis=1)]
    if len(points) < 3:
        return 1.0
    codes = [rank_codes(values) for values in points.T]
    nominal = [rows.columns[axis].nominal for axis in (first, second)]
    n_bins = int(np.clip(np.sqrt(len(points) / _ROWS_PER_CELL), 2, _MAX_BINS))
    left, right = (
        own if named else quantile_bins(own, n_bins)
        for own, named in zip(codes, nominal, strict=True)
    )
    # Pearson's statistic needs only the cells that hold rows.
    cells, observed = np.unique(left * np.int64(right.max() + 1) + right, return_counts=True)
    in_left, in_right = np.divmod(cells, right.max() + 1)
    expected = np.bincount(left)[in_left] / len(points) * np.bincount(right)[in_right]
    freedom = int(left.max()) * int(right.max())
    if freedom == 0:
        return 1.0
    chance = float(chdtrc(freedom, max((observed**2 / expected).sum() - len(points), 0)))
    if any(nominal):
        return chance
    in_rank = float(chdtrc(1, (len(points) - 1) * _spearman(*codes) ** 2))
    return min(2 * min(chance, in_rank), 1.0)  # two tests


def _spearman(first: np.ndarray, second: np.ndarray) -> float:
    both = (first >= 0) & (second >= 0)
    if not both.any():
        return np.nan
    return float(rank_scores(first[both]) @ rank_scores(second[both]))
