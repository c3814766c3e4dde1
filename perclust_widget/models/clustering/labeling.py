"""Each row's most probable cluster. Most rows of a large table need only a look at a map."""

import numpy as np

from ...data.progress import progress
from ...perception.cells import Grid
from ...perception.metric import Metric, blocks
from ...perception.pruning import candidate_clusters

_MAP_FROM_ROWS = 100_000
_TILE, _TILES = 32, 7
_CHUNK = 2**16
#: In place of a runner-up on the map: there is none, or there are several.
_NONE, _MANY = -1, -2


def best_clusters(
    metric: Metric, points: np.ndarray, centers: np.ndarray, penalties: np.ndarray
) -> np.ndarray:
    """For each point, the position of the centre with the least distortion plus penalty."""
    mapped = metric.sparse_summaries and points.shape[1] == 2 and len(points) >= _MAP_FROM_ROWS
    if mapped:
        grid = Grid.around(points, _TILE * _TILES)
        first, second = _candidates(metric, grid, centers, penalties)
    labels = np.empty(len(points), np.intp)
    for start in progress(range(0, len(points), _CHUNK), "Labelling"):
        block, found = points[start : start + _CHUNK], labels[start : start + _CHUNK]
        if not mapped:
            found[:] = _searched(metric, block, centers, penalties)
            continue
        keys = grid.keys(block)
        found[:], runner_up = first.take(keys), second.take(keys)
        contested, crowds = np.flatnonzero(runner_up >= 0), np.flatnonzero(runner_up == _MANY)
        pair, near = (found[contested], runner_up[contested]), _rows(block, contested)
        costs = [metric.paired(near, _rows(centers, side)) + penalties[side] for side in pair]
        found[contested] = np.where(costs[1] < costs[0], pair[1], pair[0])
        found[crowds] = _searched(metric, _rows(block, crowds), centers, penalties)
    return labels


def _rows(points: np.ndarray, positions: np.ndarray) -> np.ndarray:
    return points.T.take(positions, axis=1).T


def _searched(
    metric: Metric, points: np.ndarray, centers: np.ndarray, penalties: np.ndarray
) -> np.ndarray:
    if not penalties.any():
        return metric.nearest(points, centers)
    labels = np.empty(len(points), np.intp)
    for rows in blocks(len(points), len(centers)):
        costs = metric.distances(points[rows], centers)
        costs += penalties[:, None]
        labels[rows] = costs.argmin(axis=0)
    return labels


def _candidates(
    metric: Metric, grid: Grid, centers: np.ndarray, penalties: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """For each cell of a 2-D grid, a cluster that may win in it, and its runner-up if any."""
    side = 1 / grid.density[0]
    corner = metric.paired(np.full((1, 2), side / 2), np.zeros((1, 2)))[0]
    radius = corner ** (1 / (metric.power or 1))
    within = np.indices((_TILE, _TILE)).reshape(2, -1).T + 0.5
    tiles = np.indices([-(-n // _TILE) for n in grid.shape]).reshape(2, -1).T * _TILE
    middles = grid.low + (tiles + _TILE / 2) * side
    near = candidate_clusters(metric, middles, radius * _TILE, centers, penalties, 0)
    first, second = np.empty((2, *(tiles.max(axis=0) + _TILE)), np.int16)
    for (x, y), among in zip(tiles, map(np.flatnonzero, near.T), strict=True):
        pivots = grid.low + (within + np.array([x, y])) * side
        candidates = candidate_clusters(metric, pivots, radius, centers[among], penalties[among], 0)
        count, lowest = candidates.sum(axis=0), among[candidates.argmax(axis=0)]
        other = np.where(
            count == 2, among @ candidates - lowest, np.where(count == 1, _NONE, _MANY)
        )
        tile = np.s_[x : x + _TILE, y : y + _TILE]
        first[tile], second[tile] = lowest.reshape(_TILE, _TILE), other.reshape(_TILE, _TILE)
    whole = np.s_[: grid.shape[0], : grid.shape[1]]
    return first[whole].ravel(), second[whole].ravel()
