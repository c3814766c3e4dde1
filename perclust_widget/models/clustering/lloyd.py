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

    centres: np.ndarray
    labels: np.ndarray
    errors: np.ndarray
    distortion: float


def partition(metric: Metric, cells: Cells, centres: np.ndarray) -> Partition:
    if cells.reach is None or len(cells) * len(centres) < _WORTH_PRUNING:
        labels = metric.nearest(cells.points, centres)
    else:
        runs = cells.reach.runs(centres, np.ones(len(centres)), np.inf)
        found = [among[metric.nearest(cells.points[rows], centres[among])] for rows, among in runs]
        labels = np.concatenate(found)
    errors = metric.paired(cells.points, centres.T.take(labels, axis=1).T)
    return Partition(centres, labels, errors, float(np.einsum("i,i", errors, cells.mass)))


def lloyd(
    metric: Metric, cells: Cells, centres: np.ndarray, stop: Stop
) -> tuple[Partition, list[float], bool]:
    """Iterate from centres. Returns the last partition, every distortion, and if it converged."""
    current = partition(metric, cells, centres)
    history, hasty = [current.distortion], metric.continuous and metric.descends
    may_hasten = hasty
    for _ in progress(range(stop.max_iter), "Fitting"):
        moved = metric.move_hard(cells.points, cells.mass, current.labels, current.centres)
        stretched = moved + _OVERSHOOT * (moved - current.centres) if hasty else moved
        following = partition(metric, cells, _reseeded(stretched, cells, current))
        if hasty and following.distortion >= current.distortion:
            following, hasty = partition(metric, cells, _reseeded(moved, cells, current)), False
        if metric.descends and following.distortion > current.distortion:
            return current, history, True  # only rounding is left
        history.append(following.distortion)
        reached = stop.reached(len(history), history[-2], history[-1])
        if reached and not (hasty and stop.final):
            return following, history, True
        hasty = may_hasten and not reached and bool((following.labels != current.labels).any())
        current = following
    return current, history, False


def _reseeded(centres: np.ndarray, cells: Cells, current: Partition) -> np.ndarray:
    """Put centres that hold nothing on the cells that are served worst."""
    empty = np.flatnonzero(np.bincount(current.labels, minlength=len(centres)) == 0)
    if len(empty):
        worst = np.argsort(-current.errors * cells.mass, kind="stable")[: len(empty)]
        worst = worst[current.errors[worst] > 0]
        centres[empty[: len(worst)]] = cells.points[worst]
    return centres
