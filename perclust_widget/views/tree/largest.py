"""The heaviest leaves in each node of a summary, which the browser lists with their paths."""

from collections.abc import Iterable
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from .index import shown_name
from .rows import TreeRows, heaviest

MAX_LEAVES = 10
#: A longer path is shown by its last steps.
MAX_STEPS = 12


@dataclass(frozen=True)
class LeafList:
    """How the heaviest leaves are listed: at most ``most``, each with ``most_steps`` above it."""

    title: str
    separator: str
    most: int = MAX_LEAVES
    most_steps: int = MAX_STEPS


def leaf_list(rows: TreeRows) -> LeafList | None:
    """None if all leaves weigh the same, so that none is the largest."""
    weights = rows.totals[rows.leaves]
    weights = weights[weights > 0]
    if not len(weights) or weights.min() == weights.max():
        return None
    tree = rows.tree
    separator = shown_name(tree.path_separator) if tree.grouping is None else " › "
    return LeafList("Largest files" if tree.is_folder else "Largest items", separator)


def largest_leaves(rows: TreeRows, anchors: Iterable[int]) -> np.ndarray:
    """The heaviest leaves of any summary node made from these nodes, and the steps above them.

    The anchors' subtrees cut the preorder into runs, and each summary node consists of whole runs.
    So its heaviest leaves are among the heaviest of each run.
    """
    tree = rows.tree
    spans = [tree.topology.span(node) for node in anchors]
    cuts = sorted({end for span in spans for end in (span.start, span.stop)})
    starts = np.searchsorted(tree.topology.ranks[rows.leaves], cuts)
    runs = (rows.leaves[start:stop] for start, stop in pairwise(starts))
    steps = [np.concatenate([heaviest(run, rows.totals, MAX_LEAVES) for run in runs])]
    for _ in range(MAX_STEPS):
        below_root = steps[-1][steps[-1] != rows.root]
        steps.append(np.unique(tree.parents[below_root]))
    return np.concatenate(steps)
