"""One summary as a reader meets it: with totals and shares, and the heaviest first."""

from dataclasses import dataclass
from functools import partial
from typing import Self

import numpy as np

from .amounts import amount, percent
from .scene import KINDS, TreeScene, entries_of


def _label(scene: TreeScene, item: int, depth: int, holds_all: bool) -> str:
    """As in js/src/tree/summary.ts. It is put together late, so that it follows ``titles``."""
    label = scene.items.label[item]
    if holds_all and depth < len(scene.levels):
        label = f"{label} by {scene.levels[depth]}"
    return f"{label} (part)".lstrip() if scene.items.is_part[item] else label


@dataclass(frozen=True, eq=False)
class Outline:
    """All is by cluster number. A total is a node's weight with that of all below it.

    ``children`` lists the heaviest first, and a group last.
    """

    item: np.ndarray
    parents: list[int]
    children: list[list[int]]
    depths: list[int]
    weights: np.ndarray
    totals: np.ndarray
    labels: list[str]
    amounts: list[str]
    shares: list[str]

    @classmethod
    def of(cls, scene: TreeScene, count: int) -> Self:
        entries = entries_of(count)
        item = scene.item[entries]
        parents = scene.parent[entries].tolist()
        totals = scene.items.weight[item]
        for node in reversed(range(1, count)):
            totals[parents[node]] += totals[node]
        is_group = scene.items.kind[item] == KINDS.index("group")
        children: list[list[int]] = [[] for _ in parents]
        for node in sorted(range(1, count), key=lambda node: (is_group[node], -totals[node])):
            children[parents[node]].append(node)
        depths = [0]
        for parent in parents[1:]:
            depths.append(depths[parent] + 1)
        is_alone = [parent >= 0 and len(children[parent]) == 1 for parent in parents]
        labels = list(map(partial(_label, scene), item.tolist(), depths, is_group & is_alone))
        return cls(
            item=item,
            parents=parents,
            children=children,
            depths=depths,
            weights=scene.items.weight[item],
            totals=totals,
            labels=labels,
            amounts=[amount(total, scene.amounts) for total in totals.tolist()],
            shares=[percent(share) for share in (totals / totals[0]).tolist()],
        )

    def is_fork(self, node: int) -> bool:
        """Whether it only joins others, with no name and no weight, as in a dendrogram."""
        return bool(self.children[node]) and not self.labels[node] and self.weights[node] == 0

    def from_top(self) -> list[int]:
        """The nodes in the order of reading."""
        order = []
        pending = [0]
        while pending:
            order.append(pending.pop())
            pending += reversed(self.children[order[-1]])
        return order

    def lines(self) -> list[str]:
        """As text. No-break spaces keep its indents in a page."""
        indents = [""]
        for parent in self.parents[1:]:
            indents.append(indents[parent] + "\xa0\xa0")
        return [
            f"{indents[n]}{self.labels[n] or '·'} {self.amounts[n]} ({self.shares[n]})"
            for n in self.from_top()
        ]
