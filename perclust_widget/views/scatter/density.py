"""How crowded each place is, for exports.

js/src/points/density.ts and js/src/scatter/crowding.ts have the same rules.
"""

import math

import numpy as np

from .discs import PIXEL

_CELL = 2 * PIXEL
_SIDE = math.ceil(1 / _CELL) + 1
_KERNEL = np.array([1, 4, 6, 4, 1]) / 6
#: The darkest shade takes at least this many rows in one place.
_LEAST_PEAK = 16
#: Classes are drawn this far towards the ink in the densest place, from this level on.
_DEEPEST = 0.6
_FIRST_LEVEL = 0.35
#: So many rows near one place begin to be a pile.
_PILE = 3
#: Passes of blur that make contours smooth, and what they make of one row to a square pixel.
_CONTOUR_PASSES = 7
_CONTOUR_GAIN = _KERNEL.sum() ** (2 * _CONTOUR_PASSES) * 4
#: The first contour is at this many rows to a square pixel; each next, at so many times more.
_FIRST_CONTOUR = 0.15
CONTOUR_STEP = 3
#: The cells by which contours may reach beyond the screen.
_MARGIN = 2 * _CONTOUR_PASSES


class Density:
    """Of marks at places on the unit screen. ``peak`` is the rows that the darkest shade takes."""

    def __init__(self, x: np.ndarray, y: np.ndarray, mass: np.ndarray | None) -> None:
        cells = (x / _CELL).astype(np.intp) * _SIDE + (y / _CELL).astype(np.intp)
        self._grid = _blurred(np.bincount(cells, mass, _SIDE * _SIDE).reshape(_SIDE, _SIDE))
        self._nearby = self._grid.ravel()[cells]
        self.peak = float(max(self._grid.max(), _LEAST_PEAK))

    @classmethod
    def of_rows(cls, x: np.ndarray, y: np.ndarray, counts: np.ndarray | None) -> "Density":
        """Each mark counts as at least one row."""
        return cls(x, y, None if counts is None else np.maximum(counts, 1))

    def levels(self) -> np.ndarray:
        """From 0 for a lone row to 1 for the densest place, in the logarithm of the rows nearby."""
        return np.log(np.maximum(self._nearby, 1)) / math.log(self.peak)

    def depths(self) -> np.ndarray:
        """How far each mark's colour deepens, where rows pile up."""
        depth = np.maximum(self.levels() - _FIRST_LEVEL, 0) / (1 - _FIRST_LEVEL)
        return _DEEPEST * depth * np.clip(self._nearby / _PILE - 1, 0, 1)

    def contour_bands(self, x: np.ndarray, y: np.ndarray) -> np.ndarray:
        """How many contours lie round each place of a grid, as ``y`` by ``x``."""
        rows = np.pad(self._grid, _MARGIN)
        for _ in range(_CONTOUR_PASSES - 1):
            rows = _blurred(rows)
        middles = (np.arange(len(rows)) - _MARGIN + 0.5) * _CELL
        for along in (x, y):
            rows = np.array([np.interp(along, middles, line) for line in rows.T], np.float32)
        relative = np.maximum(rows.T / _CONTOUR_GAIN / _FIRST_CONTOUR, 1 / 2)
        return np.floor(1 + np.log(relative) / math.log(CONTOUR_STEP)).astype(np.int8)


def _blurred(grid: np.ndarray) -> np.ndarray:
    for _ in "xy":
        padded = np.pad(grid, ((len(_KERNEL) // 2,) * 2, (0, 0)))
        grid = np.sum([w * padded[i : i + len(grid)] for i, w in enumerate(_KERNEL)], axis=0).T
    return grid
