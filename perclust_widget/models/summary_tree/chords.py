"""Close lower bounds for every subtree, from a knapsack that runs over a whole level at once.

A group's entropy is concave in its mass, so it is never below the least of a few chords. Under
one chord each child pays for its own mass, and siblings' tables can be joined in any order. Tables
of a like length are joined in pairs, for all the families of a level in one step.
"""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from .costs import Costs, bits
from .knapsack import entries

#: Where the chords meet, from the least mass that a group can have to the most.
_KNOTS = np.array([0, 0.125, 0.5, 0.875, 1])


@dataclass(frozen=True, eq=False)
class _Tables:
    """``cost[i, chord, j]`` is for some children of ``family[i]`` with j nodes outside the group.

    It is infinite beyond ``reach[i]``. An extra, last chord allows no group.
    """

    family: np.ndarray
    reach: np.ndarray
    cost: np.ndarray

    def __getitem__(self, which: np.ndarray) -> "_Tables":
        return _Tables(self.family[which], self.reach[which], self.cost[which])


class ChordBounds:
    """Lower bounds on each subtree's cost in 1 to ``widths[node]`` nodes, after ``steps``."""

    def __init__(self, costs: Costs, widths: np.ndarray) -> None:
        self.costs = costs
        self.widths = widths
        self._starts = widths.cumsum() - widths
        self._values = np.repeat(costs.folded, widths)

    def bound(self, nodes: np.ndarray, counts: np.ndarray) -> np.ndarray:
        return self._values[self._starts[nodes] + counts - 1]

    def steps(self) -> Iterator[None]:
        """Work from the deepest level up, pausing after each."""
        shape = self.costs.shape
        children = np.flatnonzero((shape.parents >= 0) & (self.widths[shape.parents] > 1))
        children = children[np.argsort(-shape.depths[children], kind="stable")]
        for level in np.split(children, np.flatnonzero(np.diff(shape.depths[children])) + 1):
            self._solve_level(level)
            yield

    def _solve_level(self, children: np.ndarray) -> None:
        parents, family = np.unique(self.costs.shape.parents[children], return_inverse=True)
        lightest = np.full(len(parents), np.inf)
        np.minimum.at(lightest, family, self.costs.mass[children])
        slopes, intercepts = _chords(2 * lightest, self.costs.below[parents])
        room = int(self.widths[parents].max()) - 1
        reach = np.minimum(self.widths[children], room)
        n_parts = np.bincount(family)
        waiting: list[_Tables] = []
        is_new = np.ones(len(children), bool)
        length = 1
        while n_parts.any():
            due = is_new & (reach <= length)
            is_new &= ~due
            fresh = self._tables(children[due], family[due], reach[due], slopes, length)
            tables = _stacked([*waiting, fresh], length)
            is_whole = n_parts[tables.family] == 1
            self._store(tables[is_whole], parents, intercepts)
            n_parts[tables.family[is_whole]] = 0
            length = min(2 * length, room)
            waiting = _paired(tables, np.flatnonzero(~is_whole), length)
            np.subtract.at(n_parts, waiting[0].family, 1)

    def _tables(
        self,
        nodes: np.ndarray,
        family: np.ndarray,
        reach: np.ndarray,
        slopes: np.ndarray,
        length: int,
    ) -> _Tables:
        """One for each child: in the group at 0, and else outside it."""
        costs = self.costs
        cost = np.full((len(nodes), slopes.shape[1] + 1, length + 1), np.inf)
        hidden = costs.beta * costs.hidden[nodes, None]
        cost[:, :-1, 0] = slopes[family] * costs.mass[nodes, None] + hidden
        owner, count = entries(reach)
        cost[owner, :, count] = self.bound(nodes[owner], count)[:, None]
        return _Tables(family, reach, cost)

    def _store(self, whole: _Tables, parents: np.ndarray, intercepts: np.ndarray) -> None:
        """The bounds of some parents, from the tables of all their children."""
        shape = self.costs.shape
        owner, spare = entries(self.widths[parents[whole.family]] - 1)
        nodes = parents[whole.family[owner]]
        grouped = (whole.cost[owner, :-1, spare - 1] + intercepts[whole.family[owner]]).min(axis=1)
        # A group has two members or more. So of two children, neither is outside it.
        n_children = shape.n_children[nodes]
        most_outside = np.where(n_children > 2, shape.sizes[nodes] - 3, n_children - 2)
        grouped[spare - 1 > most_outside] = np.inf
        least = self.costs.alone[nodes] + np.minimum(grouped, whole.cost[owner, -1, spare])
        simple = self.costs.bound(nodes, spare + 1)
        self._values[self._starts[nodes] + spare] = np.maximum(least, simple)


def _chords(least: np.ndarray, most: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Slopes and intercepts, by family and chord, for groups whose masses lie between these."""
    # Ends that are nearly equal would leave the slopes no digits.
    least = np.minimum(least, most / 2)
    knots = least[:, None] + (most - least)[:, None] * _KNOTS
    heights = bits(knots)
    runs = np.diff(knots)
    slopes = np.diff(heights) / np.where(runs > 0, runs, 1)
    return slopes, heights[:, 1:] - slopes * knots[:, 1:]


def _stacked(parts: list[_Tables], length: int) -> _Tables:
    """All in one, padded to this length."""
    family = np.concatenate([part.family for part in parts])
    cost = np.full((len(family), parts[0].cost.shape[1], length + 1), np.inf)
    start = 0
    for part in parts:
        cost[start : start + len(part.cost), :, : part.cost.shape[2]] = part.cost
        start += len(part.cost)
    return _Tables(family, np.concatenate([part.reach for part in parts]), cost)


def _paired(tables: _Tables, among: np.ndarray, length: int) -> list[_Tables]:
    """The tables joined in twos within each family, and those that found no partner."""
    order = among[np.lexsort((-tables.reach[among], tables.family[among]))]
    family = tables.family[order]
    is_even = (np.arange(len(order)) - family.searchsorted(family)) % 2 == 0
    has_next = np.append(family[1:], -1)[: len(order)] == family
    firsts = np.flatnonzero(is_even & has_next)
    firsts = firsts[np.argsort(-tables.reach[order[firsts + 1]], kind="stable")]
    joined = _joined(tables[order[firsts]], tables[order[firsts + 1]], length)
    return [joined, tables[order[is_even & ~has_next]]]


def _joined(longer: _Tables, shorter: _Tables, length: int) -> _Tables:
    """The least sum for each total of nodes. The pairs come by falling ``shorter.reach``."""
    cost = np.full((*longer.cost.shape[:2], length + 1), np.inf)
    for taken in range(int(shorter.reach.max(initial=-1)) + 1):
        count = np.count_nonzero(shorter.reach >= taken)
        sums = longer.cost[:count, :, : length + 1 - taken] + shorter.cost[:count, :, taken, None]
        best = cost[:count, :, taken : taken + sums.shape[2]]
        np.minimum(best, sums, out=best)
    return _Tables(longer.family, np.minimum(longer.reach + shorter.reach, length), cost)
