"""The marks of a plot with channels, once its rows are too many to draw one by one.

Rows of about one place and one look are drawn as one of them. Their mean would be a mark that no
row has, and the means of a coarse grid would show as a lattice.
"""

from dataclasses import replace

import numpy as np

from ...perception.cells import Cells, Grid
from ...perception.neighborhoods import Neighborhoods

MAX_STAND_INS = 200_000
#: Ever coarser grids: the cells along the wider axis of the plot, and the steps of each channel.
_GRIDS = ((512, 16), (362, 8), (256, 8), (181, 8), (181, 4), (128, 4), (128, 2))


def stand_ins(points: np.ndarray, weights: np.ndarray | None, discrete: tuple[int, ...]) -> Cells:
    """One row of each cell, with the cell's share of all weight. No category is ever joined."""
    if weights is not None:
        points = points[weights > 0]
        weights = weights[weights > 0] / weights.max()
    box = Grid.around(points, 1, discrete)
    for resolution, steps in _GRIDS:
        grid = replace(box, resolution=resolution, channel_steps=steps)
        if grid.n_occupied(points) <= MAX_STAND_INS:
            break
    near = Neighborhoods.on_grid(points, grid)
    mass = np.bincount(near.of_points, weights)
    return Cells(near.pivots, mass / mass.sum())
