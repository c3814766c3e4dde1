"""A problem in many dimensions, where cells do not help: samples first, then all rows."""

from collections.abc import Iterator

import numpy as np

from ...data.progress import progress
from ...perception.cells import Cells, distinct
from ...perception.metric import Metric
from ...perception.space import Space
from ..sampling import sample_by_mass
from .alternation import Stop
from .breathing import breathing_start
from .lloyd import lloyd
from .problem import Problem, Start

#: Up to this many rows are merged where they repeat, so that weights and repeats fit alike.
_MAX_MERGED = 20_000
#: Rows in the sample that starts are made on, in that which judges them, and in the largest.
_COARSE, _MIDDLE, _FINE = 1_000, 8_000, 60_000
_ROWS_PER_CLUSTER = 40
#: There are as many starts as fit in this many row–centre–axis triples, within these limits.
_START_BUDGET, _STARTS = 600_000, (1, 6)
_FEW_CELLS, _PARTITIONS = 60, 80
_JUDGING = Stop(max_iter=30, tol=1e-4)


class SampledProblem(Problem):
    """Rows whose levels are samples drawn by weight. With ``most_rows``, the last is one too."""

    def __init__(
        self,
        space: Space,
        points: np.ndarray,
        weights: np.ndarray | None = None,
        most_rows: int | None = None,
    ) -> None:
        rows = points
        if weights is not None and not weights.all():
            rows, weights = points[weights > 0], weights[weights > 0]
        if weights is not None:  # a power of two, so that whole numbers add up like repeats
            weights = np.ldexp(weights, -np.frexp(weights.max())[1])
        if len(rows) <= _MAX_MERGED:
            cells = _distinct(rows, weights)
        else:
            cells = Cells(rows, np.ones(len(rows)) if weights is None else weights)
        if most_rows is not None and len(cells) > most_rows:
            cells = _sample(cells, most_rows, 0)
        super().__init__(space, cells, points, exact=most_rows is None)

    def levels(self, n_clusters: int) -> list[Cells]:
        coarse = max(_COARSE, _ROWS_PER_CLUSTER * n_clusters)
        sizes = [coarse, *(size for size in (_MIDDLE, _FINE) if size > 2 * coarse)]
        smaller = [size for size in sizes if 1.5 * size < len(self.cells)]
        return [*(_sample(self.cells, size, 0) for size in smaller), self.cells]

    def start(self, n_clusters: int, seed: int) -> Start:
        """The best of a few breathing starts, each on its own sample, judged on a larger one."""
        key = n_clusters, seed
        if key not in self._starts:
            if len(self._starts) >= 16:
                del self._starts[next(iter(self._starts))]
            levels = self.levels(n_clusters)
            later, metric = levels[1:] or levels, self.space.metric
            # All starts come first, as a metric keeps only the last sample's axes sorted.
            starts = list(_candidates(metric, later[0], len(levels[0]), n_clusters, seed))
            found = [lloyd(metric, later[0], centers, _JUDGING)[0] for centers in starts]
            least = min(each.distortion for each in found)
            centers = next(f for f in found if f.distortion <= least * (1 + 1e-9)).centers
            centers = centers[np.lexsort(centers.T[::-1].astype(np.float32))]
            self._starts[key] = Start(later, centers, metric)
        return self._starts[key]


def _candidates(metric: Metric, cells: Cells, size: int, k: int, seed: int) -> Iterator[np.ndarray]:
    """Breathing starts on samples of ``size`` cells, and for a few cells, random partitions."""
    work = size * cells.points.shape[1] * k
    # On a small table each breathing start is already the best of several.
    count = int(np.clip(min(_START_BUDGET // work, 2 + size * k // 1_000), *_STARTS))
    n_centers = min(k, len(cells))
    for own_seed in progress(range(seed * 16, seed * 16 + count), "Starting"):
        coarse = _sample(cells, size, own_seed) if size < len(cells) else cells
        centers = breathing_start(metric, coarse, k, own_seed, restarts=coarse is cells)
        # A start may be rows themselves, gaps and all; one step makes centres of them.
        labels = metric.assign(coarse.points, centers)[0]
        centers = metric.move_hard(coarse.points, coarse.mass, labels, centers)
        yield np.vstack([centers, centers[:1].repeat(n_centers - len(centers), axis=0)])
    # Among few rows, medians hardly move, so a start from rows stays close to those rows.
    rng = np.random.default_rng(seed)
    for _ in range(_PARTITIONS if k < len(cells) <= _FEW_CELLS else 0):
        labels = rng.integers(k, size=len(cells), dtype=np.intp)
        yield metric.move_hard(cells.points, cells.mass, labels, cells.points[:k])


def _distinct(rows: np.ndarray, weights: np.ndarray | None) -> Cells:
    """The distinct rows, counting two gaps as equal."""
    gap = np.finfo(float).max
    cells = distinct(np.where(np.isnan(rows), gap, rows), weights)
    return Cells(
        np.ascontiguousarray(np.where(cells.points == gap, np.nan, cells.points)), cells.mass
    )


def _sample(cells: Cells, size: int, seed: int) -> Cells:
    rows, counts = sample_by_mass(cells.mass, size, np.random.default_rng(seed))
    return Cells(np.ascontiguousarray(cells.points[rows]), counts / size)
