"""The best group among a few children, by trying every subset."""

import numpy as np

from .costs import bits
from .knapsack import Family, Plans, convolve

MAX_CHILDREN = 6


def best_subsets(family: Family) -> Plans:
    """Row r stands for the group of the children whose bits are set in r."""
    costs, children, room = family.costs, family.children, family.room
    children = children[np.argsort(-family.widths, kind="stable")]
    rows, steps = np.zeros((1, 1)), []
    for child in children.tolist():
        outside, taken = convolve(rows, family.table(child), room)
        n_rows, width = rows.shape
        grown = np.full((2 * n_rows, outside.shape[1] + 1), np.inf)
        grown[:n_rows, 1:] = outside
        grown[n_rows:, :width] = rows
        rows = grown
        steps.append(taken)
    grouped = np.arange(len(rows))[:, None] >> np.arange(len(children)) & 1
    group = bits(grouped @ costs.mass[children]) + costs.beta * (grouped @ costs.hidden[children])
    totals = np.full(rows.shape, np.inf)
    totals[0] = rows[0]
    totals[1:, 1:] = rows[1:, :-1] + group[1:, None]
    # A group of one is that child, folded.
    totals[grouped.sum(axis=1) == 1] = np.inf

    plans, cost = Plans(room), totals.min(axis=0)
    counts = plans.improved_by(cost)
    row = totals.argmin(axis=0)[counts]
    left, shares = counts - (row > 0), np.zeros((len(counts), len(children)), np.int16)
    for i in reversed(range(len(children))):
        shares[:, i] = (steps[i][row % 2**i, left - 1] + 1) * (1 - grouped[row, i])
        left -= shares[:, i]
    plans.take(counts, cost, children, shares)
    return plans
