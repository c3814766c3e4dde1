"""Sums along a tree's branches, by jumps that double in length: no recursion, no loop on nodes."""

from collections.abc import Iterator
from functools import cached_property

import numpy as np


class Shape:
    """The structure of a tree, from each node's parent (-1 at the root)."""

    def __init__(self, parents: np.ndarray) -> None:
        self.parents = parents

    def _jumps(self) -> Iterator[tuple[np.ndarray, np.ndarray]]:
        """Nodes and their ancestors 1, 2, 4, ... levels up."""
        above = self.parents.copy()
        nodes = np.flatnonzero(above >= 0)
        for _ in range(len(above).bit_length() + 1):
            if not len(nodes):
                return
            ancestors = above[nodes]
            yield nodes, ancestors
            above[nodes] = above[ancestors]
            nodes = nodes[above[nodes] >= 0]

    def node_on_a_cycle(self) -> int | None:
        for level, (_, ancestors) in enumerate(self._jumps()):
            if 2**level >= len(self.parents):
                return int(ancestors.min())
        return None

    def over_subtrees(self, values: np.ndarray, combine: np.ufunc = np.add) -> np.ndarray:
        """Each node's value combined with those of all its descendants."""
        totals = values.copy()
        for nodes, ancestors in self._jumps():
            combine.at(totals, ancestors, totals[nodes])
        return totals

    def over_children(
        self, values: np.ndarray, combine: np.ufunc = np.add, empty: float = 0
    ) -> np.ndarray:
        totals = np.full(len(values), empty, values.dtype)
        below = self.parents >= 0
        combine.at(totals, self.parents[below], values[below])
        return totals

    def from_root(self, values: np.ndarray) -> np.ndarray:
        """Each node's value plus those of all its ancestors."""
        totals = values.copy()
        for nodes, ancestors in self._jumps():
            totals[nodes] += totals[ancestors]
        return totals

    @cached_property
    def root(self) -> int:
        return int(self.parents.argmin())

    @cached_property
    def depths(self) -> np.ndarray:
        return self.from_root((self.parents >= 0).astype(np.intp))

    @cached_property
    def sizes(self) -> np.ndarray:
        return self.over_subtrees(np.ones(len(self.parents), np.intp))

    @cached_property
    def n_children(self) -> np.ndarray:
        return np.bincount(self.parents + 1, minlength=len(self.parents) + 1)[1:]

    @cached_property
    def _families(self) -> tuple[np.ndarray, np.ndarray]:
        """All nodes but the root, sorted by parent, and where each parent's children begin."""
        return np.argsort(self.parents, kind="stable")[1:], np.append(0, self.n_children.cumsum())

    def children(self, node: int) -> np.ndarray:
        by_parent, starts = self._families
        return by_parent[starts[node] : starts[node + 1]]

    @cached_property
    def ranks(self) -> np.ndarray:
        """Places in preorder, in which a subtree is the run from its root's rank, of its size."""
        by_parent, starts = self._families
        before = np.append(0, self.sizes[by_parent].cumsum())
        offsets = np.zeros(len(self.parents), np.intp)
        offsets[by_parent] = 1 + before[:-1] - before[starts[self.parents[by_parent]]]
        return self.from_root(offsets)

    @cached_property
    def preorder(self) -> np.ndarray:
        order = np.empty_like(self.ranks)
        order[self.ranks] = np.arange(len(order))
        return order

    def span(self, node: int) -> slice:
        """A subtree's run of the preorder."""
        return slice(int(self.ranks[node]), int(self.ranks[node] + self.sizes[node]))

    def lineage(self, node: int, most: int | None = None) -> list[int]:
        """The nodes from the root down to this one, or the last ``most`` of them."""
        line: list[int] = []
        while node >= 0 and len(line) != most:
            line.append(node)
            node = int(self.parents[node])
        return line[::-1]

    def part(self, nodes: np.ndarray) -> "Shape":
        """The shape of some connected nodes, numbered in the order given."""
        numbers = np.full(len(self.parents) + 1, -1)
        numbers[nodes] = np.arange(len(nodes))
        return Shape(numbers[self.parents[nodes]])
