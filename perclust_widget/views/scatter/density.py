"""How crowded each mark's place is, for exports. js/src/points/density.ts has the same rule."""

import math

import numpy as np

from .discs import PIXEL

_CELL = 2 * PIXEL
_KERNEL = np.array([1, 4, 6, 4, 1]) / 6
#: The darkest shade takes at least this many rows in one place.
_LEAST_PEAK = 16


def density_levels(x: np.ndarray, y: np.ndarray, counts: np.ndarray | None) -> np.ndarray:
    """From 0 for a lone row to 1 for the densest place, in the logarithm of the rows nearby."""
    side = math.ceil(1 / _CELL) + 1
    cells = (x / _CELL).astype(np.intp) * side + (y / _CELL).astype(np.intp)
    mass = None if counts is None else np.maximum(counts, 1)
    grid = np.bincount(cells, mass, side * side).reshape(side, side)
    for _ in "xy":
        padded = np.pad(grid, ((len(_KERNEL) // 2,) * 2, (0, 0)))
        grid = np.sum([w * padded[i : i + side] for i, w in enumerate(_KERNEL)], axis=0).T
    levels = np.log(np.maximum(grid, 1)) / math.log(max(grid.max(), _LEAST_PEAK))
    return levels.ravel()[cells]
