"""The part of a tree that is summarised, and its nodes as the browser lists and searches them."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ...data.checks import suggestion
from ...data.tree import Tree
from ..base.wire import fingerprint

#: The heaviest nodes travel to the browser: this many to a notebook, and more to a saved page.
MAX_INDEXED = 20_000
MAX_IN_A_PAGE = 100_000
#: What a selected node holds is listed up to this many; a search returns up to this many.
MAX_LISTED = 40
MAX_FOUND = 2_000

_UNPRINTABLE = re.compile("[\x00-\x1f\ud800-\udfff\ufffe\uffff]")


def shown_name(name: str) -> str:
    """A name on one line, of a length that can be read, and without a file name's stray bytes."""
    return _UNPRINTABLE.sub("\ufffd", name if len(name) <= 300 else name[:299] + "…")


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


class TreePart:
    """The subtree of ``root``, without those of the nodes in ``exclude``."""

    def __init__(self, tree: Tree, root: int | None, exclude: Sequence[int]) -> None:
        shape = tree._shape
        self.tree, self.root = tree, tree.root if root is None else root
        in_preorder = np.zeros(len(tree), bool)
        in_preorder[shape.span(self.root)] = True
        for node in exclude:
            in_preorder[shape.span(node)] = False
        self.holds = in_preorder[shape.ranks]
        self.nodes = np.flatnonzero(self.holds)
        self.n_excluded = int(shape.sizes[self.root]) - len(self.nodes)
        name = tree.names[self.root] or self.root
        if not len(self.nodes):
            raise ValueError(f"exclude leaves nothing: it holds the root, {name!r}, or one above.")
        if not tree.weights[self.nodes].any():
            raise ValueError(f"All weights under {name!r} are zero, so it has no summary.")
        self.totals, self.sizes = tree.totals, shape.sizes
        if self.n_excluded:
            self.totals = shape.over_subtrees(tree.weights * self.holds)
            self.sizes = shape.over_subtrees(self.holds.astype(np.intp))

    def children(self, node: int) -> np.ndarray:
        children = self.tree._shape.children(node)
        return children[self.holds[children]]

    def heaviest(self, most: int) -> np.ndarray:
        """A parent is no lighter than its child and comes before it, so these are connected."""
        preorder = self.tree._shape.preorder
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


@dataclass(frozen=True, eq=False)
class NodeIndex:
    """Some nodes, known by their places in preorder. ``parent`` is such a place too, or -1."""

    rank: np.ndarray
    parent: np.ndarray
    total: np.ndarray
    size: np.ndarray
    n_children: np.ndarray
    name: list[str]


def node_index(part: TreePart, nodes: np.ndarray) -> NodeIndex:
    tree, shape = part.tree, part.tree._shape
    n_children = shape.n_children
    if part.n_excluded:
        n_children = shape.over_children(part.holds.astype(np.intp))
    return NodeIndex(
        shape.ranks[nodes].astype(np.uint32),
        np.where(tree.parents[nodes] < 0, -1, shape.ranks[tree.parents[nodes]]).astype(np.int32),
        part.totals[nodes],
        part.sizes[nodes].astype(np.uint32),
        n_children[nodes].astype(np.uint32),
        [shown_name(tree.names[node]) for node in nodes.tolist()],
    )


@dataclass(frozen=True, eq=False)
class TreeMarks:
    id: int
    index: NodeIndex
    n_shown: int
    n_excluded: int
    n_unreadable: int


def tree_marks(part: TreePart, most: int = MAX_INDEXED) -> TreeMarks:
    nodes = part.indexed if most == MAX_INDEXED else part.heaviest(most)
    counts = len(part.nodes), part.n_excluded, part.tree.n_unreadable
    return TreeMarks(fingerprint(part.holds), node_index(part, nodes), *counts)


def search_answer(part: TreePart, text: str) -> dict[str, object]:
    """How many names hold the text, and the heaviest of those nodes with their parents."""
    found = part.matches(text)
    nodes = heaviest(found, part.totals, MAX_FOUND)
    parents = part.tree.parents[nodes[nodes != part.root]]
    index = vars(node_index(part, np.union1d(nodes, parents)))
    # An answer travels as plain JSON.
    lists = {key: v.tolist() if isinstance(v, np.ndarray) else v for key, v in index.items()}
    return {"count": len(found), "index": lists}
