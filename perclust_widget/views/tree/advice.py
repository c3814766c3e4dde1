"""A warning where a summary hides large items in a group, while it shows smaller ones."""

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


def hiding_warnings(rows: TreeRows, result: Summaries) -> list[list[Caution]]:
    """For each summary. Only the default criterion is questioned, as any other was asked for."""

    @cache
    def heaviest_children(node: int) -> np.ndarray:
        return heaviest(rows.children(node), rows.totals, len(result))

    is_default = result.criterion == "depth"
    return [
        _warnings(rows, summary, heaviest_children) if is_default else []
        for summary in result.values()
    ]


def _warnings(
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
