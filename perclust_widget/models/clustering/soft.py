"""Soft clustering by rate and distortion."""

import math

import numpy as np

from ...data.checks import Seed, check_positive, suggests_keywords
from ...perception.cells import Cells
from ...perception.distortion import Distortion
from ...perception.metric import Metric
from ...perception.minkowski import CentroidRule, MetricName
from .alternation import Mixture, information, pairs_in_a_pass
from .base import Centers, Clustering, InitName, Normalize, Resolution
from .merging import settle
from .problem import Problem, Start
from .result import ClusterResult, mergers

#: float32 resolves a blur 1/β of between these shares of the data's extent, and no other.
_SINGLE_PRECISION_BLUR = (2e-5, 0.5)
#: Nor does it hold data whose extent is outside this range.
_SINGLE_PRECISION_EXTENT = (1e-6, 1e6)
#: The default β over the fit's, below which a fit counts as sharp and above which as blurred.
_SHARP = 1.5
_BLURRED = 2.0
#: On cells, each level gets this many rounds of mergers: later ones change little that shows.
_ROUNDS = 2

# A level ends once an iteration gains less than its share of the objective.
#: The coarsest level is cheap, and settles where the clusters lie.
_FIRST_TOL = 2e-4
#: A middle level only brings the centres near.
_MIDDLE_TOL = 6e-4
#: On the finest cells, this is about what the eye can tell.
_LAST_TOL = 4e-4
#: With no middle level before it, the last one has that work to do too.
_UNPREPARED_LAST_TOL = 1.5e-4
#: On the rows themselves, results are compared digit by digit.
_EXACT_TOL = 1e-5
#: Before those apply, a level iterates closely for this many cell–centre pairs.
_CELL_BUDGET = 2e5
_EXACT_BUDGET = 3e7


class SoftClustering(Clustering):
    """Clusters in which a row can belong partly to several.

    It minimises the information kept, I(X; C), plus β × the mean distortion. The probability that
    row x belongs to cluster c is then p(c|x) ∝ p(c)·exp(−β·d(x, c)).

    Parameters
    ----------
    n_clusters : int, default 8
        The number of clusters. At low β some merge, and keep their numbers with weight 0.
    beta : float, optional
        The level of detail, β. Low gives a few clusters that overlap; high gives more clusters with
        sharp borders. None picks a β at which they overlap a little but stay apart.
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
        Start from a good hard clustering; from one cluster that splits as β rises; or from these
        centres, in the data's units.
    max_iter : int, default 500
        The most iterations on each level of cells.
    tol : float, optional
        Stop once an iteration gains less than this share of the objective. None converges closely
        on small problems, and stops when the change is too small to see on large ones.
    random_state : int, Generator or None, default 0
        The seed for the random choice of starting centres. None draws a fresh one.

    Attributes
    ----------
    cluster_centers_ : ndarray
        Centres in the data's own units.
    weights_ : ndarray
        The share of rows in each cluster, p(c).
    labels_ : ndarray
        Each row's most probable cluster.
    merged_into_ : ndarray
        For each cluster, the cluster that it merged into, or its own number if it did not.
    beta_ : float
        The β used.
    rate_ : float
        I(X; C) in bits.
    distortion_ : float
        The expected distortion, after scaling.
    objective_ : float
        ``rate_ * ln 2 + beta_ * distortion_``.
    history_ : ndarray
        The objective at each iteration on the finest level.
    n_iter_ : int
        The length of ``history_``.
    converged_ : bool
        False if ``max_iter`` ended the fit.

    Examples
    --------
    >>> model = SoftClustering(2, beta=50).fit([[0, 0], [0, 1], [9, 9], [9, 10]])
    >>> model.labels_.tolist(), round(model.rate_, 2)
    ([0, 0, 1, 1], 1.0)
    """

    @suggests_keywords
    def __init__(
        self,
        n_clusters: int = 8,
        *,
        beta: float | None = None,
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
        self.beta = beta
        self.distortion = distortion
        self.centroid = centroid
        self.normalize = normalize
        self.resolution = resolution
        self.init = init
        self.max_iter = max_iter
        self.tol = tol
        self.random_state = random_state

    def _check_options(self) -> None:
        super()._check_options()
        if self.beta is not None:
            check_positive("beta", self.beta)

    def _annealing_target(self, direct: Start) -> float:
        return direct.default_beta if self.beta is None else float(self.beta)

    def _solve(self, problem: Problem, start: Start) -> ClusterResult:
        metric = problem.space.metric
        beta = start.default_beta if self.beta is None else float(self.beta)
        mixture = Mixture(start.centers, start.weights / start.weights.sum())
        place = np.arange(len(start.centers))
        single = not problem.exact and self.tol is None and _suits_float32(metric, start, beta)
        lightest = float(start.levels[-1].mass.min())
        levels = _useful_levels(start, beta, problem.exact)
        for cells in levels:
            final = cells is levels[-1]
            if single:
                cells = Cells(cells.points.astype(np.float32), cells.mass, cells.pruning)
            coarse_tol, budget = _effort(start, cells, final, problem.exact)
            stop = self._stop(pairs_in_a_pass(cells, mixture, beta), coarse_tol, budget, final)
            rounds = None if final and (problem.exact or self.tol) else _ROUNDS
            settled = settle(metric, cells, mixture, beta, stop, lightest, rounds)
            mixture = settled.last.mixture if final else settled.last.successor
            place = settled.place[place]
        return ClusterResult(
            space=problem.space,
            centers=mixture.centers,
            weights=mixture.weights,
            merged_into=mergers(place, self.n_clusters),
            beta=beta,
            rate=information(metric, cells, settled.last, beta) / math.log(2),
            distortion=settled.last.distortion,
            history=np.array(settled.history),
            converged=settled.converged,
            points=problem.points,
        )


def _effort(start: Start, cells: Cells, final: bool, exact: bool) -> tuple[float, float]:
    """The gain that ends a level, and the cell–centre pairs that it may spend before that."""
    if final and exact:
        return _EXACT_TOL, _EXACT_BUDGET
    if final:
        return _LAST_TOL if len(start.levels) > 2 else _UNPREPARED_LAST_TOL, _CELL_BUDGET
    return _FIRST_TOL if cells is start.levels[0] else _MIDDLE_TOL, _CELL_BUDGET


def _useful_levels(start: Start, beta: float, exact: bool) -> list[Cells]:
    """A sharp fit stays near its start, and a blurred one cannot tell the finest cells apart."""
    levels, softness = start.levels, start.default_beta / beta
    if len(levels) > 1 and softness < _SHARP and start.given_weights is None:
        return levels[1:]
    flat = start.centers.shape[1] <= 2  # with more axes, pooled cells are too wide for that
    blurred = flat and softness > _BLURRED ** (start.metric.power or 2)
    return levels[:-1] if len(levels) > 2 and blurred and not exact else levels


def _suits_float32(metric: Metric, start: Start, beta: float) -> bool:
    if not metric.single_precision:
        return False
    extent = float(np.abs(start.levels[0].points).max())
    blur = beta ** (-1 / (metric.power or 1))
    finest, widest = _SINGLE_PRECISION_BLUR
    smallest, largest = _SINGLE_PRECISION_EXTENT
    return smallest < extent < largest and finest * extent < blur < widest * extent
