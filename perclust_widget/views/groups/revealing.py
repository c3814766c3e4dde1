"""The columns of a map's table that only repeat its memberships or its truth."""

from collections.abc import Hashable

import numpy as np

from ...data.table import Table
from ...models.embedding.target import Target
from .truth import NO_CLASS, Truth

#: Columns are compared on about this many rows.
_N_COMPARED = 5_000
#: A column is a class's probabilities if it follows them this closely. It may be rounded.
_LEAST_CORRELATION = 0.999


def revealing_columns(table: Table, truth: Truth) -> list[Hashable]:
    """They would explain every error perfectly, and tell nothing.

    These are the classes' probabilities, and the true or the predicted class under any name.
    """
    target = truth.target
    positions = np.arange(0, target.n_rows, target.n_rows // _N_COMPARED + 1)
    rows = positions if target.kept is None else np.flatnonzero(target.kept)[positions]
    scores = _probability_scores(target, positions)
    found = []
    for position, name in enumerate(table.names):
        try:
            values = table.column(name).values[rows]
        except ValueError:  # such as complex numbers, or a name that two columns have
            continue
        is_class = any(_same_groups(values, each[rows]) for each in (truth.true, truth.predicted))
        is_named = not isinstance(truth.source, np.ndarray) and name == truth.source
        if is_named or is_class or (scores @ _unit(values) > _LEAST_CORRELATION).any():
            found.append(table.names[position])
    return found


def _probability_scores(target: Target, positions: np.ndarray) -> np.ndarray:
    return np.array([_unit(values) for values in target.read(positions)])


def _unit(values: np.ndarray) -> np.ndarray:
    """With mean 0 and length 1; all zero if that cannot be."""
    if not np.isfinite(values).all() or values.min() == values.max():
        return np.zeros(len(values))
    scaled = values / np.abs(values).max()
    centered = scaled - scaled.mean()
    return centered / np.linalg.norm(centered)


def _same_groups(values: np.ndarray, classes: np.ndarray) -> bool:
    """Whether each class has one value, and each value one class."""
    known = classes != NO_CLASS
    distinct, codes = np.unique(values[known], return_inverse=True)
    n_pairs = len(np.unique(classes[known] * len(distinct) + codes))
    return n_pairs == len(distinct) == len(np.unique(classes[known])) > 1
