"""Warnings where the depth criterion spends a summary's nodes badly, and entropy would not."""

from collections import Counter
from collections.abc import Callable
from functools import cache

import numpy as np

from ...models.summary_tree import Summaries, Summary
from ..base.status import Caution, Remedy
from .index import shown_name
from .rows import TreeRows, heaviest

#: A group is worth a warning from this share of the weight on.
_LARGE_GROUP = 0.25
#: It must hide an item this many times as heavy as a leaf that is shown.
_LEAST_RATIO = 2
_EVEN_OUT = Remedy("Show the large items", {"criterion": "entropy"})
#: Repeats are worth a warning from this number and this share of the summary's nodes on.
_LEAST_REPEATS = 4
_MANY_REPEATS = 0.25
_SPREAD_OUT = Remedy("Show more detail", {"criterion": "entropy"})


def depth_warnings(rows: TreeRows, result: Summaries) -> list[list[Caution]]:
    """For each summary. Only the default criterion is questioned, as any other was asked for."""

    @cache
    def heaviest_children(node: int) -> np.ndarray:
        return heaviest(rows.children(node), rows.totals, len(result))

    if result.criterion != "depth":
        return [[] for _ in result.values()]
    # Both have the same remedy, so one is enough.
    return [
        _hiding(rows, summary, heaviest_children) or _repeating(rows, summary)
        for summary in result.values()
    ]


def _repeating(rows: TreeRows, summary: Summary) -> list[Caution]:
    """Of groups that hold all their parent's children.

    In other trees these show the shape, which is what depth is for. In a tree of levels, the shape
    is known already: every branch has the same levels.
    """
    if rows.tree.grouping is None:
        return []
    n_children = Counter(node.parent for node in summary.nodes)
    count = sum(node.kind == "group" and n_children[node.parent] == 1 for node in summary.nodes)
    if count < max(_LEAST_REPEATS, _MANY_REPEATS * summary.n_nodes):
        return []
    text = f"{count} of the {summary.n_nodes:,} nodes only repeat the node that they are in."
    return [Caution(text, [_SPREAD_OUT])]


def _hiding(
    rows: TreeRows, summary: Summary, heaviest_children: Callable[[int], np.ndarray]
) -> list[Caution]:
    total = rows.totals[rows.root]
    groups = [node for node in summary.nodes if node.kind == "group"]
    group = max(groups, key=lambda node: node.weight, default=None)
    if group is None or group.weight < _LARGE_GROUP * total:
        return []
    opened = {node.parent for node in summary.nodes}
    shown = {node.node: number for number, node in enumerate(summary.nodes) if node.kind != "group"}
    leaves = [rows.totals[node] for node, number in shown.items() if number not in opened]
    hidden = next(int(child) for child in heaviest_children(group.node) if child not in shown)
    if not leaves or rows.totals[hidden] <= _LEAST_RATIO * min(leaves):
        return []
    name = shown_name(rows.tree.names[hidden]) or "an unnamed node"
    text = (
        f"One group holds {group.weight / total:.0%} of the total. It hides items that are larger "
        f"than some of those shown, such as {name}."
    )
    return [Caution(text, [_EVEN_OUT])]
