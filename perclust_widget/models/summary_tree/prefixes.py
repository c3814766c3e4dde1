"""The group of greatest entropy: the lightest children, and at most one other."""

import numpy as np

from .costs import bits
from .knapsack import Family, Plans, convolve


def best_prefixes(family: Family, one_other: bool = True) -> Plans:
    """Take the children out of the group one by one, heaviest first.

    Row 0 has all those so far outside; row e + 1 leaves child e in the group. Columns count the
    nodes beyond one for each child that is outside. Without ``one_other``, this is the greedy
    method of Karloff and Shirley.
    """
    room, plans = family.room, Plans(family.room)
    children = family.children[np.argsort(-family.costs.mass[family.children], kind="stable")]
    masses = family.costs.mass[children]
    lighter = np.append(masses[::-1].cumsum()[::-1], 0)
    n_steps = min(len(children), room)
    # The entropy of the group of all from the i-th on: without another child, and with each.
    groups = bits(lighter[: n_steps + 1, None] + np.append(0, masses[:n_steps]))
    rows, steps = np.zeros((1, 1)), []
    best = np.full(room + 1, np.inf)
    ends, others = np.zeros((2, room + 1), np.intp)

    def offer(cost: np.ndarray, first: int, end: int, other: np.ndarray) -> None:
        (better,) = (cost[: room + 1 - first] < best[first : first + len(cost)]).nonzero()
        if len(better):
            counts = first + better
            best[counts], ends[counts], others[counts] = cost[better], end, other[better]

    for i in range(n_steps + 1):
        no_other = np.zeros(rows.shape[1], np.intp)
        offer(rows[0] - groups[i, 0], i + (i < len(children)), i, no_other)
        if len(rows) > 1 and i < len(children):
            totals = rows[1:] - groups[i, 1 : i + 1, None]
            offer(totals.min(axis=0), i, i, totals.argmin(axis=0) + 1)
        if i < n_steps:
            grown, taken = convolve(rows, family.table(int(children[i])), room - i)
            steps.append(taken)
            if one_other:
                skipped = np.full(grown.shape[1], np.inf)
                skipped[: rows.shape[1]] = rows[0, : len(skipped)]
                grown = np.vstack([grown, skipped])
            rows = grown

    counts = plans.improved_by(best)
    ends, others = ends[counts], others[counts]
    spare = counts - ends - ((others == 0) & (ends < len(children)))
    shares = np.zeros((len(counts), n_steps), np.int16)
    for i in reversed(range(n_steps)):
        outside = np.flatnonzero((ends > i) & (others != i + 1))
        row = np.where(others[outside] <= i, others[outside], 0)
        taken = steps[i][row, spare[outside]]
        shares[outside, i] = taken + 1
        spare[outside] -= taken
    plans.take(counts, best, children[:n_steps], shares)
    return plans
