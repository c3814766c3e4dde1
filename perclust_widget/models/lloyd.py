"""The hard loop: give each point to its nearest centre, then move the centres."""

from dataclasses import dataclass

import numpy as np

from ..perception.cells import Cells
from ..perception.metric import Metric
from .alternation import Stop


@dataclass(frozen=True, eq=False)
class Partition:
    """Centres, with each cell's nearest one and its distortion from it."""

    centres: np.ndarray
    labels: np.ndarray
    errors: np.ndarray
    distortion: float


def partition(metric: Metric, cells: Cells, centres: np.ndarray) -> Partition:
    labels = metric.nearest(cells.points, centres)
    errors = metric.paired(cells.points, centres.take(labels, axis=0))
    return Partition(centres, labels, errors, float(np.einsum("i,i", errors, cells.mass)))


def lloyd(
    metric: Metric, cells: Cells, centres: np.ndarray, stop: Stop
) -> tuple[Partition, list[float], bool]:
    """Iterate from centres. Returns the last partition, every distortion, and if it converged."""
    current = partition(metric, cells, centres)
    history = [current.distortion]
    while len(history) <= stop.max_iter:
        moved = metric.move_hard(cells.points, cells.mass, current.labels, current.centres)
        _reseed_empty(moved, cells, current)
        following = partition(metric, cells, moved)
        if metric.descends and following.distortion > current.distortion:
            return current, history, True  # only rounding is left
        current = following
        history.append(current.distortion)
        if stop.reached(len(history), history[-2], history[-1]):
            return current, history, True
    return current, history, False


def _reseed_empty(centres: np.ndarray, cells: Cells, current: Partition) -> None:
    """Put centres that hold nothing on the cells that are served worst."""
    empty = np.flatnonzero(np.bincount(current.labels, minlength=len(centres)) == 0)
    if len(empty):
        worst = np.argsort(-current.errors * cells.mass, kind="stable")[: len(empty)]
        worst = worst[current.errors[worst] > 0]
        centres[empty[: len(worst)]] = cells.points[worst]
