"""Hard clustering: every row belongs to its nearest centre."""

from typing import Any

import numpy as np

from ... import info
from ...data.checks import suggests_keywords
from .base import Clustering
from .lloyd import lloyd
from .problem import Problem, Start


class HardClustering(Clustering):
    """Minimise the expected distortion from each row to its nearest centre.

    This is k-means under ``"sqeuclidean"``, k-medians under ``"manhattan"``, and geometric
    k-medians under ``"euclidean"``. The options and attributes are those of ``SoftClustering``
    without β: ``rate_`` is the entropy of ``weights_``, ``objective_`` is ``distortion_``, and
    ``beta_`` is infinite.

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
        self.distortion = distortion
        self.centroid = centroid
        self.normalize = normalize
        self.resolution = resolution
        self.init = init
        self.max_iter = max_iter
        self.tol = tol
        self.random_state = random_state

    def _solve(self, problem: Problem, start: Start) -> None:
        metric, cells = problem.space.metric, start.levels[-1]
        coarse_tol, budget = (1e-6, 6e7) if problem.exact else (7e-4, 2e6)
        stop = self._stop(len(cells) * len(start.centers), coarse_tol, budget, final=True)
        found, history, self.converged_ = lloyd(metric, cells, start.centers, stop)
        centers = found.centers

        weights = np.bincount(found.labels, cells.mass, len(centers))
        used = np.flatnonzero(weights > 0)
        # A centre that holds nothing joins the nearest, and the lowest number stands for both.
        joins = metric.nearest(centers, centers[used])
        joins[used] = np.arange(len(used))
        order = np.argsort(np.unique(joins, return_index=True)[1])
        self._record(centers[used[order]], weights[used[order]], np.argsort(order)[joins], history)
        self.beta_ = np.inf
        self.rate_ = info.entropy(weights)
        self.distortion_ = self.objective_ = found.distortion

    def _memberships(self, points: np.ndarray, among: Any = slice(None)) -> np.ndarray:
        centers = self._centers[among]
        labels = self._space.metric.nearest(points, centers)
        return (labels == np.arange(len(centers))[:, None]).astype(points.dtype)
