"""A tree's nodes as the browser lists and searches them."""

import re
from dataclasses import dataclass

import numpy as np

from ..base.wire import Float64, Int32, Uint8, Uint32, fingerprint
from .rows import TreeRows, heaviest

#: A saved page has no Python to ask, so it holds more of the heaviest nodes.
MAX_IN_A_PAGE = 100_000
#: What a selected node holds is listed up to this many; a search returns up to this many.
MAX_LISTED = 40
MAX_FOUND = 2_000
_UNPRINTABLE = re.compile("[\x00-\x1f\ud800-\udfff\ufffe\uffff]")


def shown_name(name: str) -> str:
    """A name on one line, of a length that can be read, and without a file name's stray bytes."""
    return _UNPRINTABLE.sub("\ufffd", name if len(name) <= 300 else name[:299] + "…")


@dataclass(frozen=True, eq=False)
class NodeIndex:
    """Some nodes, known by their places in preorder. ``parent`` is such a place too, or -1."""

    rank: Uint32
    parent: Int32
    total: Float64
    size: Uint32
    n_children: Uint32
    #: Whether its total leaves out excluded nodes.
    is_part: Uint8
    name: list[str]


def node_index(rows: TreeRows, nodes: np.ndarray) -> NodeIndex:
    tree, shape = rows.tree, rows.tree.topology
    n_children = shape.n_children
    if rows.n_excluded:
        n_children = shape.over_children(rows.holds.astype(np.intp))
    return NodeIndex(
        shape.ranks[nodes].astype(np.uint32),
        np.where(tree.parents[nodes] < 0, -1, shape.ranks[tree.parents[nodes]]).astype(np.int32),
        rows.totals[nodes],
        rows.sizes[nodes].astype(np.uint32),
        n_children[nodes].astype(np.uint32),
        (rows.n_left_out[nodes] > 0).astype(np.uint8),
        [shown_name(tree.names[node]) for node in nodes.tolist()],
    )


@dataclass(frozen=True, eq=False)
class TreeMarks:
    id: int
    index: NodeIndex
    n_shown: int
    n_excluded: int


def tree_marks(rows: TreeRows, most: int | None = None) -> TreeMarks:
    nodes = rows.indexed if most is None else rows.heaviest(most)
    marks_id = fingerprint(rows.holds, rows.tree.weights)
    return TreeMarks(marks_id, node_index(rows, nodes), len(rows.nodes), rows.n_excluded)


@dataclass(frozen=True, eq=False)
class SearchAnswer:
    count: int
    index: NodeIndex


def search_answer(rows: TreeRows, text: str) -> SearchAnswer:
    """How many names hold the text, and the heaviest of those nodes with their parents."""
    found = rows.matches(text)
    nodes = heaviest(found, rows.totals, MAX_FOUND)
    parents = rows.tree.parents[nodes[nodes != rows.root]]
    return SearchAnswer(len(found), node_index(rows, np.union1d(nodes, parents)))
