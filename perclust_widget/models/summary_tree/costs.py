"""What each kind of summary node costs. Every criterion is posed as a sum to minimise."""

from typing import Any, Literal

import numpy as np

from ...data.tree.shape import Shape
from .own_distortion import OwnDistortion, distortion_table, stakes_below

MAX_SUMMARY_NODES = 1_000
_TINY = np.finfo(float).tiny

NamedCriterion = Literal["entropy", "hamming", "depth"]
Criterion = NamedCriterion | OwnDistortion


def bits(mass: Any) -> Any:
    """A summary node's term of the entropy."""
    return -mass * np.log2(np.maximum(mass, _TINY))


class Costs:
    """Arrays with one value for each node of the tree.

    Every distortion is a sum of stakes, over the nodes that are not shown alone. Under Hamming a
    node's stake is its own mass. Under depth it is its subtree's, since it stands one level between
    each of its descendants and the top of their summary node. Under a designer's f, each descendant
    adds what f grows by over that level.
    """

    def __init__(
        self,
        shape: Shape,
        weights: np.ndarray,
        criterion: Criterion,
        beta: float,
        n_nodes: int = MAX_SUMMARY_NODES,
    ) -> None:
        self.shape, self.criterion, self.beta = shape, criterion, beta
        self.maximises = criterion == "entropy"
        sign = -1 if self.maximises else 1
        self.own = weights / weights.sum()
        self.mass = shape.over_subtrees(self.own)
        self.below = shape.over_children(self.mass)
        # A stake is this many times the node's own mass, and the rest is its descendants'.
        self._at_top = 1.0
        self._for_descendants = self.below * (criterion == "depth")
        if callable(criterion):
            table = distortion_table(criterion, int(shape.depths.max()))
            self._at_top = float(table[0])
            self._for_descendants = stakes_below(shape, self.own, table, n_nodes)
        self.stake = self._at_top * self.own + self._for_descendants
        #: The distortion of a subtree that is all inside a contracted node.
        self.hidden = shape.over_subtrees(self.stake)
        self.alone = sign * bits(self.own)
        self.folded = sign * bits(self.mass) + beta * self.hidden * (shape.sizes > 1)
        self._whole = shape.over_subtrees(self.alone)
        self._hidden_below = beta * shape.over_children(self.hidden)
        self._two_nodes = self.alone + sign * bits(self.below) + self._hidden_below
        if not self.maximises:
            self._least_bits, self._rate = self._least_cost_of_a_node()
            self._squares = shape.over_children(shape.over_subtrees(self.stake**2))

    def _least_cost_of_a_node(self) -> tuple[np.ndarray, np.ndarray]:
        """Lower bounds on what each node after the second adds to a subtree's entropy and cost.

        A node of mass p, taken from a mass M, adds at least p·log₂(M/p) bits. That is concave
        in p, so it is least at the lightest or the heaviest descendant.
        """
        shape = self.shape
        lightest = shape.over_children(shape.over_subtrees(self.own, np.minimum), np.minimum, 1)
        heaviest = shape.over_children(shape.over_subtrees(self.own, np.maximum), np.maximum)
        scale = np.log2(np.maximum(self.below, _TINY))
        light, heavy = (bits(p) + p * scale for p in (lightest, heaviest))
        least = np.minimum(light, heavy)
        price = self.beta * self._at_top
        by_parts = np.minimum(light - price * lightest, heavy - price * heaviest)
        by_parts -= self.beta * self._most_below(self._for_descendants)
        return least, np.maximum(by_parts, least - self.beta * self._most_below(self.stake))

    def _most_below(self, values: np.ndarray) -> np.ndarray:
        return self.shape.over_children(self.shape.over_subtrees(values, np.maximum), np.maximum)

    def bound(self, nodes: Any, counts: Any) -> np.ndarray:
        """A lower bound on the cost of subtrees in so many nodes; exact for one, two and all."""
        extra = np.maximum(counts - 2, 0)
        if self.maximises:
            even = self._two_nodes[nodes] - self.below[nodes] * np.log2(extra + 1)
            least = np.maximum(even, self._whole[nodes])
        else:
            # By Cauchy–Schwarz, no t stakes add up to more than the root of t times all squares.
            gain = self.beta * np.sqrt(extra * self._squares[nodes])
            change = extra * self._least_bits[nodes] - np.minimum(gain, self._hidden_below[nodes])
            change = np.maximum(change, extra * self._rate[nodes])
            least = self._two_nodes[nodes] + change
        least = np.where(counts == self.shape.sizes[nodes], self._whole[nodes], least)
        return np.where(counts == 1, self.folded[nodes], least)

    def promise(self) -> np.ndarray:
        """How much opening each node may gain. It is never more for a node than for its parent."""
        return self.shape.over_subtrees(self.mass if self.maximises else self.stake, np.maximum)
