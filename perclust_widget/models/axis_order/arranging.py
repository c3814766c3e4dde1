"""First the order of the axes, then the flips that make the fewest lines cross."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from .path import best_path
from .ranks import quantile_bins, rank_codes
from .relatedness import relatedness

#: The rows that are read: at most so many, and fewer if the pairs of axes would exceed the budget.
_MAX_ROWS = 10_000
_LEAST_ROWS = 1_000
_PAIR_BUDGET = 20_000_000
#: Of orders that are equally good, the one that keeps most of the table's neighbours wins.
_TIE_BREAK = 1e-6
#: Crossings are counted between this many heights on each axis.
_N_HEIGHTS = 128
#: A flipped axis is harder to read, so it must spare this share of the pairs of lines a crossing,
#: and so many standard deviations of chance.
_LEAST_SPARED = 0.03
_LEAST_DEVIATIONS = 2


def arrange_axes(points: np.ndarray, nominal: Sequence[bool]) -> tuple[list[int], list[int]]:
    """The axes from left to right, and those to flip.

    Only the first rows of ``points`` are read, so they must be in random order. NaN is a gap.
    """
    n_axes = points.shape[1]
    affordable = max(2 * _PAIR_BUDGET // n_axes**2, _LEAST_ROWS)
    points = points[: min(_MAX_ROWS, affordable)]
    in_table = np.eye(n_axes, k=1) + np.eye(n_axes, k=-1)
    order = best_path(relatedness(points, nominal) + _TIE_BREAK * in_table)
    return order, _flips(points, order)


def _flips(points: np.ndarray, order: list[int]) -> list[int]:
    """In a run of related neighbours one axis decides for all, so the fewer of them are flipped."""
    runs = [{order[0]: 1}]
    for left, right in pairwise(order):
        if direction := _direction(points[:, left], points[:, right]):
            runs[-1][right] = runs[-1][left] * direction
        else:
            runs.append({right: 1})
    flipped = []
    for signs in runs:
        upright = 1 if sum(signs.values()) >= 0 else -1
        flipped += [axis for axis, sign in signs.items() if sign != upright]
    return flipped


def _direction(left: np.ndarray, right: np.ndarray) -> int:
    """1 if a flip would clearly make more lines cross, -1 if fewer, and otherwise 0."""
    both = ~np.isnan(left) & ~np.isnan(right)
    n_lines = int(both.sum())
    if n_lines < 2:
        return 0
    first, second = (_heights(values[both]) for values in (left, right))
    cells = np.bincount(first * _N_HEIGHTS + second, minlength=_N_HEIGHTS**2).astype(float)
    table = cells.reshape(_N_HEIGHTS, _N_HEIGHTS)
    # Kendall's τ: the share of the pairs of lines that run apart, less the share that cross.
    tau = (_n_apart(table) - _n_apart(table[:, ::-1])) / (n_lines * (n_lines - 1) / 2)
    deviation = np.sqrt(2 * (2 * n_lines + 5) / (9 * n_lines * (n_lines - 1)))
    return int(np.sign(tau)) if abs(tau) > max(_LEAST_SPARED, _LEAST_DEVIATIONS * deviation) else 0


def _heights(values: np.ndarray) -> np.ndarray:
    codes = rank_codes(values)
    return codes if codes.max() < _N_HEIGHTS else quantile_bins(codes, _N_HEIGHTS)


def _n_apart(table: np.ndarray) -> float:
    """The pairs of lines of which one is lower on both axes."""
    lower = table.cumsum(axis=0).cumsum(axis=1)
    return float((table[1:, 1:] * lower[:-1, :-1]).sum())
