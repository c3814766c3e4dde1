"""k-medians: the clustering that suits parallel coordinates."""

from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike

from ...data.checks import Seed, check_choice, suggests_keywords
from ...data.inputs import as_table
from ...data.matrix import check_weights, finite_columns
from ...data.table import TableLike
from ...internal import internal
from ...perception.axis_weights import AxisWeights, weights_in_order
from ...perception.mixed_polylines import line_metric
from ...perception.polylines import PolylineSpace, gapped_columns, present_range
from ...perception.space import AxisSpace
from .alternation import Stop
from .base import Centers, Normalize, Resolution
from .hard import HardClustering
from .problem import Problem
from .sampled_problem import SampledProblem


class KMedians(HardClustering):
    """Minimise the mean Manhattan distance from each row to its nearest centre.

    On min–max axes that distance is the sum of the gaps between two lines of a
    parallel-coordinates plot. Each centre is its cluster's weighted median on every axis.

    Unordered categories are 1 apart if they differ, and their centre is the mode. On a grid, and
    in a lazy table, they count as ordered.

    Parameters
    ----------
    n_clusters : int, default 8
        The number of clusters.
    missing : {"error", "partial"}, default "error"
        Refuse NaN, or measure each row on the axes that it has.
    axis_weights : dict or list of floats, optional
        How much each column counts in the distance, by name or in order. The default is 1.
    normalize : {"minmax", "equal", None}, default "minmax"
        "minmax" scales each column to 0..1. "equal" scales all by one factor, so that the widest
        spans 0..1. None keeps the raw units.
    resolution : "auto", int or None, default "auto"
        "auto" starts on samples and finishes on all rows. None does too, and goes on until no row
        changes cluster, however many there are. A number fits on a grid of that many cells along
        the widest axis.
    init : "breathing" or table, default "breathing"
        The starting centres, if given, in the data's units.
    max_iter : int, default 500
        The most iterations on each sample, and on all rows.
    tol : float, optional
        Stop once an iteration gains less than this share of the distortion. None converges fully on
        tens of thousands of rows, and to one part in 10,000 on more.
    random_state : int, Generator or None, default 0
        The seed for the random choice of starting centres. None draws a fresh one.

    Attributes
    ----------
    cluster_centers_ : ndarray
        Medians in the data's own units.
    weights_ : ndarray
        The share of rows in each cluster, p(c).
    labels_ : ndarray
        Each row's nearest centre.
    distortion_ : float
        The mean Manhattan distance to the nearest centre, after scaling.
    rate_ : float
        The entropy of ``weights_`` in bits.
    merged_into_ : ndarray
        For each cluster, the cluster that it merged into, or its own number if it did not.
    objective_ : float
        The same as ``distortion_``.
    history_ : ndarray
        The distortion at each iteration on all rows.
    n_iter_ : int
        The length of ``history_``.
    converged_ : bool
        False if ``max_iter`` ended the fit.

    Examples
    --------
    >>> model = KMedians(2).fit([[0, 0], [1, 4], [2, 1], [90, 50]])
    >>> model.cluster_centers_.round(6).tolist()
    [[1.0, 1.0], [90.0, 50.0]]
    """

    distortion = "manhattan"
    centroid = "optimal"
    axis_weights: AxisWeights = None

    @suggests_keywords
    def __init__(
        self,
        n_clusters: int = 8,
        *,
        missing: Literal["error", "partial"] = "error",
        axis_weights: AxisWeights = None,
        normalize: Normalize = "minmax",
        resolution: Resolution = "auto",
        init: Literal["breathing"] | Centers = "breathing",
        max_iter: int = 500,
        tol: float | None = None,
        random_state: Seed = 0,
    ) -> None:
        self.n_clusters = n_clusters
        self.missing = missing
        self.axis_weights = axis_weights
        self.normalize = normalize
        self.resolution = resolution
        self.init = init
        self.max_iter = max_iter
        self.tol = tol
        self.random_state = random_state

    @internal
    def prepare(
        self, X: TableLike, sample_weight: ArrayLike | None = None
    ) -> tuple[Problem, list[Any]]:
        self._check_options()
        table = as_table(X).require_rows()
        resolution = self._checked_resolution()
        if table.lazy and self.missing == "partial":
            raise ValueError(
                "missing='partial' needs the rows in memory; sample the lazy table in its engine "
                "first, or use Parallel, which does so."
            )
        axis_weights = None
        if self.axis_weights is not None:
            axis_weights = weights_in_order(self.axis_weights, table.names)
        if table.lazy or isinstance(resolution, int):
            if axis_weights is not None:
                raise ValueError(
                    "axis_weights needs the rows in memory, and resolution 'auto' or None. For a "
                    "lazy table use Parallel, which samples it."
                )
            return super().prepare(table, sample_weight)
        weights = check_weights("sample_weight", sample_weight, table.n_rows, table.index)
        partial = self.missing == "partial" and bool(table.names)
        columns = gapped_columns(table) if partial else finite_columns(table)
        axes = self._axis_space(columns, [present_range(column, weights) for column in columns])
        kind = PolylineSpace if partial else AxisSpace
        points = kind(axes.columns, axes.scales, axes.metric).encode(table)
        counted = points if weights is None or weights.all() else points[weights > 0]
        metric = line_metric("manhattan", counted, columns, axis_weights)
        space = kind(axes.columns, axes.scales, metric)
        return SampledProblem(space, points, weights), table.names

    def _input_tags(self) -> dict[str, bool]:
        return {"allow_nan": self.missing == "partial"}

    def _check_options(self) -> None:
        super()._check_options()
        check_choice("missing", self.missing, ("error", "partial"))
        if isinstance(self.init, str):
            check_choice("init", self.init, ("breathing",))
        if self.missing == "partial" and isinstance(self._checked_resolution(), int):
            raise ValueError(
                "resolution must be 'auto' or None with missing='partial', since a row with gaps "
                f"has no cell; found {self.resolution!r}."
            )

    def _given_centers(self, space: Any) -> np.ndarray:
        centers = super()._given_centers(space)
        if np.isnan(centers).any():
            raise ValueError("init must give every centre a value on every axis; found NaN.")
        return centers

    def _stop(self, pairs: int, coarse_tol: float, budget: float, final: bool) -> Stop:
        if final and self.tol is not None:
            return Stop(self.max_iter, self.tol)
        if final and self.resolution is None:
            return Stop(self.max_iter, 0.0)
        if final:
            return Stop(self.max_iter, 0.0, int(2e7 / pairs) if pairs < 1e6 else 0, 1e-4)
        return Stop(self.max_iter, 1e-5)
