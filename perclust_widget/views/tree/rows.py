"""The part of a tree that is summarised. Its rows are the nodes, or a tidy table's own."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np

from ...data.checks import suggestion
from ...data.column import Column
from ...data.series import from_array
from ...data.table import Table
from ...data.tree import Tree
from ..base.rows import Rows

if TYPE_CHECKING:
    import pandas as pd

#: This many of the heaviest nodes travel to a notebook.
MAX_INDEXED = 20_000
_OUTSIDE = "outside the part summarised"


def heaviest(nodes: np.ndarray, totals: np.ndarray, most: int) -> np.ndarray:
    return nodes[np.argsort(-totals[nodes], kind="stable")[:most]]


def find_node(tree: Tree, argument: str, node: int | str) -> int:
    """A node's position, from that or from its name."""
    if isinstance(node, int):
        if node >= len(tree):
            raise ValueError(
                f"{argument}: there is no node {node:,}; positions run from 0 to {len(tree) - 1:,}."
            )
        return node
    count = tree.names.count(node)
    if count == 0:
        advice = suggestion(node, tree.names[:MAX_INDEXED])
        raise ValueError(f"{argument}: no node is named {node!r}.{advice}")
    if count > 1:
        raise ValueError(
            f"{argument}: {count:,} nodes are named {node!r}, the first at position "
            f"{tree.names.index(node)}. Give a position; tree.to_frame() lists them."
        )
    return tree.names.index(node)


@dataclass(frozen=True, eq=False, kw_only=True)
class TreeRows(Rows):
    """The subtree of ``root``, without some subtrees. ``holds`` is its mask among all nodes.

    The table's rows are the first nodes; nodes that the input only implies come after them. In a
    tree of levels, each row is in a leaf instead.
    """

    tree: Tree
    root: int
    holds: np.ndarray

    @cached_property
    def nodes(self) -> np.ndarray:
        return np.flatnonzero(self.holds)

    @property
    def n_excluded(self) -> int:
        return int(self.tree.topology.sizes[self.root]) - len(self.nodes)

    @cached_property
    def totals(self) -> np.ndarray:
        if not self.n_excluded:
            return self.tree.totals
        return self.tree.topology.over_subtrees(self.tree.weights * self.holds)

    @cached_property
    def sizes(self) -> np.ndarray:
        shape = self.tree.topology
        return shape.over_subtrees(self.holds.astype(np.intp)) if self.n_excluded else shape.sizes

    @cached_property
    def n_left_out(self) -> np.ndarray:
        """For each node, how many of those below it are excluded."""
        return self.tree.topology.sizes - self.sizes

    @cached_property
    def leaves(self) -> np.ndarray:
        """In preorder."""
        preorder = self.tree.topology.preorder
        return preorder[(self.holds & (self.sizes == 1))[preorder]]

    @property
    def n_marks(self) -> int:
        return len(self.tree)

    def at_marks(self, row_values: np.ndarray) -> np.ndarray:
        """A value for every node: the mean of its rows, by weight if they have any; else 0."""
        grouping = self.tree.grouping
        if grouping is None:
            return np.pad(np.asarray(row_values, float), (0, len(self.tree) - len(row_values)))
        # The last entry is that of the rows set aside.
        leaves = grouping.leaves % (len(self.tree) + 1)
        weights = np.where(np.append(self.tree.weights, 0)[leaves] > 0, grouping.weights, 1)
        totals = np.bincount(leaves, weights, len(self.tree) + 1)
        sums = np.bincount(leaves, weights * row_values, len(totals))
        return (sums / np.where(totals > 0, totals, 1))[:-1]

    def at_rows(self, chosen: np.ndarray) -> np.ndarray:
        """A mask of the nodes, as one of the table's rows."""
        return _at_rows(self.table, self.tree, chosen)

    def children(self, node: int) -> np.ndarray:
        children = self.tree.topology.children(node)
        return children[self.holds[children]]

    def heaviest(self, most: int) -> np.ndarray:
        """A parent is no lighter than its child and comes before it, so these are connected."""
        preorder = self.tree.topology.preorder
        return heaviest(preorder[self.holds[preorder]], self.totals, most)

    @cached_property
    def indexed(self) -> np.ndarray:
        return self.heaviest(MAX_INDEXED)

    @cached_property
    def _lower_names(self) -> list[str]:
        return [name.lower() for name in self.tree.names]

    def matches(self, text: str) -> np.ndarray:
        text = text.strip().lower()
        found = np.array([n for n, name in enumerate(self._lower_names) if text in name], np.intp)
        return found[self.holds[found]]


def _at_rows(table: Table, tree: Tree, chosen: np.ndarray) -> np.ndarray:
    if tree.grouping is None:
        return chosen[: table.n_rows]
    return np.append(chosen, False)[tree.grouping.leaves]


def _set_aside(table: Table, tree: Tree, holds: np.ndarray) -> dict[str, int]:
    grouping = tree.grouping
    if grouping is None:
        counts = {_OUTSIDE: int(np.count_nonzero(~holds[: table.n_rows]))}
    else:
        outside = grouping.counts[~holds[: len(grouping.counts)]]
        counts = {grouping.unweighed_reason: grouping.n_unweighed, _OUTSIDE: int(outside.sum())}
    return {reason: count for reason, count in counts.items() if count}


def same_nodes(first: Tree, second: Tree) -> bool:
    """Whether each position means the same node in both, whatever their weights."""
    if first is second:
        return True
    return first.names == second.names and np.array_equal(first.parents, second.parents)


def tree_rows(table: Table, tree: Tree, root: int | None, exclude: Sequence[int]) -> TreeRows:
    shape = tree.topology
    top = tree.root if root is None else root
    in_preorder = np.zeros(len(tree), bool)
    in_preorder[shape.span(top)] = True
    for node in exclude:
        in_preorder[shape.span(node)] = False
    holds = in_preorder[shape.ranks]
    name = tree.names[top] or top
    if not holds.any():
        raise ValueError(f"exclude leaves nothing: it holds the root, {name!r}, or one above.")
    if not tree.weights[holds].any():
        raise ValueError(f"All weights under {name!r} are zero, so it has no summary.")
    set_aside = _set_aside(table, tree, holds)
    return TreeRows(
        table=table,
        shown=_at_rows(table, tree, holds) if set_aside and not table.lazy else None,
        set_aside=set_aside,
        tree=tree,
        root=top,
        holds=holds,
    )


def with_paths(frame: "pd.DataFrame", tree: Tree, nodes: "pd.Series") -> "pd.DataFrame":
    """With a column of paths. ``nodes`` has the node of each row that has one."""
    import pandas as pd

    # As objects, since a file's name need not be valid Unicode.
    paths = pd.Series(tree.paths_of(nodes.to_numpy(np.intp)), nodes.index, dtype=object)
    return frame.assign(path=paths)


class NodeTable(Table):
    """``Tree.to_frame()``, for a tree that came from no table. It is made only when needed."""

    def __init__(self, tree: Tree) -> None:
        super().__init__(tree, ["name", "parent", "weight", "total", "depth"], len(tree))

    @cached_property
    def _frame(self) -> Any:
        return self.native.to_frame()

    def read(self, position: int) -> Column:
        return from_array(self.names[position], self._frame[self.names[position]])

    def take(self, rows: np.ndarray) -> Any:
        return self._frame.iloc[rows]
