"""Trees given as arrays of positions: parents, or SciPy's linkage matrix."""

from typing import Any

import numpy as np

from .nodes import Nodes, as_weights, check_count


def _numbers(name: str, values: Any, expected: str) -> np.ndarray:
    if hasattr(values, "__len__"):
        check_count(len(values))
    try:
        return np.array(values, float)
    except (TypeError, ValueError, OverflowError):
        raise ValueError(f"{name} must be {expected}; found other values.") from None


def _names(names: Any, count: int, noun: str) -> list[str]:
    if names is None:
        return list(map(str, range(count)))
    if isinstance(names, str) or not hasattr(names, "__len__") or len(names) != count:
        found = len(names) if hasattr(names, "__len__") else type(names).__name__
        raise ValueError(f"names needs one name for each of the {count:,} {noun}; found {found}.")
    return ["" if name is None else str(name) for name in names]


def parent_nodes(parents: Any, weights: Any, names: Any) -> Nodes:
    expected = "a list of positions, with -1 for the root"
    positions = _numbers("parents", parents, expected)
    if positions.ndim != 1:
        raise ValueError(f"parents must be {expected}; found shape {positions.shape}.")
    texts = _names(names, len(positions), "nodes")
    known = (positions >= -1) & (positions < len(positions)) & (positions == np.floor(positions))
    nodes = Nodes(np.where(known, positions, -1).astype(np.intp), texts, as_weights(weights, texts))
    if not known.all():
        node = int(known.argmin())
        raise ValueError(
            f"The parent of {nodes.describe(node)} is unknown: {positions[node]:.15g}. "
            f"Positions run from 0 to {len(positions) - 1:,}, and a root's parent is -1."
        )
    return nodes


def linkage_nodes(linkage: Any, weights: Any, names: Any) -> Nodes:
    expected = "a matrix of 4 columns from scipy.cluster.hierarchy.linkage"
    matrix = _numbers("linkage", linkage, expected)
    if matrix.ndim != 2 or matrix.shape[1] != 4:
        raise ValueError(f"linkage must be {expected}; found shape {matrix.shape}.")
    n_leaves, pairs = len(matrix) + 1, matrix[:, :2]
    check_count(2 * n_leaves - 1)
    merges = np.arange(n_leaves, 2 * n_leaves - 1)
    exists = (pairs >= 0) & (pairs < merges[:, None]) & (pairs == np.floor(pairs))
    if not exists.all():
        row, column = np.argwhere(~exists)[0]
        raise ValueError(
            f"linkage: row {row} merges node {pairs[row, column]:g}, which does not exist by then."
        )
    members = pairs.astype(np.intp)
    if len(twice := np.flatnonzero(np.bincount(members.ravel()) > 1)):
        raise ValueError(f"linkage: node {twice[0]} is merged more than once.")
    parents = np.full(2 * n_leaves - 1, -1)
    parents[members] = merges[:, None]
    texts = _names(names, n_leaves, "leaves")
    own = np.append(as_weights(weights, texts), np.zeros(len(merges)))
    return Nodes(parents, texts + [""] * len(merges), own)
