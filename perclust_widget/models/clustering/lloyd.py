"""The hard loop: give each point to its nearest centre, then move the centres."""

from dataclasses import dataclass

import numpy as np

from ...data.progress import progress
from ...perception.cells import Cells
from ...perception.metric import Metric
from .alternation import Stop

_WORTH_PRUNING = 400_000
#: While points still change sides, centres go this much past their target, which moves on too.
_OVERSHOOT = 0.75


@dataclass(frozen=True, eq=False)
class Partition:
    """Centres, with each cell's nearest one and its distortion from it."""

    centers: np.ndarray
    labels: np.ndarray
    errors: np.ndarray
    distortion: float


def partition(metric: Metric, cells: Cells, centers: np.ndarray) -> Partition:
    if cells.pruning is None or len(cells) * len(centers) < _WORTH_PRUNING:
        labels, errors = metric.assign(cells.points, centers)
    else:
        runs = cells.pruning.runs(centers, np.ones(len(centers)), np.inf)
        found = [among[metric.nearest(cells.points[rows], centers[among])] for rows, among in runs]
        labels = np.concatenate(found)
        errors = metric.to_own(cells.points, centers, labels)
    return Partition(centers, labels, errors, float(np.einsum("i,i", errors, cells.mass)))


def lloyd(
    metric: Metric, cells: Cells, centers: np.ndarray, stop: Stop
) -> tuple[Partition, list[float], bool]:
    """Iterate from centres. Returns the last partition, every distortion, and if it converged."""
    current = partition(metric, cells, centers)
    history, momentum = [current.distortion], metric.continuous and metric.descends
    allows_momentum = momentum
    for _ in progress(range(stop.max_iter), "Fitting"):
        moved = metric.move_hard(cells.points, cells.mass, current.labels, current.centers)
        stretched = moved + _OVERSHOOT * (moved - current.centers) if momentum else moved
        following = partition(metric, cells, _reseeded(stretched, cells, current))
        if momentum and following.distortion >= current.distortion:
            following, momentum = partition(metric, cells, _reseeded(moved, cells, current)), False
        if metric.descends and following.distortion > current.distortion:
            return current, history, True  # only rounding is left
        history.append(following.distortion)
        reached = stop.reached(len(history), history[-2], history[-1])
        if reached and not (momentum and stop.final):
            return following, history, True
        momentum = (
            allows_momentum and not reached and bool((following.labels != current.labels).any())
        )
        current = following
    return current, history, False


def _reseeded(centers: np.ndarray, cells: Cells, current: Partition) -> np.ndarray:
    """Put centres that hold nothing on the cells that are served worst."""
    empty = np.flatnonzero(np.bincount(current.labels, minlength=len(centers)) == 0)
    if len(empty):
        worst = np.argsort(-current.errors * cells.mass, kind="stable")[: len(empty)]
        worst = worst[current.errors[worst] > 0]
        centers[empty[: len(worst)]] = cells.points[worst]
    return centers
