"""What the picture of a summary tree holds: a summary for every k, so that k needs no kernel."""

from dataclasses import dataclass, replace

import numpy as np

from ...data.checks import counted
from ...data.tree import Tree
from ...data.tree.grouping import Grouping
from ...data.tree.nodes import Unit
from ...models.summary_tree import Summaries, Summary, SummaryNode
from ...models.summary_tree.own_distortion import name_of
from ..base.status import Status, brief, set_aside_note
from ..base.wire import Float64, Int8, Int16, Uint8, Uint32
from .advice import depth_warnings
from .amounts import AmountFormat, amount_format
from .index import MAX_LISTED, NodeIndex, node_index, shown_name
from .largest import LeafList, largest_leaves, leaf_list
from .rows import TreeRows, heaviest

KINDS = ("node", "subtree", "group")
N_BRANCH_COLORS = 9
_MAX_CRUMBS = 6
#: A group with this share of the whole names a sibling that has the second share of the group.
_NOTABLE = 0.05
_DOMINANT = 0.85


@dataclass(frozen=True, eq=False)
class Items:
    """The distinct nodes of all the summaries. ``rank`` and ``extent`` are a run of the preorder.

    The run is the subtree of ``node``, which for a group is the siblings' parent.
    """

    kind: Uint8
    label: list[str]
    node: Uint32
    rank: Uint32
    extent: Uint32
    weight: Float64
    size: Uint32
    n_siblings: Uint32
    #: The siblings of a group, or the children of a subtree.
    n_held: Uint32
    branch: Int8
    #: Whether its total leaves out excluded nodes.
    is_part: Uint8


@dataclass(frozen=True, eq=False)
class TreeScene:
    """``item`` and ``parent`` list the summary of one node, then that of two, and so on."""

    marks_id: int
    items: Items
    item: Uint32
    parent: Int16
    #: One of each for each summary.
    objective: Float64
    statuses: list[Status]
    amounts: AmountFormat
    #: Its name, or that of the user's function.
    criterion: str
    beta: float | None
    default_n_nodes: int
    #: Beyond this many nodes the objective is no better, although some weight is still hidden.
    most_useful: int | None
    branches: list[str]
    crumbs: list[tuple[int | None, str]]
    #: For a tree of levels, the column of each depth from the summary's root on; "" if it has none.
    levels: list[str]
    #: What sizes stand for.
    measure: str
    leaf_list: LeafList | None
    #: Nodes that the summaries list, and that the marks are too few to hold.
    more: NodeIndex


def tree_scene(rows: TreeRows, marks_id: int, result: Summaries, unit: str | None) -> TreeScene:
    """``unit`` is the one that the user named, if any."""
    own = None if unit is not None else rows.tree.weight_unit
    numbers: dict[tuple[str, int, float, int], int] = {}
    distinct: list[SummaryNode] = []
    is_part: list[bool] = []
    labels: list[str] = []
    item, parent = [], []
    for summary, node in ((each, node) for each in result.values() for node in each.nodes):
        number = numbers.setdefault((node.kind, node.node, node.weight, node.size), len(distinct))
        if number == len(distinct):
            distinct.append(node)
            is_part.append(_is_part(rows, summary, node))
            labels.append(_item_label(rows, summary, node))
        item.append(number)
        parent.append(node.parent)
    objective = np.array([summary.objective for summary in result.values()])
    most_useful = None if result.beta is None else _most_useful(result, objective)
    branches = _branches(rows, distinct)
    leaves = leaf_list(rows)
    statuses = [
        replace(_status(rows, summary, most_useful, own), warnings=warnings)
        for summary, warnings in zip(result.values(), depth_warnings(rows, result), strict=True)
    ]
    return TreeScene(
        marks_id,
        _items(rows, distinct, labels, branches, is_part),
        np.array(item, np.uint32),
        np.array(parent, np.int16),
        objective,
        statuses,
        amount_format(own.name if own else unit),
        f"{name_of(result.criterion)}()" if callable(result.criterion) else result.criterion,
        result.beta,
        default_n_nodes(len(result)),
        most_useful,
        [_label(rows.tree, branch) for branch in branches],
        _crumbs(rows),
        _levels(rows),
        measure_of(rows.tree),
        leaves,
        _listed(rows, distinct, len(result), leaves is not None),
    )


def entries_of(count: int) -> slice:
    """Where the scene lists the summary of so many nodes."""
    return slice(count * (count - 1) // 2, count * (count + 1) // 2)


def default_n_nodes(most: int) -> int:
    return min(most, 25)


def _status(rows: TreeRows, summary: Summary, most_useful: int | None, unit: Unit | None) -> Status:
    facts = [
        f"{counted(len(rows.nodes), 'node')} shown as {summary.n_nodes:,}",
        f"information kept {summary.entropy:.2f} bits",
    ]
    if summary.beta is not None:
        own = f" by {name_of(summary.criterion)}()" if callable(summary.criterion) else ""
        facts.append(f"visual error {brief(summary.distortion)}{own}")
        facts.append(f"total cost {brief(summary.objective)}")
    notes = []
    if grouping := rows.tree.grouping:
        facts.insert(0, _grouping_fact(rows, grouping))
        notes += _grouping_notes(grouping)
    if most_useful is not None and summary.n_nodes > most_useful:
        notes.append(f"detail β is too low for more than {counted(most_useful, 'node')} to help")
    if summary.gap > 0:
        notes.append(f"stopped by the time limit, within {brief(summary.gap)} of the best")
    if rows.n_excluded:
        notes.append(f"only a part is shown: {counted(rows.n_excluded, 'node')} left out")
    if rows.tree.n_repeated_links:
        links = counted(rows.tree.n_repeated_links, "hard link")
        notes.append(f"size 0 for {links} to files already counted")
    if rows.tree.n_unreadable:
        notes.append(f"{counted(rows.tree.n_unreadable, 'folder')} could not be read")
    if unit is not None and unit.guessed:
        notes.append(f"du's numbers are taken as {unit.name}; set unit if they are not")
    return Status(facts, notes)


def _grouping_fact(rows: TreeRows, grouping: Grouping) -> str:
    weighed = "" if grouping.weight is None else f", sum of {grouping.weight}"
    levels = " › ".join(map(str, grouping.levels))
    return shown_name(f"{counted(rows.n_shown, 'row')} by {levels}{weighed}")


def _grouping_notes(grouping: Grouping) -> list[str]:
    unweighed = {grouping.unweighed_reason: grouping.n_unweighed} if grouping.n_unweighed else {}
    gaps = zip(grouping.levels, grouping.n_missing, strict=True)
    notes = [f"{counted(count, 'row')} with missing {level}" for level, count in gaps if count]
    return [shown_name(note) for note in (*set_aside_note(unweighed), *notes)]


def _levels(rows: TreeRows) -> list[str]:
    grouping = rows.tree.grouping
    if grouping is None:
        return []
    names = [shown_name(str(level)) for level in grouping.levels]
    is_added = rows.root == len(grouping.level_of)
    return ["", *names] if is_added else names[grouping.level_of[rows.root] :]


def measure_of(tree: Tree) -> str:
    if tree.grouping is None:
        return "weight"
    return "rows" if tree.grouping.weight is None else shown_name(str(tree.grouping.weight))


def _most_useful(result: Summaries, objective: np.ndarray) -> int | None:
    best = int(np.argmax(objective <= objective.min() + 1e-9))
    rises = objective[-1] > objective[best] + 1e-9 and best < len(objective) - 2
    return best + 1 if rises and result[best + 1].distortion > 0 else None


def _label(tree: Tree, node: int) -> str:
    """A node's name; one with none, as in a phylogeny, goes by its first and last leaves."""
    if tree.names[node] or tree.topology.sizes[node] == 1:
        return shown_name(tree.names[node])
    shape = tree.topology
    members = shape.preorder[shape.span(node)]
    ends = members[(shape.sizes[members] == 1).argmax()], members[-1]
    return " … ".join(dict.fromkeys(shown_name(tree.names[n]) for n in ends if tree.names[n]))


def _item_label(rows: TreeRows, summary: Summary, node: SummaryNode) -> str:
    if node.kind == "subtree":
        return _label(rows.tree, node.node)
    if node.kind == "group" and node.n_siblings == len(rows.children(node.node)):
        return f"all {node.n_siblings:,}"
    if node.kind == "group" and node.weight >= _NOTABLE * rows.totals[rows.root]:
        members = _members(rows, summary, node)
        largest = int(members[rows.totals[members].argmax()])
        if rows.totals[largest] >= _DOMINANT * node.weight and (name := _label(rows.tree, largest)):
            return f"{node.name}, mostly {name}"
    return shown_name(node.name)


def _members(rows: TreeRows, summary: Summary, group: SummaryNode) -> np.ndarray:
    """The siblings that a group joins."""
    shown = [other.node for other in summary.nodes if other.parent == group.parent]
    children = rows.children(group.node)
    return children[~np.isin(children, shown)]


def _is_part(rows: TreeRows, summary: Summary, node: SummaryNode) -> bool:
    """A group is a part only if something is excluded below one of its own siblings."""
    if not rows.n_left_out[node.node]:
        return False
    if node.kind != "group":
        return True
    return bool(rows.n_left_out[_members(rows, summary, node)].any())


def _branches(rows: TreeRows, nodes: list[SummaryNode]) -> list[int]:
    """The heaviest children of the first node that forks, among those that are ever shown."""
    shape, shown = rows.tree.topology, {node.node for node in nodes}
    children = rows.children(rows.root)
    while len(children) == 1 and children[0] in shown and shape.sizes[children[0]] > 1:
        children = rows.children(int(children[0]))
    children = children[np.isin(children, list(shown))]
    return heaviest(children, rows.totals, N_BRANCH_COLORS).tolist()


def _items(
    rows: TreeRows,
    nodes: list[SummaryNode],
    labels: list[str],
    branches: list[int],
    is_part: list[bool],
) -> Items:
    tree, positions = rows.tree, np.array([node.node for node in nodes])
    ranks, branch = tree.topology.ranks[positions], np.full(len(nodes), -1, np.int8)
    for number, top in enumerate(branches):
        span = tree.topology.span(top)
        branch[(ranks >= span.start) & (ranks < span.stop)] = number
    return Items(
        np.array([KINDS.index(node.kind) for node in nodes], np.uint8),
        labels,
        positions.astype(np.uint32),
        ranks.astype(np.uint32),
        tree.topology.sizes[positions].astype(np.uint32),
        np.array([node.weight for node in nodes]),
        np.array([node.size for node in nodes], np.uint32),
        np.array([node.n_siblings for node in nodes], np.uint32),
        np.array([_n_held(rows, node) for node in nodes], np.uint32),
        branch,
        np.array(is_part, np.uint8),
    )


def _n_held(rows: TreeRows, node: SummaryNode) -> int:
    return len(rows.children(node.node)) if node.kind == "subtree" else node.n_siblings


def _crumbs(rows: TreeRows) -> list[tuple[int | None, str]]:
    """The way back: each step's ``root`` and name. Of a long way, the top and the last few."""
    tree = rows.tree
    steps = dict.fromkeys([tree.root, *tree.topology.lineage(rows.root, _MAX_CRUMBS)])
    return [(None if node == tree.root else node, _label(tree, node)) for node in steps]


def _listed(rows: TreeRows, nodes: list[SummaryNode], most: int, has_leaves: bool) -> NodeIndex:
    anchors = {node.node for node in nodes}
    grouped = {node.node for node in nodes if node.kind == "group"}
    wanted = [
        heaviest(rows.children(node), rows.totals, MAX_LISTED + most * (node in grouped))
        for node in anchors
    ]
    if has_leaves:
        wanted.append(largest_leaves(rows, anchors))
    return node_index(rows, np.setdiff1d(np.concatenate([list(anchors), *wanted]), rows.indexed))


def mean_over_nodes(rows: TreeRows, scene: TreeScene, values: np.ndarray) -> np.ndarray:
    """The mean of the input nodes' values in each entry of the scene; by weight, if it has any."""
    tree, items, entries = rows.tree, scene.items, np.arange(len(scene.item))
    counts = np.arange(1, len(scene.statuses) + 1)
    above = np.repeat(counts.cumsum() - counts, counts) + scene.parent
    kind, node = items.kind[scene.item], items.node[scene.item]
    outside = entries[(kind != KINDS.index("group")) & (scene.parent >= 0)]

    def sums(of: np.ndarray) -> np.ndarray:
        own = np.where(rows.holds, of, 0)
        total = tree.topology.over_subtrees(own)
        shown = np.bincount(above[outside], total[node[outside]], len(entries))
        alone = own if tree.grouping is None else total  # a level stands for all its rows
        return np.choose(kind, [alone[node], total[node], total[node] - own[node] - shown[above]])

    weight = items.weight[scene.item]
    size = items.size[scene.item].astype(float)
    if tree.grouping is not None:
        weight = np.where(kind == KINDS.index("node"), rows.totals[node], weight)
        size = sums((tree.topology.n_children == 0).astype(float)).clip(1)
    by_weight = sums(values * tree.weights) / np.where(weight > 0, weight, 1)
    return np.where(weight > 0, by_weight, sums(values) / size)
