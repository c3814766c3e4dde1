"""A few real rows that stand for a table."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ...data.checks import Seed, check_integer, counted, suggests_keywords
from ...data.inputs import as_table
from ...data.matrix import check_weights
from ...data.progress import progress
from ...data.table import TableLike
from ...perception.cells import Cells
from ...perception.distortion import Distortion
from ...perception.metric import Metric, blocks
from ...perception.minkowski import MetricName
from ...threads import one_blas_thread
from .base import Normalize
from .hard import HardClustering
from .lloyd import partition
from .problem import MAX_CLUSTERS

#: Each pick tries this many of its nearest rows as its replacement, in each round.
_CANDIDATES = 24
_MAX_ROUNDS = 8


@dataclass(frozen=True, eq=False)
class Sample:
    """What ``representative_sample`` returns.

    Attributes
    ----------
    rows : table
        The chosen rows, in the table's order, as the kind of table that came in.
    indices : ndarray
        Their positions in the table.
    weights : ndarray
        The share of the table that each stands for; they add up to 1.
    labels : ndarray
        For every row of the table, the chosen row nearest to it, from 0 to n − 1.
    distortion : float
        The mean distortion from a row to that nearest one.
    """

    rows: Any
    indices: np.ndarray
    weights: np.ndarray
    labels: np.ndarray
    distortion: float

    def __len__(self) -> int:
        return len(self.indices)

    def __repr__(self) -> str:
        return f"<Sample of {counted(len(self), 'row')}, distortion {self.distortion:.4g}>"


@suggests_keywords
@one_blas_thread
def representative_sample(
    X: TableLike,
    n: int,
    *,
    distortion: MetricName | Distortion = "euclidean",
    normalize: Normalize = "minmax",
    sample_weight: ArrayLike | None = None,
    random_state: Seed = 0,
) -> Sample:
    """Choose ``n`` real rows, with weights, that look most like the whole table.

    Parameters
    ----------
    X : table or 2-D array
        The rows to choose from.
    n : int
        The number of rows, at most 2,000.
    distortion : {"euclidean", "sqeuclidean", "manhattan"} or Distortion, default "euclidean"
        The distance between two rows.
    normalize : {"minmax", "equal", None}, default "minmax"
        "minmax" scales each column to 0..1. "equal" scales all by one factor, so that the widest
        spans 0..1. None keeps the raw units.
    sample_weight : array, optional
        A weight for each row. One of weight 0 is never chosen.
    random_state : int, Generator or None, default 0
        The seed for the random choice of starting centres. None draws a fresh one.

    Returns
    -------
    Sample
        The rows, with their positions and weights.

    Examples
    --------
    >>> sample = representative_sample([[0], [1], [2], [50]], 2)
    >>> sample.indices.tolist(), sample.weights.tolist()
    ([1, 3], [0.75, 0.25])
    """
    n = check_integer("n", n, 1, MAX_CLUSTERS)
    table = as_table(X).require_rows()
    if table.lazy:
        raise ValueError("X must be in memory; take a larger sample of it in its engine first.")
    weights = check_weights("sample_weight", sample_weight, table.n_rows, table.index)
    mass = np.ones(table.n_rows) if weights is None else weights / weights.max()
    present = np.flatnonzero(mass)
    if n > len(present):
        which = "rows" if len(present) == table.n_rows else "rows that have weight"
        raise ValueError(f"n must be at most {len(present):,}, the number of {which}; found {n:,}.")
    model = HardClustering(n, distortion=distortion, normalize=normalize, random_state=random_state)
    result = model.fit(table, sample_weight=weights).result
    metric = result.space.metric
    points = result.points
    assert points is not None
    rows = Cells(points[present], mass[present] / mass.sum())
    picks = _improved(metric, rows, _nearest_rows(metric, rows, result.centers))
    indices = present[np.sort(_filled(metric, rows, picks, n))]

    found = partition(metric, Cells(points, mass / mass.sum()), points[indices])
    found.labels[indices] = np.arange(n)  # of two picks that look alike, each stands for itself
    shares = np.bincount(found.labels, mass, n) / mass.sum()
    return Sample(table.take(indices), indices, shares, found.labels, found.distortion)


def _groups(labels: np.ndarray, order_by: np.ndarray) -> list[np.ndarray]:
    order = np.lexsort([order_by, labels])
    return np.split(order, np.flatnonzero(np.diff(labels[order])) + 1)


def _nearest_rows(metric: Metric, rows: Cells, centers: np.ndarray) -> np.ndarray:
    found = partition(metric, rows, centers)
    return np.array([group[0] for group in _groups(found.labels, found.errors)])


def _improved(metric: Metric, rows: Cells, picks: np.ndarray) -> np.ndarray:
    """Replace each pick by the nearby row that serves its group best, while that helps."""
    before = np.inf
    for _ in progress(range(_MAX_ROUNDS), "Choosing rows"):
        found = partition(metric, rows, rows.points[picks])
        if found.distortion > before * (1 - 1e-3):
            break
        before, better = found.distortion, []
        for group in _groups(found.labels, found.errors):
            candidates = rows.points[group[:_CANDIDATES]]
            costs = np.zeros(len(candidates))
            for part in blocks(len(group), len(candidates)):
                served = group[part]
                costs += metric.distances(rows.points[served], candidates) @ rows.mass[served]
            better.append(group[costs.argmin()])
        picks = np.array(better)
    return picks


def _filled(metric: Metric, rows: Cells, picks: np.ndarray, n: int) -> np.ndarray:
    """Where fewer rows differ than were asked for, add those that are served worst."""
    if len(picks) == n:
        return picks
    costs = partition(metric, rows, rows.points[picks]).errors * rows.mass
    costs[picks] = -1
    return np.r_[picks, np.argsort(-costs, kind="stable")[: n - len(picks)]]
