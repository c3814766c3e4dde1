"""The marks of a plot with channels, once its rows are too many to draw one by one.

Where rows crowd, a few random ones stand in for the rest, so each colour shows as often as it
would among all rows. Where they are sparse, all are drawn.
"""

import numpy as np

from ...perception.cells import Cells, Grid
from ...perception.neighborhoods import Neighborhoods

#: About so many marks are drawn.
MAX_STAND_INS = 200_000
#: Cells along the wider axis: the first of these at which the average cell can keep two rows.
_RESOLUTIONS = (256, 181, 128, 90, 64)
#: A lighter weight could round to nothing, and leave a cell with no mass.
_LEAST = 1e-300


def stand_ins(points: np.ndarray, weights: np.ndarray | None, discrete: tuple[int, ...]) -> Cells:
    """Some rows, with the share of all weight that each stands for. No category is lost."""
    near = _neighborhoods(points, discrete)
    sizes = np.bincount(near.of_points)
    chances = (_most_per_cell(sizes) / sizes).take(near.of_points)
    is_kept = near.lots <= chances
    is_kept[near.speakers] = True
    kept = np.flatnonzero(is_kept)
    cells = near.of_points[kept]
    weights = (
        np.ones(len(points)) if weights is None else np.maximum(weights / weights.max(), _LEAST)
    )
    scale = np.bincount(near.of_points, weights) / np.bincount(cells, weights[kept])
    mass = weights[kept] * scale[cells]
    return Cells(points.T.take(kept, axis=1).T, mass / mass.sum())


def _neighborhoods(points: np.ndarray, discrete: tuple[int, ...]) -> Neighborhoods:
    """By position and categories, whatever the quantities."""
    places = points[:, [0, 1, *discrete]]
    box = Grid.around(places, 1, tuple(range(2, places.shape[1])))
    return Neighborhoods.on_grid(places, box.coarsened(places, _RESOLUTIONS, MAX_STAND_INS // 2))


def _most_per_cell(sizes: np.ndarray) -> int:
    """The greatest number of rows from each cell that leaves at most ``MAX_STAND_INS`` in all."""
    n_at_least = np.bincount(sizes)[::-1].cumsum()[::-1]
    return int(np.searchsorted(n_at_least[1:].cumsum(), MAX_STAND_INS, side="right"))
