"""Rows in groups, gathered at places that all groups share."""

from dataclasses import dataclass

import numpy as np

from .cells import Cells, Grid, sum_by

#: Weights are summed to every power below this, for the moments of a group's share.
N_POWERS = 5
#: Keys below this are numbered by counting, which is quicker than sorting.
_DENSE_KEYS = 2**23


@dataclass(frozen=True, eq=False)
class GroupCells:
    """A cell holds the rows of one ``group`` at one ``place``. Every group has some cell.

    ``powers`` has each cell's Σ 1, Σ w, Σ w², … over its rows; without weights, only the first.
    ``grid`` made the places, or is None if they are the rows themselves.
    """

    places: np.ndarray
    place: np.ndarray
    group: np.ndarray
    powers: np.ndarray
    n_groups: int
    grid: Grid | None = None

    @classmethod
    def of_rows(
        cls, points: np.ndarray, groups: np.ndarray, weights: np.ndarray | None, n_groups: int
    ) -> "GroupCells":
        powers = np.ones((1, len(points)))
        if weights is not None:
            powers = (weights / weights.max()) ** np.arange(N_POWERS)[:, None]
        return cls(points, np.arange(len(points)), groups, powers, n_groups)

    def __len__(self) -> int:
        """The number of places."""
        return len(self.places)

    def sums(self, power: int) -> np.ndarray:
        return self.powers[min(power, len(self.powers) - 1)]

    def by_group(self, power: int) -> np.ndarray:
        return np.bincount(self.group, self.sums(power), self.n_groups)

    def as_cells(self, group: int | None = None) -> Cells:
        """All cells, or one group's, as weighted points."""
        chosen = slice(None) if group is None else self.group == group
        return Cells(self.places.T.take(self.place[chosen], axis=1).T, self.sums(1)[chosen])

    def on_grid(self, grid: Grid) -> "GroupCells":
        """With one place in each square of a grid, at the mean of all groups' rows."""
        square, n_squares = _numbered(grid.keys(self.places))
        mass = np.bincount(self.place, self.sums(1), len(self))
        places = sum_by(square, self.places, np.maximum(mass, 1e-300), n_squares).points
        places[:, list(grid.discrete)] = places[:, list(grid.discrete)].round()
        keys = square[self.place] * self.n_groups + self.group
        cell, n_cells = _numbered(keys)
        cell_keys = np.empty(n_cells, np.intp)
        cell_keys[cell] = keys
        place, group = np.divmod(cell_keys, self.n_groups)
        powers = np.array([np.bincount(cell, each, n_cells) for each in self.powers])
        return GroupCells(places, place, group, powers, self.n_groups, grid)


def _numbered(keys: np.ndarray) -> tuple[np.ndarray, int]:
    """Each key's rank among the distinct keys, and how many those are."""
    if keys.max() >= _DENSE_KEYS:
        found, ranks = np.unique(keys, return_inverse=True)
        return ranks, len(found)
    keys = keys.astype(np.intp, copy=False)
    ranks = np.cumsum(np.bincount(keys) > 0, dtype=np.intp) - 1
    return ranks[keys], int(ranks[-1]) + 1
