"""Each row's most probable cluster. Most rows of a large table need only a look at a map."""

import numpy as np

from ..data.progress import progress
from ..perception.cells import Grid
from ..perception.metric import Metric, blocks
from ..perception.reach import in_reach

_MAP_FROM_ROWS = 100_000
_TILE, _TILES = 32, 12
_CHUNK = 2**16


def best_clusters(
    metric: Metric, points: np.ndarray, centres: np.ndarray, penalties: np.ndarray
) -> np.ndarray:
    """For each point, the position of the centre with the least distortion plus penalty."""
    mapped = metric.sparse_summaries and points.shape[1] == 2 and len(points) >= _MAP_FROM_ROWS
    if mapped:
        grid = Grid.around(points, _TILE * _TILES)
        certain = _certain_clusters(metric, grid, centres, penalties)
    labels = np.empty(len(points), np.intp)
    for start in progress(range(0, len(points), _CHUNK), "Labelling"):
        block, found = points[start : start + _CHUNK], labels[start : start + _CHUNK]
        if mapped:
            found[:] = certain.take(grid.keys(block))
            doubtful = np.flatnonzero(found < 0)
            found[doubtful] = _searched(
                metric, block.T.take(doubtful, axis=1).T, centres, penalties
            )
        else:
            found[:] = _searched(metric, block, centres, penalties)
    return labels


def _searched(
    metric: Metric, points: np.ndarray, centres: np.ndarray, penalties: np.ndarray
) -> np.ndarray:
    if not penalties.any():
        return metric.nearest(points, centres)
    labels = np.empty(len(points), np.intp)
    for rows in blocks(len(points), len(centres)):
        costs = metric.distances(points[rows], centres)
        costs += penalties[:, None]
        labels[rows] = costs.argmin(axis=0)
    return labels


def _certain_clusters(
    metric: Metric, grid: Grid, centres: np.ndarray, penalties: np.ndarray
) -> np.ndarray:
    """For each cell of a 2-D grid, the cluster that wins all over it, or −1 if it is contested."""
    side = 1 / grid.density[0]
    corner = metric.paired(np.full((1, 2), side / 2), np.zeros((1, 2)))[0]
    radius = corner ** (1 / (metric.power or 1))
    within = np.indices((_TILE, _TILE)).reshape(2, -1).T + 0.5
    tiles = np.indices([-(-n // _TILE) for n in grid.shape]).reshape(2, -1).T * _TILE
    middles = grid.low + (tiles + _TILE / 2) * side
    near = in_reach(metric, middles, radius * _TILE, centres, penalties, 0)
    certain = np.empty(tiles.max(axis=0) + _TILE, np.int16)
    for (x, y), among in zip(tiles, map(np.flatnonzero, near.T), strict=True):
        pivots = grid.low + (within + np.array([x, y])) * side
        rivals = in_reach(metric, pivots, radius, centres[among], penalties[among], 0)
        winner = np.where(rivals.sum(axis=0) == 1, among @ rivals, -1)
        certain[x : x + _TILE, y : y + _TILE] = winner.reshape(_TILE, _TILE)
    return certain[: grid.shape[0], : grid.shape[1]].ravel()
