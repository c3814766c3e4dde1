"""Very many points in groups of neighbours, with one of each group to speak for it."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from .cells import Grid

#: Up to this many cells are counted in an array; more are sorted.
_DENSE_KEYS = 2**23


@dataclass(frozen=True, eq=False)
class Neighborhoods:
    """``of_points`` is each point's group, and ``lots`` a random number from 0 to 1 for each.

    ``speakers`` has, for each group, the position of the point with the lowest lot.
    """

    points: np.ndarray
    of_points: np.ndarray
    lots: np.ndarray
    speakers: np.ndarray

    @classmethod
    def on_grid(cls, points: np.ndarray, grid: Grid) -> Self:
        keys = grid.keys(points)
        if grid.size > _DENSE_KEYS:
            groups = np.unique(keys, return_inverse=True)[1]
        else:
            is_used = np.zeros(grid.size, bool)
            is_used[keys] = True
            groups = (is_used.cumsum(dtype=np.intp) - 1).take(keys)
        # A random speaker: the first or the last of a sorted table would lie at a cell's edge.
        lots = np.random.default_rng(0).random(len(points), np.float32)
        lowest = np.ones(int(groups.max()) + 1, np.float32)
        np.minimum.at(lowest, groups, lots)
        winners = np.flatnonzero(lots == lowest.take(groups))
        speakers = np.empty(len(lowest), np.intp)
        speakers[groups[winners]] = winners
        return cls(points, groups, lots, speakers)

    @classmethod
    def of_about(cls, points: np.ndarray, n_cells: int, discrete: tuple[int, ...] = ()) -> Self:
        """On a grid of about so many cells, occupied or not."""
        box = Grid.around(points, 1, discrete)
        per_category = n_cells / box.size
        resolution = round(per_category ** (1 / (points.shape[1] - len(discrete))))
        return cls.on_grid(points, replace(box, resolution=max(resolution, 1)))

    def __len__(self) -> int:
        return len(self.speakers)

    @property
    def pivots(self) -> np.ndarray:
        """The speakers' points."""
        return self.points.T.take(self.speakers, axis=1).T
