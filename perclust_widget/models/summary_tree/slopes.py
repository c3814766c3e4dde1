"""The best group among many children, when entropy is a cost.

A group's entropy is concave in its mass, so it is the least of its tangents. Under one tangent
each child pays for its own mass, and a knapsack is exact for every number of nodes. The knapsack's
cost is concave in the tangent's slope, so a chord bounds it between two slopes that were tried.
Slopes are added until no bound is below the best found.
"""

import numpy as np

from .costs import bits
from .knapsack import Family, Plans, convolve, unwind

_LOG2_E = float(np.log2(np.e))
_TOLERANCE = 1e-13
_FIRST_SLOPES = np.array([0, 0.01, 0.04, 0.1, 0.25, 0.5, 1])
_QUARTERS = np.array([0.25, 0.5, 0.75])


def best_slopes(family: Family) -> Plans:
    search = _SlopeSearch(family)
    masses = np.sort(family.costs.mass[family.children])
    slopes = np.zeros(1)
    if search.mass > 0:
        # The steepest that matters: the group holds at least the children that there is no
        # room for. This slope also finds a group of no mass, whose own tangent is vertical.
        least = max(masses[: -family.room].sum(), masses[masses > 0][0])
        low, high = -np.log2(search.mass) - _LOG2_E, -np.log2(least)
        slopes = low + (high - low) * _FIRST_SLOPES
    values = search.attempt(slopes)
    while len(fresh := _slopes_worth_trying(slopes, values, search.plans.cost[1:])):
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


class _SlopeSearch:
    """Costs here are changes from the state in which every child is in the group."""

    def __init__(self, family: Family) -> None:
        self.family, self.plans = family, Plans(family.room)
        costs, children, room = family.costs, family.children, family.room
        self.mass = float(costs.mass[children].sum())
        self.all_hidden = costs.beta * float(costs.hidden[children].sum())
        self.leaves = children[costs.shape.sizes[children] == 1]
        if len(self.leaves) > 2 * room:
            # A leaf's change is concave in its mass, so only the extremes leave the group.
            by_mass = self.leaves[np.argsort(costs.mass[self.leaves], kind="stable")]
            self.leaves = np.append(by_mass[:room], by_mass[-room:])
        inner = np.flatnonzero(costs.shape.sizes[children] > 1)
        inner = inner[np.argsort(family.widths[inner], kind="stable")]
        self.inner, self.widths = children[inner], family.widths[inner]
        self.tables = [self._change(child) for child in self.inner.tolist()]
        self.leaf_changes = costs.folded[self.leaves] - costs.beta * costs.hidden[self.leaves]
        self.ungrouped: list[np.ndarray] = []
        self.ungrouped_steps: list[np.ndarray] = []
        if len(children) <= room:
            self._offer_no_group()

    def _change(self, child: int) -> np.ndarray:
        return self.family.table(child) - self.family.costs.beta * self.family.costs.hidden[child]

    def _offer_no_group(self) -> None:
        """Also keeps the cost of each first few children, for a group that begins after them."""
        family, row = self.family, np.array([[self.leaf_changes.sum()]])
        n_children = len(family.children)
        for table in self.tables:
            self.ungrouped.append(row[0])
            row, taken = convolve(row, table, family.room - n_children + 2)
            self.ungrouped_steps.append(taken)
        cost = np.append(np.full(n_children, np.inf), row[0] + self.all_hidden)
        counts = self.plans.improved_by(cost)
        shares, _ = unwind(self.ungrouped_steps, counts - n_children)
        shares = np.hstack([np.ones((len(counts), len(self.leaves)), np.int16), shares])
        self.plans.take(counts, cost, np.append(self.leaves, self.inner), shares)

    def _contenders(self, slopes: np.ndarray) -> np.ndarray:
        """The inner children that can leave the group under one of these slopes.

        A child that takes j nodes leaves room for few others, so it is among the best few at j.
        """
        room = self.family.room
        if len(self.family.children) <= room or len(self.inner) <= room // 4:
            return np.arange(len(self.inner))
        flat, starts = np.concatenate(self.tables), self.widths.cumsum() - self.widths
        masses, wanted = self.family.costs.mass[self.inner], np.zeros(len(self.inner), bool)
        for j in range(1, min(room, int(self.widths[-1]) + 1)):
            first, few = int(self.widths.searchsorted(j)), room - j
            if len(self.inner) - first <= few:
                wanted[first:] = True
                continue
            column = flat[starts[first:] + j - 1]
            for slope in slopes:
                wanted[first + (column - slope * masses[first:]).argpartition(few)[:few]] = True
        return np.flatnonzero(wanted)

    def attempt(self, slopes: np.ndarray) -> np.ndarray:
        """Solve under each slope. Returns the costs, by slope and by nodes beside the group."""
        costs, room = self.family.costs, self.family.room
        slope, each = slopes[:, None], np.arange(len(slopes))[:, None]
        changes = self.leaf_changes - slope * costs.mass[self.leaves]
        order = changes.argsort(axis=1, kind="stable")
        # The group may not be empty. Where it could be, the rows hold only the states in which
        # it has a member, and an inner child can be its first.
        width = min(room, len(self.leaves) + (not self.ungrouped_steps and len(self.inner) > 0))
        width = min(room, len(self.leaves) + 1) if len(self.family.children) > room else width
        rows, taken_mass = (
            np.full((len(slopes), max(width, 1)), np.inf),
            np.zeros((len(slopes), room)),
        )
        if width:
            rows[:, 0] = 0
            rows[:, 1:] = changes[each, order[:, : width - 1]].cumsum(axis=1)
            taken_mass[:, 1:width] = costs.mass[self.leaves][order[:, : width - 1]].cumsum(axis=1)

        contenders, steps = self._contenders(slopes), []
        all_out = costs.mass[self.leaves].sum()
        for i in contenders.tolist():
            mass = costs.mass[self.inner[i]]
            outside, taken = convolve(rows, self.tables[i], max(room - 1, 1))
            size = min(outside.shape[1] + 1, room)
            if self.ungrouped:
                size = min(max(size, len(self.leaves) + i + len(self.ungrouped[i])), room)
            grown, share = (
                np.full((len(slopes), size), np.inf),
                np.zeros((len(slopes), size), np.int16),
            )
            grown[:, : rows.shape[1]] = rows
            end = min(size, outside.shape[1] + 1)
            outside = outside[:, : end - 1] - slope * mass
            leaves_group = outside < grown[:, 1:end]
            np.copyto(grown[:, 1:end], outside, where=leaves_group)
            share[:, 1:end] = (taken[:, : end - 1] + 1) * leaves_group
            taken_mass[:, :size] = taken_mass[each, np.arange(size) - share] + mass * (share > 0)
            if self.ungrouped:
                start = len(self.leaves) + i
                first_member = self.ungrouped[i][: size - start] - slope * all_out
                part = np.s_[:, start : start + first_member.shape[1]]
                begins = first_member < grown[part]
                np.copyto(grown[part], first_member, where=begins)
                share[part][begins], taken_mass[part][begins] = -1, all_out
                all_out += mass
            rows = grown
            steps.append(share)

        taken_mass = taken_mass[:, : rows.shape[1]]
        rows += self.all_hidden
        totals = rows + slope * taken_mass + bits(np.maximum(self.mass - taken_mass, 0))
        self._offer(totals, order, contenders, steps)
        values = np.full((len(slopes), room), np.inf)
        values[:, : rows.shape[1]] = rows + slope * self.mass
        return values

    def _offer(
        self, totals: np.ndarray, order: np.ndarray, contenders: np.ndarray, steps: list[np.ndarray]
    ) -> None:
        cost = np.append(np.inf, totals.min(axis=0))
        counts = self.plans.improved_by(cost + _TOLERANCE / 10)
        if not len(counts):
            return
        left = counts - 1
        row = totals.argmin(axis=0)[left]
        shares = np.zeros((len(counts), len(steps)), np.int16)
        grouped = np.ones(len(counts), bool)
        for i in reversed(range(len(steps))):
            share = steps[i][row, left * grouped] * grouped
            if (begins := share < 0).any():
                spare = left[begins] - len(self.leaves) - i
                shares[begins, :i] = unwind(self.ungrouped_steps[:i], spare)[0]
                left[begins], share[begins], grouped[begins] = len(self.leaves), 0, False
            shares[:, i] += share
            left -= share
        leaf_shares = order.argsort(axis=1)[row] < left[:, None]
        children = np.append(self.leaves, self.inner[contenders])
        self.plans.take(counts, cost, children, np.hstack([leaf_shares, shares]))
