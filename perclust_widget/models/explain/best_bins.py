"""The bins of one column that give the highest F1.

F1 is 2·hits / (all selected + all that pass). For a given F1, each bin gains or loses on its own,
so the best bins follow from a few rounds of Dinkelbach's method.
"""

from collections.abc import Callable

import numpy as np

#: A condition lists at most this many categories.
MAX_VALUES = 4


def f1(hits: np.ndarray, passing: np.ndarray, n_inside: float) -> np.ndarray:
    return 2 * hits / (n_inside + passing)


def best_run(gains: np.ndarray) -> np.ndarray:
    """The neighbouring bins of greatest total gain."""
    sums = np.append(0, gains.cumsum())
    end = int((sums[1:] - np.minimum.accumulate(sums[:-1])).argmax()) + 1
    return np.arange(sums[:end].argmin(), end)


def best_few(gains: np.ndarray) -> np.ndarray:
    best = np.argsort(-gains, kind="stable")[:MAX_VALUES]
    return np.sort(best[: max(np.count_nonzero(gains[best] > 0), 1)])


def best_bins(
    counts: np.ndarray,
    n_inside: float,
    choose: Callable[[np.ndarray], np.ndarray],
    besides: tuple[float, float] = (0, 0),
) -> tuple[float, np.ndarray]:
    """The bins of highest F1 among those that ``choose`` may pick, with that F1.

    ``besides`` has the weight inside and outside the selection that passes in any case.
    """
    hits = counts[0]
    passing = counts.sum(axis=0)
    score, best = 0.0, np.zeros(1, np.intp)
    while True:
        bins = choose(2 * hits - score * passing)
        found = float(
            f1(hits[bins].sum() + besides[0], passing[bins].sum() + sum(besides), n_inside)
        )
        if found <= score:
            return score, best
        score, best = found, bins
