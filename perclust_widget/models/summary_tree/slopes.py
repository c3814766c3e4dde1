"""The best group among many children, when entropy is a cost.

A group's entropy is concave in its mass, so it is the least of its tangents. Under one tangent
each child pays for its own mass, and a knapsack is exact for every number of nodes. The knapsack's
cost is concave in the tangent's slope, so a chord bounds it between two slopes that were tried.
Slopes are added until no bound is below the best found.
"""

import numpy as np

from .knapsack import Family, Plans
from .tangents import TangentKnapsack

_LOG2_E = float(np.log2(np.e))
_TOLERANCE = 1e-13
_ROUNDING = 1e-15
_FIRST_SLOPES = np.array([0, 0.01, 0.04, 0.1, 0.25, 0.5, 1])
_QUARTERS = np.array([0.25, 0.5, 0.75])


def best_slopes(family: Family) -> Plans:
    search = TangentKnapsack(family)
    masses = np.sort(family.costs.mass[family.children])
    slopes = np.zeros(1)
    if search.mass > 0:
        # The steepest that matters: the group holds at least the children that there is no
        # room for. This slope also finds a group of no mass, whose own tangent is vertical.
        least = max(masses[: -family.room].sum(), masses[masses > 0][0])
        low, high = -np.log2(search.mass) - _LOG2_E, -np.log2(least)
        slopes = low + (high - low) * _FIRST_SLOPES
    values = search.attempt(slopes)
    # Costs are found as changes from that of hiding all, and have its rounding errors.
    noise = _ROUNDING * search.all_hidden
    while len(fresh := _slopes_worth_trying(slopes, values, search.plans.cost[1:] - noise)):
        slopes, values = np.append(slopes, fresh), np.vstack([values, search.attempt(fresh)])
        order = slopes.argsort()
        slopes, values = slopes[order], values[order]
    return search.plans


def _slopes_worth_trying(slopes: np.ndarray, values: np.ndarray, best: np.ndarray) -> np.ndarray:
    possible = np.flatnonzero(np.isfinite(values[0]))
    values, best = values[:, possible], best[possible]
    low, high = slopes[:-1, None], slopes[1:, None]
    chord = np.diff(values, axis=0) / (high - low)
    slope = np.clip(-np.log2(np.maximum(chord, 1e-300)) - _LOG2_E, low, high)
    intercept = np.exp2(-slope - _LOG2_E) * _LOG2_E
    bound = values[:-1] + chord * (slope - low) + intercept
    doubtful = (bound < best - _TOLERANCE * (1 + np.abs(best))).any(axis=1)
    doubtful &= np.diff(slopes) > 1e-9
    return (low + (high - low) * _QUARTERS)[doubtful].ravel()
