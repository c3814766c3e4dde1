"""What the picture of a summary tree holds: a summary for every k, so that k needs no kernel."""

from dataclasses import dataclass

import numpy as np

from ...data.tree import Tree
from ...models.summary_tree import Summaries, SummaryNode
from .rows import MAX_LISTED, NodeIndex, TreePart, heaviest, node_index, shown_name

KINDS = ("node", "subtree", "group")
N_BRANCH_COLORS = 9
_MAX_CRUMBS = 6


@dataclass(frozen=True, eq=False)
class Items:
    """The distinct nodes of all the summaries. ``rank`` and ``extent`` are a run of the preorder.

    The run is the subtree of ``node``, which for a group is the siblings' parent.
    """

    kind: np.ndarray
    label: list[str]
    node: np.ndarray
    rank: np.ndarray
    extent: np.ndarray
    weight: np.ndarray
    size: np.ndarray
    n_siblings: np.ndarray
    branch: np.ndarray


@dataclass(frozen=True, eq=False)
class TreeScene:
    """``item`` and ``parent`` list the summary of one node, then that of two, and so on."""

    marks_id: int
    items: Items
    item: np.ndarray
    parent: np.ndarray
    entropy: np.ndarray
    distortion: np.ndarray
    objective: np.ndarray
    gap: np.ndarray
    criterion: str
    beta: float | None
    default_n_nodes: int
    #: Beyond this many nodes the objective is no better, although some weight is still hidden.
    most_useful: int | None
    branches: list[str]
    crumbs: list[tuple[int | None, str]]
    #: Nodes that the summaries list, and that the marks are too few to hold.
    more: NodeIndex


def tree_scene(part: TreePart, marks_id: int, result: Summaries) -> TreeScene:
    numbers: dict[tuple[str, int, float, int], int] = {}
    distinct: list[SummaryNode] = []
    item, parent = [], []
    for node in (node for summary in result.values() for node in summary.nodes):
        number = numbers.setdefault((node.kind, node.node, node.weight, node.size), len(distinct))
        if number == len(distinct):
            distinct.append(node)
        item.append(number)
        parent.append(node.parent)
    entropy, distortion, objective, gap = (
        np.array([getattr(summary, name) for summary in result.values()])
        for name in ("entropy", "distortion", "objective", "gap")
    )
    branches = _branches(part, distinct)
    return TreeScene(
        marks_id,
        _items(part, distinct, branches),
        np.array(item, np.uint32),
        np.array(parent, np.int16),
        entropy,
        distortion,
        objective,
        gap,
        result.criterion,
        result.beta,
        default_n_nodes(len(result)),
        None if result.beta is None else _most_useful(objective, distortion),
        [_label(part.tree, branch) for branch in branches],
        _crumbs(part),
        _listed(part, distinct, len(result)),
    )


def default_n_nodes(most: int) -> int:
    return min(most, 25)


def _most_useful(objective: np.ndarray, distortion: np.ndarray) -> int | None:
    best = int(np.argmax(objective <= objective.min() + 1e-9))
    rises = objective[-1] > objective[best] + 1e-9 and best < len(objective) - 2
    return best + 1 if rises and distortion[best] > 0 else None


def _label(tree: Tree, node: int) -> str:
    """A node's name; one with none, as in a phylogeny, goes by its first and last leaves."""
    if tree.names[node] or tree._shape.sizes[node] == 1:
        return shown_name(tree.names[node])
    shape = tree._shape
    members = shape.preorder[shape.span(node)]
    ends = members[(shape.sizes[members] == 1).argmax()], members[-1]
    return " … ".join(dict.fromkeys(shown_name(tree.names[n]) for n in ends if tree.names[n]))


def _branches(part: TreePart, nodes: list[SummaryNode]) -> list[int]:
    """The heaviest children of the first node that forks, among those that are ever shown."""
    shape, shown = part.tree._shape, {node.node for node in nodes}
    children = part.children(part.root)
    while len(children) == 1 and children[0] in shown and shape.sizes[children[0]] > 1:
        children = part.children(int(children[0]))
    children = children[np.isin(children, list(shown))]
    return heaviest(children, part.totals, N_BRANCH_COLORS).tolist()


def _items(part: TreePart, nodes: list[SummaryNode], branches: list[int]) -> Items:
    tree, positions = part.tree, np.array([node.node for node in nodes])
    ranks, branch = tree._shape.ranks[positions], np.full(len(nodes), -1, np.int8)
    for number, top in enumerate(branches):
        span = tree._shape.span(top)
        branch[(ranks >= span.start) & (ranks < span.stop)] = number
    return Items(
        np.array([KINDS.index(node.kind) for node in nodes], np.uint8),
        [_label(tree, n.node) if n.kind == "subtree" else shown_name(n.name) for n in nodes],
        positions.astype(np.uint32),
        ranks.astype(np.uint32),
        tree._shape.sizes[positions].astype(np.uint32),
        np.array([node.weight for node in nodes]),
        np.array([node.size for node in nodes], np.uint32),
        np.array([node.n_siblings for node in nodes], np.uint32),
        branch,
    )


def _crumbs(part: TreePart) -> list[tuple[int | None, str]]:
    """The way back: each step's ``root`` and name. Of a long way, the top and the last few."""
    tree = part.tree
    steps = dict.fromkeys([tree.root, *tree._shape.lineage(part.root, _MAX_CRUMBS)])
    return [(None if node == tree.root else node, _label(tree, node)) for node in steps]


def _listed(part: TreePart, nodes: list[SummaryNode], most: int) -> NodeIndex:
    anchors = {node.node for node in nodes}
    grouped = {node.node for node in nodes if node.kind == "group"}
    wanted = [
        heaviest(part.children(node), part.totals, MAX_LISTED + most * (node in grouped))
        for node in anchors
    ]
    return node_index(part, np.setdiff1d(np.concatenate([list(anchors), *wanted]), part.indexed))


def mean_over_nodes(part: TreePart, scene: TreeScene, values: np.ndarray) -> np.ndarray:
    """The mean of the input nodes' values in each entry of the scene; by weight, if it has any."""
    tree, items, entries = part.tree, scene.items, np.arange(len(scene.item))
    counts = np.arange(1, len(scene.objective) + 1)
    above = np.repeat(counts.cumsum() - counts, counts) + scene.parent
    kind, node = items.kind[scene.item], items.node[scene.item]
    outside = entries[(kind != KINDS.index("group")) & (scene.parent >= 0)]

    def sums(of: np.ndarray) -> np.ndarray:
        own = np.where(part.holds, of, 0)
        total = tree._shape.over_subtrees(own)
        shown = np.bincount(above[outside], total[node[outside]], len(entries))
        return np.choose(kind, [own[node], total[node], total[node] - own[node] - shown[above]])

    weight = items.weight[scene.item]
    by_weight = sums(values * tree.weights) / np.where(weight > 0, weight, 1)
    return np.where(weight > 0, by_weight, sums(values) / items.size[scene.item])
