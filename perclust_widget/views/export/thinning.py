"""Fewer marks that look like the many: one of them for each cell of a grid."""

import numpy as np

_FINEST = 1_024


def thin(
    x: np.ndarray, y: np.ndarray, counts: np.ndarray | None, most: int, least_side: float = 0
) -> tuple[np.ndarray, np.ndarray, float]:
    """The marks kept, in order; the rows that each stands for; and the side of a cell.

    Places run from 0 to 1 along the screen's longer side. Unlike a sample, this keeps outliers.
    The side is 0 if every mark is kept, which a ``least_side`` rules out.
    """
    rows = np.ones(len(x)) if counts is None else counts
    if len(x) <= most and not least_side:
        return np.arange(len(x)), rows, 0.0
    side = max(1 / _FINEST, least_side)
    while True:
        across = int(1 / side) + 2
        cell = (x / side).astype(np.intp) * across + (y / side).astype(np.intp)
        totals = np.bincount(cell, rows)
        excess = np.count_nonzero(totals) / most
        if excess <= 1:
            break
        side *= max(excess**0.5, 1.04)
    # At random, so that neither the grid nor the order of the rows shows.
    order = np.random.default_rng(0).permutation(len(x))
    kept = np.sort(order[np.unique(cell[order], return_index=True)[1]])
    kept = kept[totals[cell[kept]] > 0]
    return kept, totals[cell[kept]], side
