"""The exact search, which opens only the subtrees that may matter.

A closed subtree stands in with a lower bound on its cost. The search solves the open part, opens
the closed subtrees that the best summaries would enter, and repeats. When they enter none, they
cost no more than a lower bound on every other summary, which proves them best. If that takes
long, it starts again with closer bounds.
"""

import math
import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np

from ...data.progress import progress
from .chords import ChordBounds
from .costs import Costs
from .knapsack import Family, Plans, entries
from .prefixes import best_prefixes
from .slopes import best_slopes
from .subsets import MAX_CHILDREN, best_subsets

#: Opening one subtree takes about as long as finding this many of the closer bounds.
_ENTRIES_PER_SUBTREE = 5_000
#: The search opens at least this many subtrees per summary node before it starts again.
_LEAST_PATIENCE = 2
#: 400 MB of bounds.
_MAX_ENTRIES = 50_000_000

#: A summary is told by the nodes outside every group, each with its subtree's number of nodes.
Shares = list[tuple[int, int]]


@dataclass(frozen=True, eq=False)
class Solution:
    """One summary for each number of nodes and, if time ran out, a lower bound on each cost."""

    summaries: list[Shares]
    bounds: np.ndarray | None = None


def search(costs: Costs, n_nodes: int, greedy: bool, time_limit: float | None) -> Solution:
    deadline = time.monotonic() + (math.inf if time_limit is None else time_limit)
    state = _Search(costs, n_nodes, _family_solver(costs, greedy))
    for _ in progress(state.steps(), "Summarising subtrees"):
        if state.bounds is not None and time.monotonic() > deadline:
            return state.best_so_far()
    return Solution(state.summaries())


def _family_solver(costs: Costs, greedy: bool) -> Callable[[Family], Plans]:
    if costs.maximises:
        return lambda family: best_prefixes(family, one_other=not greedy)
    return lambda family: (best_slopes if len(family.children) > MAX_CHILDREN else best_subsets)(
        family
    )


class _Search:
    def __init__(self, costs: Costs, n_nodes: int, solve: Callable[[Family], Plans]) -> None:
        self.costs, self.shape, self.n_nodes, self.solve = costs, costs.shape, n_nodes, solve
        shape = self.shape
        # Each ancestor takes a node, and so do its other children.
        toll = np.where(shape.parents < 0, 0, np.minimum(shape.n_children[shape.parents], 2))
        self.widths = np.clip(n_nodes - shape.from_root(toll), 1, shape.sizes)
        openable = np.flatnonzero(self.widths > 1)
        self.queue = openable[np.lexsort((shape.depths[openable], -costs.promise()[openable]))]
        self.is_open = np.zeros(len(shape.parents), bool)
        self.tables: dict[int, np.ndarray] = {}
        self.plans: dict[int, Plans] = {}
        self.shares: dict[tuple[int, int], Shares] = {}
        self.bounds: np.ndarray | None = None
        self.entered: set[int] = set()
        self._bound: Callable[[np.ndarray, np.ndarray], np.ndarray] = costs.bound

    def steps(self) -> Iterator[None]:
        """Search to the end, pausing after each subtree that is solved."""
        yield from self._rounds(self._patience())
        if not self.entered <= self.plans.keys():
            yield from self._start_again()
            yield from self._rounds(math.inf)

    def _patience(self) -> float:
        """How many subtrees to open on the simple bounds, which are enough for most trees."""
        n_entries = int(self.widths.sum(dtype=np.int64))
        if self.costs.maximises or n_entries > _MAX_ENTRIES:
            return math.inf
        return max(n_entries / _ENTRIES_PER_SUBTREE, _LEAST_PATIENCE * self.n_nodes)

    def _start_again(self) -> Iterator[None]:
        """With all subtrees closed, and closer bounds on them."""
        closer = ChordBounds(self.costs, self.widths)
        yield from closer.steps()
        self._bound = closer.bound
        self.is_open[:] = False
        self.tables.clear()
        self.plans.clear()

    def _rounds(self, most_open: float) -> Iterator[None]:
        wanted = self.queue[: self.n_nodes * 3 // 2]
        while len(wanted) and len(self.plans) < most_open:
            yield from self._open(wanted)
            self.bounds = self._table(self.shape.root)
            self.entered = self._entered()
            wanted = np.array([node for node in self.entered if node not in self.plans], np.intp)
            if len(wanted):
                wanted = np.union1d(wanted, self._likely(wanted))

    def _likely(self, wanted: np.ndarray) -> np.ndarray:
        """More nodes to open now, so that the rounds stay few: each one solves the top again."""
        closed = self.queue[~self.is_open[self.queue]]
        allowance = max(self.n_nodes, len(self.plans) // 2)
        inside = np.zeros(len(self.is_open) + 1, np.intp)
        np.add.at(inside, self.shape.ranks[wanted], 1)
        np.add.at(inside, self.shape.ranks[wanted] + self.shape.sizes[wanted], -1)
        below = closed[inside.cumsum()[self.shape.ranks[closed]] > 0]
        beside = closed[self.is_open[self.shape.parents[closed]]]
        return np.append(below[: allowance // 2], beside[:allowance])

    def _open(self, nodes: np.ndarray) -> Iterator[None]:
        self.is_open[nodes] = True
        stale: set[int] = set()
        for node in nodes.tolist():
            while node >= 0 and node not in stale:
                stale.add(node)
                node = int(self.shape.parents[node])
        self.shares.clear()
        for node in sorted(stale, key=self.shape.ranks.__getitem__, reverse=True):
            children, room = self.shape.children(node), int(self.widths[node]) - 1
            if len(children) > 1 and not self.costs.maximises:
                self._bound_together(children)
            plans = self.solve(
                Family(self.costs, children, room, self.widths[children], self._table)
            )
            self.plans[node] = plans
            self.tables[node] = plans.cost + self.costs.alone[node]
            self.tables[node][0] = self.costs.folded[node]
            yield

    def _bound_together(self, nodes: np.ndarray) -> None:
        """As ``_table`` would for each, in one step: a node may have very many children."""
        new = [node for node in nodes[self.widths[nodes] > 1].tolist() if node not in self.tables]
        if new:
            owner, count = entries(self.widths[new])
            bounds = self._bound(np.array(new)[owner], count)
            edges = [0, *self.widths[new].cumsum().tolist()]
            self.tables.update(
                (n, bounds[a:b]) for n, a, b in zip(new, edges, edges[1:], strict=False)
            )

    def _table(self, node: int) -> np.ndarray:
        if self.widths[node] == 1:
            return self.costs.folded[node : node + 1]
        if node not in self.tables:
            self.tables[node] = self._bound(np.array(node), np.arange(1, self.widths[node] + 1))
        return self.tables[node]

    def _shares(self, node: int, count: int) -> Shares:
        if (node, count) not in self.shares:
            self.shares[node, count] = self.plans[node].shares(count - 1)
        return self.shares[node, count]

    def _entered(self) -> set[int]:
        """The nodes, open or closed, that some best summary goes below."""
        pending = [(self.shape.root, count) for count in range(2, self.n_nodes + 1)]
        seen = set(pending)
        while pending:
            node, count = pending.pop()
            if node in self.plans:
                fresh = [s for s in self._shares(node, count) if s[1] > 1 and s not in seen]
                seen.update(fresh)
                pending += fresh
        return {node for node, _ in seen}

    def summaries(self) -> list[Shares]:
        summaries = [[(self.shape.root, count)] for count in range(1, self.n_nodes + 1)]
        for summary in summaries:
            for node, count in summary:  # the list grows as it is read
                if count > 1:
                    summary += self._shares(node, count)
        return summaries

    def best_so_far(self) -> Solution:
        """The best summaries that go below only the most promising nodes."""
        nodes = np.union1d(np.fromiter(self.entered, np.intp), self.queue[: self.n_nodes])
        allowed = np.zeros(len(self.widths), np.intp)
        allowed[nodes] = 1
        reachable = np.where(self.shape.parents < 0, 1, allowed[self.shape.parents])
        self.widths = np.minimum(self.widths, self.shape.over_subtrees(reachable)).clip(1)
        self.widths[allowed == 0] = 1
        for _ in self._open(nodes):
            pass
        return Solution(self.summaries(), self.bounds)
