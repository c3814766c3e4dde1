"""What a reader found, and the checks that make it a weighted tree."""

from collections.abc import Hashable
from dataclasses import dataclass, field
from numbers import Real
from typing import Any

import numpy as np

from ..checks import counted
from ..table import Table
from .grouping import Grouping
from .shape import Shape
from .totals import fitted_totals, rounding_slack

MAX_TREE_NODES = 5_000_000
#: Brackets that may be open at once in a JSON or Newick file.
MAX_NESTING = 250_000
COMMON_ROOT = "(all)"


def check_count(count: int) -> None:
    if count > MAX_TREE_NODES:
        raise ValueError(
            f"A tree may have at most {MAX_TREE_NODES:,} nodes; found {count:,} or more. "
            "Pass a part of it, or add up its deepest levels first."
        )


def brief(value: object, most: int = 60) -> str:
    """A name for a message, cut short if it is long."""
    if isinstance(value, list | tuple | dict):
        return f"a {type(value).__name__}"
    text = repr(value.item() if isinstance(value, np.generic) else value)
    return text if len(text) <= most else text[: most - 2] + "…" + text[-1]


def place(text: str, offset: int) -> str:
    line, column = text.count("\n", 0, offset) + 1, offset - text.rfind("\n", 0, offset)
    return f"line {line:,}, column {column:,}"


@dataclass(frozen=True)
class Unit:
    """What a tree's weights count. It is ``guessed`` if the input did not say."""

    name: str
    guessed: bool = False


@dataclass(eq=False)
class Nodes:
    """One entry for each node, in input order. ``table`` holds the rows of the first ones.

    With a ``grouping``, that says where the rows went instead. ``doubts`` become warnings.
    ``separator`` joins names into paths, which begin with ``folder`` if that was read from a disk.
    """

    parents: np.ndarray
    names: list[str]
    weights: np.ndarray
    ids: list[Any] | None = None
    table: Table | None = None
    grouping: Grouping | None = None
    n_unreadable: int = 0
    n_repeated_links: int = 0
    unit: Unit | None = None
    doubts: list[str] = field(default_factory=list)
    separator: str = "/"
    folder: str | None = None

    def describe(self, node: int) -> str:
        name = self.names[node]
        if self.ids is not None and node < len(self.ids):
            known = "" if name == str(self.ids[node]) else f" ({brief(name)})"
            return f"node {brief(self.ids[node])}{known}"
        return f"node {node}" if name in ("", str(node)) else f"node {brief(name)} (number {node})"

    def add(self, name: str) -> int:
        """Append a root of no weight."""
        self.parents = np.append(self.parents, -1)
        self.weights = np.append(self.weights, 0)
        self.names.append(name)
        return len(self.names) - 1

    def shape(self) -> Shape:
        shape = Shape(self.parents)
        if (node := shape.node_on_a_cycle()) is not None:
            raise ValueError(
                f"The parents form a cycle: {self.describe(node)} is its own ancestor. "
                "Every line of parents must end at a root."
            )
        return shape

    def check_weights(self, blank: np.ndarray | bool = False) -> None:
        bad = ~((np.isfinite(self.weights) & (self.weights >= 0)) | blank)
        if bad.any():
            node, n_more = int(bad.argmax()), int(bad.sum()) - 1
            found = "missing (NaN)" if np.isnan(self.weights[node]) else f"{self.weights[node]:g}"
            more = f", with {counted(n_more, 'more node')} like it" if n_more else ""
            raise ValueError(
                f"The weight of {self.describe(node)} is {found}{more}. "
                "Weights must be finite and not negative; give 0 to a node that has none."
            )

    def fill_inner_blanks(self, always: bool = False) -> None:
        """Where only the leaves carry weights, as is usual, the other nodes may have none."""
        inner = Shape(self.parents).n_children > 0
        if always or not (self.weights[inner] > 0).any():
            self.weights = np.where(inner & np.isnan(self.weights), 0, self.weights)

    def subtract_children(self, slack: np.ndarray | None = None) -> None:
        """Turn subtrees' totals into own weights. ``slack`` is how far each was rounded."""
        shape = self.shape()
        blank = np.isnan(self.weights) & (shape.n_children > 0)
        self.check_weights(blank)
        above = self.parents.copy()
        while len(skipping := np.flatnonzero((above >= 0) & blank[above])):
            above[skipping] = above[above[skipping]]
        totals = np.where(blank, 0, self.weights)
        slack = rounding_slack(totals) if slack is None else np.where(blank, 0, slack)
        inside = Shape(above).over_children(totals)
        short = totals + slack + Shape(above).over_children(slack) < inside
        if short.any():
            node = int(short.argmax())
            raise ValueError(
                f"The sizes are not cumulative: {self.describe(node)} has {totals[node]:g}, but "
                f"its children add up to {inside[node]:g}."
            )
        if (inside > totals * (1 + 1e-9)).any():
            totals = fitted_totals(above, totals, slack)
            inside = Shape(above).over_children(totals)
        self.weights = np.maximum(totals - inside, 0)

    def doubt_if_cumulative(self) -> None:
        """If every inner node weighs just what its children do, each level is counted again."""
        shape = Shape(self.parents)
        inner = (shape.n_children > 0) & (self.weights > 0)
        inside = shape.over_children(self.weights)
        are_sums = np.allclose(self.weights[inner], inside[inner], rtol=1e-6, atol=0)
        if are_sums and (inner & (shape.n_children > 1)).any():
            self.doubts.append(
                f"The weight of {self.describe(int(inner.argmax()))} is the sum of its children's, "
                "and so is counted twice. If weights include descendants, pass cumulative=True."
            )

    def settle_weights(self, cumulative: bool, any_may_be_blank: bool = False) -> None:
        """Make each weight the node's own."""
        if cumulative:
            self.subtract_children()
        else:
            self.fill_inner_blanks(any_may_be_blank)
            self.doubt_if_cumulative()


def unused_numbers(name: Hashable, holder: str, thing: str) -> str:
    """The doubt about numbers that could have been the weights."""
    return (
        f"No {holder} is plainly the weights, so each {thing} weighs 1. Pass weight={name!r} "
        f"or another {holder} to use it, or weight=False to count {thing}s."
    )


def as_weight(value: Any, owner: str) -> float:
    """One weight; NaN if there is none. Files often hold numbers as text."""
    if value is None:
        return np.nan
    try:
        return float(value if isinstance(value, Real) or value != "" else "nan")
    except (TypeError, ValueError, OverflowError):
        raise ValueError(f"The weight of {owner} must be a number; found {brief(value)}.") from None


def as_weights(values: Any, names: list[str]) -> np.ndarray:
    """One weight for each name; 1 each if none are given."""
    if values is None:
        return np.ones(len(names))
    if np.ndim(values) != 1 or len(values) != len(names):
        raise ValueError(
            f"weights needs one number for each of the {counted(len(names), 'node')}; "
            f"found shape {np.shape(values)}."
        )
    try:
        return np.array(np.ma.filled(values, np.nan) if np.ma.is_masked(values) else values, float)
    except (TypeError, ValueError, OverflowError):
        pairs = zip(values, names, strict=True)
        return np.array([as_weight(value, f"node {brief(name)}") for value, name in pairs])
