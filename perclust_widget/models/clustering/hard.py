"""Hard clustering: every row belongs to its nearest centre."""

import numpy as np

from ... import info
from ...data.checks import Seed, suggests_keywords
from ...perception.distortion import Distortion
from ...perception.minkowski import CentroidRule, MetricName
from .base import Centers, Clustering, InitName, Normalize, Resolution
from .lloyd import lloyd
from .problem import Problem, Start
from .result import ClusterResult, mergers
from .smoothing import smoothed

#: On rows and on cells: the gain that ends a fit, once it has spent this many cell–centre pairs.
_EXACT_EFFORT = (1e-6, 6e7)
_CELL_EFFORT = (7e-4, 2e6)


class HardClustering(Clustering):
    """Minimise the expected distortion from each row to its nearest centre.

    This is k-means under ``"sqeuclidean"``, k-medians under ``"manhattan"``, and geometric
    k-medians under ``"euclidean"``. The attributes are those of ``SoftClustering``
    without β: ``rate_`` is the entropy of ``weights_``, ``objective_`` is ``distortion_``, and
    ``beta_`` is infinite.

    Parameters
    ----------
    n_clusters : int, default 8
        The number of clusters.
    distortion : {"euclidean", "sqeuclidean", "manhattan"} or Distortion, default "euclidean"
        The distance from a row to a centre.
    centroid : {"optimal", "mean"}, default "optimal"
        The centre that minimises the distortion, or the mean whatever the distortion.
    normalize : {"minmax", "equal", None}, default "minmax"
        "minmax" scales each column to 0..1. "equal" scales all by one factor, so that the widest
        spans 0..1. None keeps the raw units.
    resolution : "auto", int or None, default "auto"
        For speed, rows are binned on a grid with this many cells along the widest axis. None fits
        the rows themselves.
    init : {"breathing", "annealed"} or table, default "breathing"
        Start from a good hard clustering; from one cluster that splits as it is annealed; or from
        these centres, in the data's units.
    max_iter : int, default 500
        The most iterations on each level of cells.
    tol : float, optional
        Stop once an iteration gains less than this share of the objective. None converges closely
        on small problems, and stops when the change is too small to see on large ones.
    random_state : int, Generator or None, default 0
        The seed for the random choice of starting centres. None draws a fresh one.

    Examples
    --------
    >>> model = HardClustering(2, distortion="sqeuclidean").fit([[0, 0], [0, 2], [9, 9]])
    >>> model.cluster_centers_.round(6).tolist()
    [[0.0, 1.0], [9.0, 9.0]]
    """

    @suggests_keywords
    def __init__(
        self,
        n_clusters: int = 8,
        *,
        distortion: MetricName | Distortion = "euclidean",
        centroid: CentroidRule = "optimal",
        normalize: Normalize = "minmax",
        resolution: Resolution = "auto",
        init: InitName | Centers = "breathing",
        max_iter: int = 500,
        tol: float | None = None,
        random_state: Seed = 0,
    ) -> None:
        self.n_clusters = n_clusters
        self.distortion = distortion
        self.centroid = centroid
        self.normalize = normalize
        self.resolution = resolution
        self.init = init
        self.max_iter = max_iter
        self.tol = tol
        self.random_state = random_state

    def _solve(self, problem: Problem, start: Start) -> ClusterResult:
        metric = problem.space.metric
        cells = start.levels[-1]
        coarse_tol, budget = _EXACT_EFFORT if problem.exact else _CELL_EFFORT
        stop = self._stop(len(cells) * len(start.centers), coarse_tol, budget, final=True)
        centers = start.centers
        if metric.continuous and metric.power == 2 and len(start.levels) > 2:
            centers = smoothed(metric, start.levels[1], cells, centers)
        found, history, converged = lloyd(metric, cells, centers, stop)
        centers = found.centers
        weights = np.bincount(found.labels, cells.mass, len(centers))
        used = np.flatnonzero(weights > 0)
        # A centre that holds nothing joins the nearest, and the lowest number stands for both.
        joins = metric.nearest(centers, centers[used])
        joins[used] = np.arange(len(used))
        order = np.argsort(np.unique(joins, return_index=True)[1])
        return ClusterResult(
            space=problem.space,
            centers=centers[used[order]],
            weights=weights[used[order]],
            merged_into=mergers(np.argsort(order)[joins], self.n_clusters),
            beta=np.inf,
            rate=info.entropy(weights),
            distortion=found.distortion,
            history=np.array(history),
            converged=converged,
            points=problem.points,
        )
