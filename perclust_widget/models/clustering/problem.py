"""The part of a fit that does not depend on β: the cells, coarse to fine, and the start."""

import math
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ...perception.cells import Cells, Grid, distinct, pooled, refined_cells
from ...perception.metric import Metric
from ...perception.pruning import Pruning, compact_order
from ...perception.space import Space
from ..sampling import sample_by_mass
from .alternation import Stop
from .breathing import breathing_start
from .lloyd import lloyd

MAX_CLUSTERS = 2_000
#: Up to this many rows are fitted as they are; so are more, if only this many are distinct.
FEW_ROWS = 6_000
#: A grid over more continuous axes than this leaves nearly every row alone in its cell.
GRID_AXES = 3
_MAX_POOLED = 40_000
_SOLID_RESOLUTIONS = (90, 128)
#: Cells for each cluster, and the least number of cells, on the coarse and the middle level.
_LEVELS = ((16, 1_024), (60, 4_096))
#: The numbers of clusters that levels are made for lie this factor apart, so 100 is one of them.
_RUNG = 10 ** (1 / 8)
_POLISH = Stop(max_iter=30, tol=1e-4, final=False)
#: From this many clusters on, cells go in runs, which skip clusters this many nats behind the best.
_MANY_CLUSTERS, _RUN = 24, 512
_LOST_NATS = {False: 9.0, True: 36.0}
#: With the default β, a typical point prefers its own centre to the next by this many nats.
_DEFAULT_PREFERENCE = 3.5
#: It gives at most this much to so many runners-up together, as judged on so many points.
_MAX_LEAK = 0.04
_RUNNERS_UP = 24
_JUDGES = 1_024


@dataclass(frozen=True, eq=False)
class Start:
    """Levels of cells, coarse to fine, and the centres that every fit on them begins with."""

    levels: list[Cells]
    centers: np.ndarray
    metric: Metric
    # An annealed start is a whole mixture, made for one β.
    given_weights: np.ndarray | None = None
    given_beta: float | None = None

    @cached_property
    def weights(self) -> np.ndarray:
        if self.given_weights is not None:
            return self.given_weights
        cells = self.levels[0]
        labels = self.metric.nearest(cells.points, self.centers)
        # A centre that starts with no weight could never gain any.
        return np.maximum(np.bincount(labels, cells.mass, len(self.centers)), cells.mass.min() / 2)

    @cached_property
    def default_beta(self) -> float:
        """A round β at which memberships are visibly soft and the clusters stay apart."""
        if self.given_beta is not None:
            return self.given_beta
        cells = self.levels[0]
        drawn = np.repeat(*sample_by_mass(cells.mass, _JUDGES))
        distances = np.sort(self.metric.distances(cells.points[drawn], self.centers), axis=0)
        behind = distances[1 : _RUNNERS_UP + 1] - distances[0] if len(distances) > 1 else distances
        beta = _DEFAULT_PREFERENCE / (np.median(behind[0]) or behind.max() or 1)
        for _ in range(_RUNNERS_UP):  # many at once draw more away than the nearest alone
            leak = np.median(np.exp(-(beta * behind).clip(0, 50)).sum(axis=0))
            beta *= 1.1 if _MAX_LEAK < leak < len(behind) else 1
        if self.metric.discrete and distances[0].any():
            # The next centre is often in another category, which says nothing of a cluster's size.
            beta = max(beta, _DEFAULT_PREFERENCE / (1.2 * distances[0].mean()))
        return float(f"{beta:.2g}")


class Problem:
    """Weighted cells in a space, ready for any number of fits.

    ``points`` are the rows that labels are given for, or None if they are not in memory.
    ``exact`` says that the cells are the distinct rows, and that the fit must converge on them.
    """

    def __init__(self, space: Space, cells: Cells, points: np.ndarray | None, exact: bool) -> None:
        self.space = space
        self.points = points
        self.exact = exact
        mass = cells.mass / cells.mass.max()
        self.cells = Cells(cells.points, mass / mass.sum())
        self._starts: dict[tuple[int, int], Start] = {}
        self._levels: tuple[object, list[Cells]] | None = None

    @classmethod
    def from_rows(
        cls,
        space: Space,
        points: np.ndarray,
        weights: np.ndarray | None,
        resolution: int | str | None = "auto",
    ) -> "Problem":
        rows, discrete = points, space.metric.discrete
        if weights is not None:
            # A power of two, so that whole-number weights still add up exactly like repeats.
            weights = np.ldexp(weights, -np.frexp(weights.max())[1])
            if not weights.all():
                rows, weights = points[weights > 0], weights[weights > 0]
        if isinstance(resolution, int):
            cells = Grid.around(rows, resolution, discrete).bin(rows, weights)
            return cls(space, cells, points, exact=False)
        if resolution == "auto" and len(rows) > FEW_ROWS and _suits_grid(rows, discrete):
            box = Grid.around(rows, 1, discrete)
            cells = _screen_cells(box, rows, weights)
            if len(cells) > FEW_ROWS:
                return cls(space, cells, points, exact=False)
        cells = distinct(rows, weights)
        return cls(space, cells, points, exact=resolution is None or len(cells) <= FEW_ROWS)

    def levels(self, n_clusters: int) -> list[Cells]:
        """Neighbouring numbers of clusters share them, so that a slider need not pool again."""
        rung = round(_RUNG ** math.ceil(math.log(n_clusters, _RUNG) - 1e-9))
        sizes = tuple(max(each * rung, least) for each, least in _LEVELS)
        key = sizes, n_clusters >= _MANY_CLUSTERS
        if self._levels is None or self._levels[0] != key:
            cells = self.working_cells
            fewer = [size for size in sizes if 2 * size < len(cells)]
            levels = pooled(cells, fewer, self.space.metric.discrete)
            finest = self.cells if self.exact or cells is self._sample else cells
            self._levels = key, [self._in_runs(level, n_clusters) for level in (*levels, finest)]
        return self._levels[1]

    def _in_runs(self, cells: Cells, n_clusters: int) -> Cells:
        """The cells in compact runs, where that lets a pass skip the clusters far from each."""
        metric = self.space.metric
        worthwhile = n_clusters >= _MANY_CLUSTERS and len(cells) > 2 * _RUN
        if not (worthwhile and metric.sparse_summaries and _suits_grid(cells.points, ())):
            return cells
        order = compact_order(cells.points)
        points = cells.points.T.take(order, axis=1).T
        step = _RUN * (2 if len(cells) > 16 * _RUN else 1)
        pruning = Pruning(metric, points, step, _LOST_NATS[self.exact])
        return Cells(points, cells.mass[order], pruning)

    def start(self, n_clusters: int, seed: int) -> Start:
        """The start for a number of clusters. Every β begins here, whatever came before."""
        key = n_clusters, seed
        if key not in self._starts:
            if len(self._starts) >= 16:
                del self._starts[next(iter(self._starts))]
            levels, metric = self.levels(n_clusters), self.space.metric
            centers = breathing_start(metric, levels[0], n_clusters, seed)
            if len(levels) > 1:
                middle = levels[1] if len(levels[1]) <= _MAX_POOLED else levels[0]
                centers = lloyd(metric, middle, centers, _POLISH)[0].centers
            self._starts[key] = Start(levels, centers, metric)
        return self._starts[key]

    @cached_property
    def _sample(self) -> Cells | None:
        """Where a grid cannot thin the cells out, an even sample of them by weight."""
        cells = self.cells
        if len(cells) <= _MAX_POOLED or _suits_grid(cells.points, self.space.metric.discrete):
            return None
        rows, counts = sample_by_mass(cells.mass, _MAX_POOLED)
        return Cells(np.asfortranarray(cells.points[rows]), counts / _MAX_POOLED)

    @cached_property
    def working_cells(self) -> Cells:
        """The cells, on a coarser grid if they are far more than a fit can use."""
        if self._sample is not None:
            return self._sample
        cells, discrete = self.cells, self.space.metric.discrete
        if len(cells) <= _MAX_POOLED:
            return cells
        box = Grid.around(cells.points, 1, discrete)
        grid = box.coarsened(cells.points, (256, 181, 128, 90, 64, 45, 32), _MAX_POOLED)
        coarser = grid.bin(cells.points, cells.mass)
        return coarser if len(coarser) > FEW_ROWS else cells


def _screen_cells(box: Grid, rows: np.ndarray, weights: np.ndarray | None) -> Cells:
    """On three axes the screen's resolution joins almost no rows, and a fit would not use it."""
    if rows.shape[1] - len(box.discrete) == GRID_AXES:
        for resolution in _SOLID_RESOLUTIONS:
            grid = replace(box, resolution=resolution)
            if grid.n_occupied(rows) > _MAX_POOLED:
                return grid.bin(rows, weights)
    return refined_cells(lambda n: replace(box, resolution=n).bin(rows, weights))


def _suits_grid(points: np.ndarray, discrete: tuple[int, ...]) -> bool:
    return points.shape[1] - len(discrete) <= GRID_AXES
