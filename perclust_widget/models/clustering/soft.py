"""Soft clustering by rate and distortion."""

import math
from typing import Any

import numpy as np

from ...data.checks import check_positive, suggests_keywords
from ...perception.cells import Cells
from ...perception.metric import Metric
from .alternation import Mixture, information, memberships, pairs_in_a_pass
from .base import Clustering
from .merging import settle
from .problem import Problem, Start

#: float32 resolves a blur 1/β of between these shares of the data's extent, and no other.
_SINGLE_PRECISION_BLUR = (2e-5, 0.5)
#: The default β over the fit's, below which a fit counts as sharp and above which as blurred.
_SHARP, _BLURRED = 1.5, 2.0
#: On cells, each level gets this many rounds of mergers: later ones change little that shows.
_ROUNDS = 2


class SoftClustering(Clustering):
    """Minimise I(X; C) + β × expected distortion, so that p(c|x) ∝ p(c)·exp(−β·d(x, c)).

    Parameters
    ----------
    n_clusters : int
        The number of clusters. At low β some merge, and keep their numbers with weight 0.
    beta : float or None
        The price of distortion: low is soft, high is hard. None picks a β at which memberships
        are visibly soft and the clusters stay apart.
    distortion : "euclidean", "sqeuclidean", "manhattan" or Distortion
    centroid : "optimal" or "mean"
        The centre that minimises the distortion, or the mean whatever the distortion.
    normalize : "minmax", "equal" or None
        Each column onto 0..1; one factor for all, the widest onto 0..1; or the raw units.
    resolution : "auto", int or None
        Cells along the widest axis. None fits on the rows themselves.
    init : "breathing", "annealed" or table
        Start from a good hard clustering; from one cluster that splits as β rises; or from
        these centres, in the data's units.
    max_iter : int
        The most iterations on each level of cells.
    tol : float or None
        Stop once an iteration gains less than this share of the objective. None converges
        closely on small problems, and to what the eye can tell on large ones.
    random_state : int

    Attributes
    ----------
    cluster_centers_ : centres in the data's own units.
    weights_ : p(c).
    labels_ : each row's most probable cluster.
    merged_into_ : for each number, the cluster that now holds its mass; itself, unless merged.
    beta_ : the β used.
    rate_ : I(X; C) in bits.
    distortion_ : the expected distortion, after scaling.
    objective_ : ``rate_ * ln 2 + beta_ * distortion_``.
    history_ : the objective at each iteration on the finest level.
    n_iter_ : the length of ``history_``.
    converged_ : False if ``max_iter`` ended the fit.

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
        distortion: Any = "euclidean",
        centroid: str = "optimal",
        normalize: Any = "minmax",
        resolution: int | str | None = "auto",
        init: Any = "breathing",
        max_iter: int = 500,
        tol: float | None = None,
        random_state: Any = 0,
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

    def _solve(self, problem: Problem, start: Start) -> None:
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
            pairs = pairs_in_a_pass(cells, mixture, beta)
            if problem.exact and final:
                stop = self._stop(pairs, 1e-5, 3e7, final)
            else:
                # A last level that no middle one has prepared has that work to do too.
                last_tol = 4e-4 if len(start.levels) > 2 else 1.5e-4
                earlier_tol = 2e-4 if cells is start.levels[0] else 6e-4
                stop = self._stop(pairs, last_tol if final else earlier_tol, 2e5, final)
            rounds = None if final and (problem.exact or self.tol) else _ROUNDS
            settled = settle(metric, cells, mixture, beta, stop, lightest, rounds)
            mixture = settled.last.mixture if final else settled.last.successor
            place = settled.place[place]

        self._record(mixture.centers, mixture.weights, place, settled.history)
        self._mixture = mixture
        self.beta_ = beta
        self.converged_ = settled.converged
        self.distortion_ = settled.last.distortion
        nats = information(metric, cells, settled.last, beta)
        self.rate_ = nats / math.log(2)
        self.objective_ = nats + beta * self.distortion_

    def _memberships(self, points: np.ndarray, among: Any = slice(None)) -> np.ndarray:
        mixture = Mixture(self._mixture.centers[among], self._mixture.weights[among])
        return memberships(self._space.metric, points, mixture, self.beta_)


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
    return 1e-6 < extent < 1e6 and finest * extent < blur < widest * extent
