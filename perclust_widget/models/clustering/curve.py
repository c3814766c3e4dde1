"""Annealing as a lesson: the fits that one cluster passes through as β rises."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np

from ...data.checks import check_betas, suggests_keywords
from ...data.progress import progress
from .annealing import Annealing
from .problem import FEW_ROWS, Start
from .soft import SoftClustering


@dataclass(frozen=True, eq=False)
class Curve:
    """Soft fits at increasing β. ``curve[i]`` is the fitted ``SoftClustering`` at ``betas[i]``.

    Attributes
    ----------
    betas, rates, distortions, objectives : one value a fit; rates are in bits.
    n_clusters : how many clusters each fit has apart.
    critical_betas : under squared distance, the β of each split, in order; otherwise empty.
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
        """A pandas data frame with one row a β."""
        import pandas as pd

        columns = self.betas, self.rates, self.distortions, self.objectives, self.n_clusters
        names = "beta", "rate", "distortion", "objective", "n_clusters"
        return pd.DataFrame(dict(zip(names, columns, strict=True)))


@suggests_keywords
def anneal(
    X: Any,
    betas: Any,
    *,
    n_clusters: int = 16,
    distortion: Any = "euclidean",
    centroid: str = "optimal",
    normalize: str | None = "minmax",
    resolution: int | str | None = "auto",
    sample_weight: Any = None,
) -> Curve:
    """Start from one cluster and raise β, splitting each cluster when that starts to pay.

    Parameters
    ----------
    X : a table or a 2-D array.
    betas : increasing values of β at which to keep a fit. Smaller steps are taken between them.
    n_clusters : the most clusters to split into.
    distortion, centroid, normalize, resolution, sample_weight : as in ``SoftClustering``.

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
