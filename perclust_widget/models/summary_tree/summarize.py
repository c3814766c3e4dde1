"""The entry point: options are checked, a method is run, and its answers are measured."""

import math
import warnings
from typing import Any, Literal, get_args

import numpy as np

from ...data.checks import (
    check_choice,
    check_integer,
    check_number,
    check_positive,
    listing,
    suggests_keywords,
)
from ...data.progress import progress
from ...data.tree import Tree, TreeLike, as_tree
from .brute import MAX_BRUTE_NODES, brute_force
from .costs import MAX_SUMMARY_NODES, Costs, Criterion, NamedCriterion
from .search import search
from .summary import Measurer, Summaries

Method = Literal["exact", "greedy", "brute"]
CRITERIA = get_args(NamedCriterion)
MAX_BETA = 1e9


def default_beta(n_nodes: int) -> float:
    """Showing a node of mass p pays where β passes about log₂(1/p); this is twice that, at 1/n."""
    return float(max(10, math.ceil(2 * math.log2(n_nodes))))


def check_beta(name: str, value: Any) -> float:
    return check_number(name, value, 0, MAX_BETA)


def check_criterion(name: str, value: Any) -> Any:
    """A function's values are checked later, when the tree's depth is known."""
    if callable(value):
        return value
    if not isinstance(value, str):
        raise ValueError(
            f"{name} must be one of {listing(CRITERIA)}, or a function from levels to distortion; "
            f"found {value!r}."
        )
    return check_choice(name, value, CRITERIA)


@suggests_keywords
def summarize_tree(
    tree: TreeLike,
    n_nodes: int,
    *,
    criterion: Criterion = "depth",
    beta: float | None = None,
    method: Method = "exact",
    time_limit: float | None = None,
) -> Summaries:
    """The best summaries of a tree in 1, 2, ... ``n_nodes`` nodes.

    A summary's node is one input node, a whole subtree, or a group of sibling subtrees; a parent
    has at most one group.

    Parameters
    ----------
    tree : Tree or other
        A ``Tree``, or anything that ``SummaryTree`` takes as one.
    n_nodes : int
        The most nodes, up to 1,000. More than the tree has gives the whole tree.
    criterion : {"depth", "hamming", "entropy"} or callable, default "depth"
        "entropy" maximises the entropy H of the summary's weights. "hamming" and "depth" minimise H
        + β·E[d], where a hidden node's d is 1, or 1 plus the levels that it is moved. A function
        gives d itself, from the levels that a hidden node lies below the top of its summary node
        (0, 1, …). It must not be negative, and never fall.
    beta : float, optional
        The level of detail, β: higher hides less. The default grows with the tree. "entropy" does
        not use it.
    method : {"exact", "greedy", "brute"}, default "exact"
        "exact"; "greedy", for entropy, which groups only the lightest children; or "brute", which
        tries every summary of a tree of up to 20 nodes.
    time_limit : float, optional
        Seconds after which the search stops exploring and finishes with what it has. The result is
        then ``timed_out``, and each summary has its ``gap``.

    Returns
    -------
    Summaries
        A mapping from k to a summary with ``labels``, ``nodes``, ``entropy``, ``distortion`` and
        ``objective``.

    Examples
    --------
    >>> import perclust_widget as pc
    >>> tree = pc.Tree.from_nested({"top": {"a": 8, "b": {"c": 3, "d": 3}, "e": 1, "f": 1}})
    >>> print(pc.summarize_tree(tree, 4, criterion="entropy")[4])
    top 0
      a 8
      b [3 nodes] 6
      2 others [2 nodes] 2
    """
    n_nodes = check_integer("n_nodes", n_nodes)
    check_criterion("criterion", criterion)
    check_choice("method", method, get_args(Method))
    if method == "greedy" and criterion != "entropy":
        raise ValueError(f"method='greedy' needs criterion='entropy'; found {criterion!r}.")
    beta = None if beta is None else check_beta("beta", beta)
    time_limit = None if time_limit is None else check_positive("time_limit", time_limit)
    result = summarize_part(as_tree(tree), None, n_nodes, criterion, beta, method, time_limit)
    if result.timed_out:
        gap = max(summary.gap for summary in result.values())
        warnings.warn(
            f"The time limit stopped the search. Each objective is within {gap:.3g} of the best.",
            stacklevel=3,
        )
    return result


def summarize_part(
    tree: Tree,
    part: np.ndarray | None,
    n_nodes: int,
    criterion: Criterion,
    beta: float | None,
    method: Method = "exact",
    time_limit: float | None = None,
) -> Summaries:
    """Summarise some connected nodes, given in increasing order, or all of them."""
    positions = np.arange(len(tree)) if part is None else part
    most = min(n_nodes, len(positions))
    if most > MAX_SUMMARY_NODES:
        raise ValueError(
            f"n_nodes must be at most {MAX_SUMMARY_NODES:,} for a tree of {len(positions):,} "
            f"nodes; found {n_nodes:,}."
        )
    if method == "brute" and len(positions) > MAX_BRUTE_NODES:
        raise ValueError(
            f"method='brute' takes trees of up to {MAX_BRUTE_NODES} nodes; this one has "
            f"{len(positions):,}. method='exact' finds the same optimum."
        )
    price = 0 if criterion == "entropy" else default_beta(len(positions)) if beta is None else beta
    shape = tree.topology if part is None else tree.topology.part(part)
    costs = Costs(shape, tree.weights[positions], criterion, price, most)
    greedy = method == "greedy"
    found = (
        brute_force(costs, most) if method == "brute" else search(costs, most, greedy, time_limit)
    )
    bounds: list[Any] = [None] * most if found.bounds is None else found.bounds.tolist()
    measurer = Measurer(tree, positions, costs)
    summaries = [
        measurer.summary(shares, math.nan if greedy else bound)
        for shares, bound in progress(list(zip(found.summaries, bounds, strict=True)), "Measuring")
    ]
    return Summaries(tree, summaries, method, n_nodes)
