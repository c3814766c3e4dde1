"""The rows in some nodes of a summary, as weights or as a query."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from ...data.tree import Tree
from ...models.summary_tree import Summary
from ..base.rows import Rows
from ..base.selection import USUAL_THRESHOLD, Clusters, Selection
from .rows import TreeRows


def with_descendants(summary: Summary, clusters: Sequence[int]) -> tuple[int, ...]:
    numbers = set(clusters)
    for number, node in enumerate(summary.nodes):  # parents come first
        if node.parent in numbers:
            numbers.add(number)
    return tuple(sorted(numbers))


def selecting_levels(tree: Tree, summary: Summary, clusters: Sequence[int]) -> list[Hashable]:
    """The columns of a tree of levels, from the top down to the deepest of these nodes."""
    if tree.grouping is None:
        return []
    level_of = tree.grouping.level_of
    n_levels = 0
    for node in (summary.nodes[number] for number in clusters):
        is_added_root = node.node == len(level_of)
        own = 0 if is_added_root else int(level_of[node.node]) + 1
        n_levels = max(n_levels, own + (node.kind == "group"))  # a group's node is its parent
    return tree.grouping.levels[:n_levels]


@dataclass(frozen=True, eq=False)
class SummaryClusters:
    """A summary's nodes, as clusters of the table's rows."""

    summary: Summary
    rows: TreeRows

    @property
    def merged_into(self) -> np.ndarray:
        return np.arange(self.summary.n_nodes)

    def membership(self, clusters: Sequence[int]) -> np.ndarray:
        return self.rows.at_rows(self.input_nodes(clusters)).astype(float)

    def input_nodes(self, clusters: Sequence[int]) -> np.ndarray:
        """A mask. In a tree of levels, "Asia" means Asia's rows, so all below it is included."""
        if self.rows.tree.grouping is not None:
            clusters = with_descendants(self.summary, clusters)
        return np.isin(self.summary.labels, clusters)


class LazySelection(Selection):
    """Nodes of a tree of levels, whose rows stay in their engine."""

    def weights(self, rows: Rows, fit: Clusters) -> np.ndarray:
        raise ValueError(
            "membership would fetch every row of a lazy table. Use selected_rows(), which stays "
            "lazy."
        )

    def take(self, rows: Rows, fit: Clusters, least: float = USUAL_THRESHOLD) -> Any:
        from ...data.tree.lazy_levels import rows_at

        assert isinstance(fit, SummaryClusters)
        tree = fit.rows.tree
        assert tree.grouping is not None
        chosen = fit.input_nodes(self.clusters)
        return rows.restored(rows_at(rows.table, tree.grouping, tree.topology, chosen))

    def count(self, rows: Rows, fit: Clusters) -> int:
        assert isinstance(fit, SummaryClusters)
        grouping = fit.rows.tree.grouping
        assert grouping is not None
        return int(grouping.counts @ fit.input_nodes(self.clusters)[: len(grouping.counts)])
