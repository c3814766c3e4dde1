"""Annealing as a lesson: the fits that one cluster passes through as β rises."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ...data.checks import check_betas, suggests_keywords
from ...data.progress import progress
from ...data.table import TableLike
from ...perception.distortion import Distortion
from ...perception.minkowski import CentroidRule, MetricName
from ...threads import one_blas_thread
from .annealing import Annealing
from .base import Normalize, Resolution
from .problem import FEW_ROWS, Start
from .soft import SoftClustering


@dataclass(frozen=True, eq=False)
class Curve:
    """Soft fits at increasing β. ``curve[i]`` is the fitted ``SoftClustering`` at ``betas[i]``.

    Attributes
    ----------
    betas, rates, distortions, objectives : ndarray
        One value per fit; rates are in bits.
    n_clusters : ndarray
        How many distinct clusters each fit has.
    critical_betas : ndarray
        Under squared distance, the β of each split, in order; otherwise empty.
    """

    _models: tuple[SoftClustering, ...]
    critical_betas: np.ndarray

    def __len__(self) -> int:
        return len(self._models)

    def __getitem__(self, position: int) -> SoftClustering:
        return self._models[position]

    def __iter__(self) -> Iterator[SoftClustering]:
        return iter(self._models)

    def __repr__(self) -> str:
        return f"<Curve of {len(self)} fits, β from {self.betas[0]:g} to {self.betas[-1]:g}>"

    @property
    def betas(self) -> np.ndarray:
        return np.array([model.beta_ for model in self])

    @property
    def rates(self) -> np.ndarray:
        return np.array([model.rate_ for model in self])

    @property
    def distortions(self) -> np.ndarray:
        return np.array([model.distortion_ for model in self])

    @property
    def objectives(self) -> np.ndarray:
        return np.array([model.objective_ for model in self])

    @property
    def n_clusters(self) -> np.ndarray:
        return np.array([np.count_nonzero(model.weights_) for model in self])

    def to_frame(self) -> Any:
        """A pandas data frame with one row per β."""
        import pandas as pd

        columns = self.betas, self.rates, self.distortions, self.objectives, self.n_clusters
        names = "beta", "rate", "distortion", "objective", "n_clusters"
        return pd.DataFrame(dict(zip(names, columns, strict=True)))


@suggests_keywords
@one_blas_thread
def anneal(
    X: TableLike,
    betas: Iterable[float],
    *,
    n_clusters: int = 16,
    distortion: MetricName | Distortion = "euclidean",
    centroid: CentroidRule = "optimal",
    normalize: Normalize = "minmax",
    resolution: Resolution = "auto",
    sample_weight: ArrayLike | None = None,
) -> Curve:
    """Start from one cluster and raise β, splitting each cluster when that lowers the cost.

    Parameters
    ----------
    X : table or 2-D array
        The rows to cluster.
    betas : list of float
        Increasing values of β at which to keep a fit. Smaller steps are taken between them.
    n_clusters : int, default 16
        The most clusters to split into.
    distortion : {"euclidean", "sqeuclidean", "manhattan"} or Distortion, default "euclidean"
        The distance from a row to a centre.
    centroid : {"optimal", "mean"}, default "optimal"
        The centre that minimises the distortion, or the mean whatever the distortion.
    normalize : {"minmax", "equal", None}, default "minmax"
        "minmax" scales each column to 0..1. "equal" scales all by one factor, so that the widest
        spans 0..1. None keeps the raw units.
    resolution : int, "auto" or None, default "auto"
        For speed, rows are binned on a grid with this many cells along the widest axis. None fits
        the rows themselves.
    sample_weight : array, optional
        A weight for each row; a weight of 3 is the same as three copies.

    Returns
    -------
    Curve
        The fits, with their rates and distortions.

    Examples
    --------
    >>> curve = anneal([[-1], [1]], [0.1, 2], distortion="sqeuclidean", normalize=None)
    >>> curve.n_clusters.tolist(), curve.critical_betas.round(6).tolist()
    ([1, 2], [0.5])
    """
    betas = check_betas("betas", betas)
    template = SoftClustering(
        n_clusters,
        distortion=distortion,
        centroid=centroid,
        normalize=normalize,
        resolution=resolution,
        init="annealed",
    )
    problem, names = template.prepare(X, sample_weight)
    levels, metric = problem.levels(n_clusters), problem.space.metric
    levels = levels[max(sum(len(cells) <= FEW_ROWS for cells in levels) - 1, 0) :]
    annealing = Annealing(metric, levels[0], n_clusters)
    models = []
    for beta in progress(betas, "Fitting"):
        mixture = annealing.raise_to(beta)
        start = Start(levels, mixture.centers, metric, mixture.weights)
        model = template.with_params(beta=beta)
        models.append(model.adopt(model.solve(problem, start), names))
    return Curve(tuple(models), np.array(annealing.critical_betas))
