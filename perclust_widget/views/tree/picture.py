"""All that is worked out to draw a summary tree."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from ...models.summary_tree import Summaries, Summary
from ..base.cluster_view import ClusterPicture
from ..base.options import Options
from .index import TreeMarks
from .rows import TreeRows, same_nodes
from .scene import TreeScene, mean_over_nodes


@dataclass(frozen=True, eq=False)
class TreePicture(ClusterPicture):
    marks: TreeMarks
    scene: TreeScene
    model: Summary
    rows: TreeRows
    summaries: Summaries

    def at_marks(self, row_values: np.ndarray) -> np.ndarray:
        """The browser draws the nodes of the summaries, so each takes the mean of those in it."""
        return mean_over_nodes(self.rows, self.scene, self.rows.at_marks(row_values))

    def adjust(self, options: Options, given: Options, before: Any) -> Options:
        """Numbers change from one summary to the next, so the selection follows the nodes."""
        if before is None or "selected" in given or self.model is before.model:
            return super().adjust(options, given, before)
        if not same_nodes(self.rows.tree, before.rows.tree):
            return {**options, "selected": []}
        return {**options, "selected": _followed(options["selected"], before.model, self.model)}


def _followed(selected: list[int], before: Summary, after: Summary) -> list[int]:
    """A group stays its parent's group, while there is one; else, whatever holds the node."""
    if not selected:
        return []
    labels = after.labels
    groups = {node.node: number for number, node in enumerate(after.nodes) if node.kind == "group"}
    numbers = (
        groups[node.node] if node.kind == "group" and node.node in groups else labels[node.node]
        for node in (before.nodes[number] for number in selected)
    )
    return list(dict.fromkeys(int(number) for number in numbers if number >= 0))
