"""A designer's own distortion: a function of how far a node lies below its summary node's top."""

import reprlib
from collections.abc import Callable
from numbers import Real
from typing import Any

import numpy as np

from ...data.progress import progress
from ...data.tree.shape import Shape

OwnDistortion = Callable[[int], Any]
#: Its squares, which the bounds add up, must stay finite.
MAX_DISTORTION = 1e100


def name_of(function: OwnDistortion) -> str:
    """For a sentence or a line of code. A lambda has no name of its own."""
    name = getattr(function, "__name__", "")
    return name if isinstance(name, str) and name.isidentifier() else "f"


def distortion_table(function: OwnDistortion, deepest: int) -> np.ndarray:
    """Its values for 0, 1, … ``deepest`` levels, once they are checked."""
    name = name_of(function)
    values = np.array([_value(function, name, levels) for levels in range(deepest + 1)])
    if len(falls := np.flatnonzero(np.diff(values) < 0)):
        before = int(falls[0])
        raise ValueError(
            f"criterion must never fall with depth, but {name}({before}) is {values[before]:.15g} "
            f"and {name}({before + 1}) is {values[before + 1]:.15g}."
        )
    return values


def _value(function: OwnDistortion, name: str, levels: int) -> float:
    try:
        value = function(levels)
    except Exception as error:
        raise ValueError(
            f"criterion: {name}({levels}) raised {type(error).__name__}: {error}. It must take a "
            "number of levels, from 0 up, and return a distortion."
        ) from error
    if isinstance(value, np.ndarray | np.generic) and value.ndim == 0:
        value = value.item()
    if not isinstance(value, Real) or value < 0 or not value <= MAX_DISTORTION:
        raise ValueError(
            f"criterion must return a number that is not negative, and at most "
            f"{MAX_DISTORTION:g}, but {name}({levels}) is {reprlib.repr(value)}."
        )
    return float(value)


def stakes_below(shape: Shape, own: np.ndarray, table: np.ndarray, n_nodes: int) -> np.ndarray:
    """What each node's descendants gain when it is shown alone, and they come a level nearer.

    No summary reaches below ``n_nodes`` levels. So the nodes there carry all that their
    descendants could gain, and a deep tree takes one pass for each level above.
    """
    steps = np.diff(table, prepend=table[0])
    stakes = np.zeros(len(own))
    nodes = shape.preorder
    depths = shape.depths[nodes]
    masses = own[nodes]
    for depth in progress(range(min(n_nodes + 1, len(table))), "Weighing subtrees"):
        tops = np.flatnonzero(depths == depth)
        gains = steps if depth < n_nodes else table - table[0]
        stakes[nodes[tops]] = np.add.reduceat(masses * gains[depths - depth], tops)
        deeper = depths > depth
        nodes = nodes[deeper]
        depths = depths[deeper]
        masses = masses[deeper]
    return stakes
