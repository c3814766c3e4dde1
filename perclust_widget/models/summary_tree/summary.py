"""The summaries of a tree, measured from the nodes that they hold."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from numbers import Integral
from typing import Any, Literal

import numpy as np

from ...data.checks import counted
from ...data.tree import Tree
from .costs import Costs, Criterion, bits
from .own_distortion import name_of
from .search import Shares


@dataclass(frozen=True)
class SummaryNode:
    """One node of a summary tree.

    Attributes
    ----------
    kind : {"node", "subtree", "group"}
        "node" (shown alone), "subtree" (a whole subtree) or "group" (sibling subtrees).
    name : str
        The input node's name, or "12 others".
    node : int
        The input node that it is, or is the top of; for a group, the siblings' parent.
    parent : int
        The number of the summary node above it; -1 for the root.
    weight : float
        The total weight of the input nodes that it holds.
    size : int
        How many input nodes it holds.
    n_siblings : int
        How many subtrees a group joins; 1 for the other kinds.
    """

    kind: Literal["node", "subtree", "group"]
    name: str
    node: int
    parent: int
    weight: float
    size: int
    n_siblings: int = 1


@dataclass(frozen=True, eq=False, repr=False)
class Summary:
    """A summary tree of some number of nodes.

    Attributes
    ----------
    nodes : tuple of SummaryNode
        Its ``SummaryNode``s in preorder; a node's position here is its number.
    entropy : float
        The entropy of their weights, in bits.
    distortion : float
        The expected distortion; Hamming's under the "entropy" criterion.
    objective : float
        The entropy, or ``entropy + beta * distortion``.
    gap : float
        How far the objective may be from the best. It is 0 if that is proved, and NaN for the
        greedy method, which has no bound.
    criterion : str or callable
        What was optimised.
    beta : float or None
        The β that was used; None for "entropy".
    """

    nodes: tuple[SummaryNode, ...]
    entropy: float
    distortion: float
    objective: float
    gap: float
    criterion: Criterion
    beta: float | None
    _tree: Tree = field(repr=False)
    _left_out: np.ndarray | None = field(repr=False)

    @property
    def n_nodes(self) -> int:
        return len(self.nodes)

    @property
    def labels(self) -> np.ndarray:
        """Each input node's summary node, in input order; -1 outside the part summarised."""
        shape = self._tree.topology
        in_preorder = np.full(len(self._tree), -1)
        numbered = list(enumerate(self.nodes))
        # A group covers all below its parent, and then what is shown covers that.
        for number, node in sorted(numbered, key=lambda n: shape.ranks[n[1].node]):
            span = shape.span(node.node)
            start = span.start + (node.kind == "group")
            in_preorder[start : start + 1 if node.kind == "node" else span.stop] = number
        labels = in_preorder[shape.ranks]
        return labels if self._left_out is None else np.where(self._left_out, -1, labels)

    def to_frame(self) -> Any:
        """A pandas data frame of ``nodes``, with each one's share of the weight."""
        import pandas as pd

        frame = pd.DataFrame(list(self.nodes)).rename_axis("cluster")
        return frame.assign(share=frame["weight"] / frame["weight"].sum())

    def __repr__(self) -> str:
        return (
            f"<Summary of {counted(self.n_nodes, 'node')}: entropy {self.entropy:.4g} bits, "
            f"distortion {self.distortion:.4g}, objective {self.objective:.4g}>"
        )

    def __str__(self) -> str:
        depths: list[int] = []
        lines = []
        for node in self.nodes:
            depths.append(0 if node.parent < 0 else depths[node.parent] + 1)
            holds = "" if node.kind == "node" else f" [{counted(node.size, 'node')}]"
            lines.append(f"{'  ' * depths[-1]}{node.name or '·'}{holds} {node.weight:,.10g}")
        return "\n".join(lines)


class Summaries(Mapping[int, Summary]):
    """The best summary for each number of nodes: ``result[k]``, from k = 1.

    Attributes
    ----------
    tree : Tree
        The input.
    criterion : str or callable
        What was optimised.
    method : str
        How.
    beta : float or None
        The β that was used.
    timed_out : bool
        Whether the time limit stopped the search; then see each summary's ``gap``.
    """

    def __init__(self, tree: Tree, summaries: list[Summary], method: str, most: int) -> None:
        self.tree, self.method = tree, method
        self.criterion, self.beta = summaries[0].criterion, summaries[0].beta
        self.timed_out = any(summary.gap > 0 for summary in summaries)
        self._summaries, self._most = summaries, most

    def __getitem__(self, n_nodes: int) -> Summary:
        if not isinstance(n_nodes, Integral) or not 1 <= n_nodes <= self._most:
            raise KeyError(f"The summaries have from 1 to {self._most:,} nodes; found {n_nodes!r}.")
        return self._summaries[min(n_nodes, len(self)) - 1]

    def __iter__(self) -> Iterator[int]:
        return iter(range(1, len(self) + 1))

    def __len__(self) -> int:
        return len(self._summaries)

    def to_frame(self) -> Any:
        """A pandas data frame of entropy, distortion, objective and gap, by number of nodes."""
        import pandas as pd

        names = ("entropy", "distortion", "objective", "gap")
        columns = {name: [getattr(summary, name) for summary in self._summaries] for name in names}
        return pd.DataFrame(columns, index=pd.RangeIndex(1, len(self) + 1, name="n_nodes"))

    def __repr__(self) -> str:
        beta = "" if self.beta is None else f", beta={self.beta:g}"
        stopped = ", stopped by the time limit" if self.timed_out else ""
        by = name_of(self.criterion) if callable(self.criterion) else repr(self.criterion)
        return f"<Summaries of 1 to {len(self)} nodes by {by}{beta}{stopped}>"


class Measurer:
    """Turns the search's answers into summaries. ``positions`` are the part's nodes in the tree."""

    def __init__(self, tree: Tree, positions: np.ndarray, costs: Costs) -> None:
        self.tree, self.positions, self.costs = tree, positions, costs
        self.totals = costs.shape.over_subtrees(tree.weights[positions])
        self._children: dict[int, np.ndarray] = {}
        self._groups: dict[tuple[int, ...], tuple[float, int, int, float]] = {}

    @cached_property
    def left_out(self) -> np.ndarray | None:
        if len(self.positions) == len(self.tree):
            return None
        return np.bincount(self.positions, minlength=len(self.tree)) == 0

    def _group(self, node: int, outside: list[int]) -> tuple[float, int, int, float]:
        """The weight, size, siblings and distortion of a node's children but these."""
        if (key := (node, *outside)) not in self._groups:
            children = self.costs.shape.children(node)
            if node not in self._children:
                columns = self.totals, self.costs.shape.sizes, self.costs.hidden
                self._children[node] = np.array([column[children] for column in columns])
            # Added up afresh: taken from the parent's total, a light group would lose its digits.
            is_member = np.ones(len(children))
            is_member[children.searchsorted(outside)] = 0
            weight, size, hidden = (self._children[node] @ is_member).tolist()
            self._groups[key] = weight, int(size), len(children) - len(outside), hidden
        return self._groups[key]

    def _nodes(self, shares: Shares) -> tuple[list[SummaryNode], float]:
        shape, counts = self.costs.shape, dict(shares)
        outside: dict[int, list[int]] = {node: [] for node in counts}
        for node in sorted(counts):
            outside.setdefault(int(shape.parents[node]), []).append(node)
        nodes: list[SummaryNode] = []
        distortion, pending = 0.0, [(shape.root, -1, False)]
        while pending:
            node, parent, is_group = pending.pop()
            position = int(self.positions[node])
            name = self.tree.names[position]
            if is_group:
                weight, size, n, hidden = self._group(node, outside[node])
                nodes.append(
                    SummaryNode("group", f"{n:,} others", position, parent, weight, size, n)
                )
                distortion += hidden
            elif counts.get(node, 1) == 1 and (size := int(shape.sizes[node])) > 1:
                weight = float(self.totals[node])
                nodes.append(SummaryNode("subtree", name, position, parent, weight, size))
                distortion += float(self.costs.hidden[node])
            else:
                shown = outside.get(node, [])
                n_grouped = shape.n_children[node] - len(shown)
                if n_grouped == 1:  # a group of one is that child, folded
                    shown = shape.children(node).tolist()
                elif n_grouped:
                    pending.append((node, len(nodes), True))
                pending += [(child, len(nodes), False) for child in reversed(shown)]
                weight = float(self.tree.weights[position])
                nodes.append(SummaryNode("node", name, position, parent, weight, 1))
        return nodes, distortion

    def summary(self, shares: Shares, bound: float | None) -> Summary:
        """``bound`` is a lower bound on the cost: None if this is the best, NaN if unknown."""
        costs, (nodes, distortion) = self.costs, self._nodes(shares)
        weights = np.array([node.weight for node in nodes])
        entropy = abs(float(bits(weights / weights.sum()).sum()))
        objective = entropy + costs.beta * distortion
        gap = 0.0 if bound is None else (-objective if costs.maximises else objective) - bound
        beta = None if costs.maximises else costs.beta
        measures = entropy, distortion, objective, 0.0 if gap < 1e-11 * (1 + objective) else gap
        return Summary(tuple(nodes), *measures, costs.criterion, beta, self.tree, self.left_out)
