"""The rows in some nodes of a summary, as weights or as a query."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from ...models.summary_tree import Summary
from ..base.rows import Rows
from ..base.selection import USUAL_THRESHOLD, Clusters, Selection
from .rows import TreeRows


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
        numbers = set(clusters)
        if self.rows.tree.grouping is not None:
            for number, node in enumerate(self.summary.nodes):  # parents come first
                if node.parent in numbers:
                    numbers.add(number)
        return np.isin(self.summary.labels, list(numbers))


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
