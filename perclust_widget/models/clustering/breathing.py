"""The start: k-means++ seeding, then Fritzke's breathing k-means under any distortion."""

import numpy as np

from ...perception.cells import Cells
from ...perception.metric import Metric, blocks
from ..sampling import rows_at
from .alternation import Stop
from .lloyd import Partition, lloyd

_QUICK = Stop(max_iter=12, tol=3e-3, final=False)
_THOROUGH = Stop(max_iter=50, tol=1e-4)
_DEPTH = 6
_MAX_BREATHS = 40
#: Small problems get as many starts as fit in this many cell–centre pairs.
_RESTART_BUDGET = 12_000
_MAX_STARTS = 6


def breathing_start(
    metric: Metric, cells: Cells, k: int, seed: int, restarts: bool = True
) -> np.ndarray:
    """At most ``k`` centres of low hard distortion, in the order of their first axis."""
    if len(cells) <= k:
        centers = np.array(cells.points, dtype=float)
    else:
        rng = np.random.default_rng(seed)
        n_starts = int(
            np.clip(_RESTART_BUDGET // (len(cells) * k), 1, _MAX_STARTS if restarts else 1)
        )
        tries = [
            _breathe(metric, cells, _seeds(metric, cells, k, rng), rng) for _ in range(n_starts)
        ]
        least = min(found.distortion for found in tries)
        # The first of those that tie, so that rounding does not choose between them.
        centers = next(found for found in tries if found.distortion <= least * (1 + 1e-9)).centers
    return centers[np.lexsort(centers.T[::-1].astype(np.float32))]


def _seeds(metric: Metric, cells: Cells, k: int, rng: np.random.Generator) -> np.ndarray:
    """Greedy k-means++: of a few cells drawn by their error, keep the one that helps most."""
    points, mass = cells.points, cells.mass
    chosen = [rows_at(mass, rng.random(1))[0]]
    errors = metric.distances(points, points[chosen])[0]
    while len(chosen) < k and errors.any():
        candidates = rows_at(mass * errors, rng.random(2 + int(np.log(k))))
        trials = np.minimum(metric.distances(points, points[candidates]), errors)
        totals = trials @ mass
        best = np.argmax(totals <= totals.min() * (1 + 1e-9))
        chosen.append(candidates[best])
        errors = trials[best]
    return np.array(points[chosen], dtype=float)


def _breathe(
    metric: Metric, cells: Cells, seeds: np.ndarray, rng: np.random.Generator
) -> Partition:
    """Add centres where the error is largest and drop the least useful, while that helps."""
    best = lloyd(metric, cells, seeds, _QUICK)[0]
    depth = min(_DEPTH, len(seeds), len(cells) - len(seeds))
    current = best
    for _ in range(_MAX_BREATHS):
        if depth == 0 or best.distortion == 0 or len(seeds) == 1:
            break
        grown = lloyd(metric, cells, _with_more(cells, current, depth, rng), _QUICK)[0]
        kept = _with_fewer(metric, cells, grown, len(grown.centers) - len(seeds))
        current = lloyd(metric, cells, kept, _QUICK)[0]
        if current.distortion > best.distortion * (1 - 1e-3):
            depth -= 1
        if current.distortion < best.distortion * (1 - 1e-9):
            best = current
    return lloyd(metric, cells, best.centers, _THOROUGH)[0]


def _with_more(
    cells: Cells, current: Partition, count: int, rng: np.random.Generator
) -> np.ndarray:
    costs = cells.mass * current.errors
    totals = np.bincount(current.labels, costs, len(current.centers))
    ranks = np.argsort(-(totals / (totals.max() or 1)).astype(np.float32), kind="stable")
    worst = [cluster for cluster in ranks[:count] if totals[cluster] > 0]
    added = [rows_at(costs * (current.labels == cluster), rng.random(1))[0] for cluster in worst]
    return np.vstack([current.centers, cells.points[added]])


def _with_fewer(metric: Metric, cells: Cells, current: Partition, count: int) -> np.ndarray:
    centers = current.centers
    losses = cells.mass * margins(metric, cells, current)
    utility = np.bincount(current.labels, losses, len(centers))
    gaps = metric.distances(centers, centers)
    np.fill_diagonal(gaps, np.inf)
    # Two close centres each look useless, but only one of them is: spare the neighbour.
    dropped: list[int] = []
    spared: set[int] = set()
    for cluster in np.argsort((utility / (utility.max() or 1)).astype(np.float32), kind="stable"):
        if len(dropped) < count and cluster not in spared:
            dropped.append(cluster)
            if len(spared) + count < len(centers):
                spared.add(int(gaps[cluster].argmin()))
    return np.delete(centers, dropped, axis=0)


def margins(metric: Metric, cells: Cells, current: Partition) -> np.ndarray:
    """How much farther each cell's second-nearest centre is than its nearest."""
    second = np.empty(len(cells))
    for rows in blocks(len(cells), len(current.centers)):
        distances = metric.distances(cells.points[rows], current.centers)
        distances[current.labels[rows], np.arange(distances.shape[1])] = np.inf
        second[rows] = distances.min(axis=0)
    return np.maximum(second - current.errors, 0)
