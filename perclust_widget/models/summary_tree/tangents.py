"""The knapsack in which a child of the group pays a fixed price for each unit of its mass."""

from collections.abc import Iterator

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from .costs import bits
from .knapsack import Family, Plans, convolve, entries, unwind

_BATCH = 8
_NEGLIGIBLE = 1e-15
#: The share of a child that is the first member of the group: all before it are outside.
_FIRST_MEMBER = -1


class _Rows:
    """For each slope and each number of nodes outside the group: least cost, and mass outside."""

    def __init__(
        self, slopes: np.ndarray, changes: np.ndarray, masses: np.ndarray, room: int
    ) -> None:
        """Start from leaves, which leave the group in the order of what they gain by it."""
        self.slope, self.room = slopes[:, None], room
        self._each = np.arange(len(slopes))[:, None]
        changes = changes - self.slope * masses
        self.order = changes.argsort(axis=1, kind="stable")
        first = self.order[:, : room - 1]
        self.cost = np.zeros((len(slopes), first.shape[1] + 1))
        self.cost[:, 1:] = changes[self._each, first].cumsum(axis=1)
        self.mass = np.zeros((len(slopes), room))
        self.mass[:, 1 : self.cost.shape[1]] = masses[first].cumsum(axis=1)
        self.children: list[int] = []
        self.shares: list[np.ndarray] = []

    def add(self, child: int, table: np.ndarray, mass: float) -> None:
        outside, taken = convolve(self.cost, table, max(self.room - 1, 1))
        size = min(outside.shape[1] + 1, self.room)
        cost = np.full((len(outside), size), np.inf)
        cost[:, : self.cost.shape[1]] = self.cost
        outside = outside[:, : size - 1] - self.slope * mass
        share = np.zeros(cost.shape, np.int16)
        share[:, 1:] = (taken[:, : size - 1] + 1) * (outside < cost[:, 1:])
        np.minimum(cost[:, 1:], outside, out=cost[:, 1:])
        self.mass[:, :size] = self.mass[self._each, np.arange(size) - share] + mass * (share > 0)
        self.cost = cost
        self.children.append(child)
        self.shares.append(share)

    def begin_group(self, start: int, cost: np.ndarray, mass: float) -> None:
        """Let the last child begin the group; those before it use ``start`` nodes or more."""
        cost = cost[: self.room - start] - self.slope * mass
        part = np.s_[:, start : start + cost.shape[1]]
        better = cost < self.cost[part]
        np.copyto(self.cost[part], cost, where=better)
        self.shares[-1][part][better], self.mass[part][better] = _FIRST_MEMBER, mass

    def worst_steps(self) -> np.ndarray:
        """The most that j more nodes now cost, by slope and j. A child must beat it to matter."""
        padded = np.hstack([self.cost, np.full_like(self.cost, -np.inf)])
        later = sliding_window_view(padded, self.room, axis=1)[:, : self.room]
        return np.array(
            [(ahead - now).max(axis=1) for ahead, now in zip(later, self.cost, strict=True)]
        )


class TangentKnapsack:
    """Costs here are changes from the state in which every child is in the group."""

    def __init__(self, family: Family) -> None:
        self.family, self.plans = family, Plans(family.room)
        costs, children, room = family.costs, family.children, family.room
        self.mass = float(costs.mass[children].sum())
        self.all_hidden = costs.beta * float(costs.hidden[children].sum())
        is_leaf = costs.shape.sizes[children] == 1
        self.leaves, self.inner = children[is_leaf], children[~is_leaf]
        if len(self.leaves) > 2 * room:
            # A leaf's change is concave in its mass, so only the extremes leave the group.
            by_mass = self.leaves[np.argsort(costs.mass[self.leaves], kind="stable")]
            self.leaves = np.append(by_mass[:room], by_mass[-room:])
        self.leaf_changes = costs.folded[self.leaves] - costs.beta * costs.hidden[self.leaves]

        self.masses, widths = costs.mass[self.inner], family.widths[~is_leaf]
        self.owner, self.count = entries(widths)
        self.edges = np.append(0, widths.cumsum())
        tables = np.concatenate([[], *map(family.table, self.inner.tolist())])
        self.changes = tables - costs.beta * costs.hidden[self.inner][self.owner]

        self.may_empty = len(children) < room
        self.is_selective = len(self.inner) > _BATCH or not self.may_empty
        self.ungrouped: list[np.ndarray] = []
        self.ungrouped_steps: list[np.ndarray] = []
        if len(children) <= room:
            self._offer_no_group()

    def _table(self, child: int) -> np.ndarray:
        return self.changes[self.edges[child] : self.edges[child + 1]]

    def _offer_no_group(self) -> None:
        """Also keeps the cost of each first few children, for a group that begins after them."""
        row, n_children = np.array([[self.leaf_changes.sum()]]), len(self.family.children)
        for child in range(len(self.inner)):
            self.ungrouped.append(row[0])
            row, taken = convolve(
                row, self._table(child), self.family.room - len(self.leaves) - child
            )
            self.ungrouped_steps.append(taken)
        cost = np.append(np.full(n_children, np.inf), row[0] + self.all_hidden)
        counts = self.plans.improved_by(cost)
        shares = unwind(self.ungrouped_steps, counts - n_children)
        shares = np.hstack([np.ones((len(counts), len(self.leaves)), np.int16), shares])
        self.plans.take(counts, cost, np.append(self.leaves, self.inner), shares)

    def _contenders(self, rows: _Rows) -> Iterator[tuple[int, int]]:
        """The children that improve the rows, likeliest first, with the most nodes that they can.

        The order of adding children makes no difference, so one that improves nothing now never
        will.
        """
        live = np.flatnonzero(self.count < rows.room)
        costs = self.changes[live] - rows.slope * self.masses[self.owner[live]]
        by_rate = np.argsort(costs.min(axis=0) / self.count[live], kind="stable")
        live, costs = live[by_rate], costs[:, by_rate]
        while len(live):
            owners, counts = self.owner[live], self.count[live]
            batch = list(dict.fromkeys(owners[: _BATCH * rows.room].tolist()))[:_BATCH]
            keep = np.ones(len(live), bool)
            for child in batch:
                own = owners == child
                keep &= ~own
                yield child, int(counts[own].max())
            if rows.cost.shape[1] == rows.room and keep.any():
                keep &= (costs < rows.worst_steps()[:, counts] - _NEGLIGIBLE).any(axis=0)
            live, costs = live[keep], costs[:, keep]

    def _rows(self, slopes: np.ndarray) -> _Rows:
        start = slopes, self.leaf_changes, self.family.costs.mass[self.leaves], self.family.room
        if self.is_selective:
            rows = _Rows(*start)
            for child, most in self._contenders(rows):
                rows.add(child, self._table(child)[:most], self.masses[child])
            if not self.may_empty or len(rows.children) < len(self.inner):
                return rows
            self.is_selective = False
        # A group may not be empty, so these rows hold only the states in which it has a member.
        rows, outside = _Rows(*start), float(start[2].sum())
        rows.cost[:, -1] = np.inf
        for child, before in enumerate(self.ungrouped):
            rows.add(child, self._table(child), self.masses[child])
            rows.begin_group(len(self.leaves) + child, before, outside)
            outside += self.masses[child]
        return rows

    def attempt(self, slopes: np.ndarray) -> np.ndarray:
        """Solve under each slope. Returns the costs, by slope and by nodes outside the group."""
        rows = self._rows(slopes)
        cost, outside = rows.cost + self.all_hidden, rows.mass[:, : rows.cost.shape[1]]
        self._offer(rows, cost + rows.slope * outside + bits(np.maximum(self.mass - outside, 0)))
        values = np.full((len(slopes), rows.room), np.inf)
        values[:, : cost.shape[1]] = cost + rows.slope * self.mass
        return values

    def _offer(self, rows: _Rows, totals: np.ndarray) -> None:
        cost = np.append(np.inf, totals.min(axis=0))
        counts = self.plans.improved_by(cost + 10 * _NEGLIGIBLE)
        if not len(counts):
            return
        left = counts - 1
        row = totals.argmin(axis=0)[left]
        shares = np.zeros((len(counts), len(rows.children)), np.int16)
        grouped = np.ones(len(counts), bool)
        for i in reversed(range(len(rows.children))):
            share = rows.shares[i][row, left * grouped] * grouped
            if not self.is_selective and (begins := share == _FIRST_MEMBER).any():
                spare = left[begins] - len(self.leaves) - i
                shares[begins, :i] = unwind(self.ungrouped_steps[:i], spare)
                left[begins], share[begins], grouped[begins] = len(self.leaves), 0, False
            shares[:, i] += share
            left -= share
        leaf_shares = rows.order.argsort(axis=1)[row] < left[:, None]
        children = np.append(self.leaves, self.inner[rows.children])
        self.plans.take(counts, cost, children, np.hstack([leaf_shares, shares]))
