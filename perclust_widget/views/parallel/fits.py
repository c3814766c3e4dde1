"""The clusterings of one set of lines."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, Literal

import numpy as np

from ... import info
from ...models.clustering.base import Clustering
from ...models.clustering.hard import HardClustering
from ...models.clustering.kmedians import KMedians
from ...models.clustering.result import ClusterResult
from ...models.clustering.sampled_problem import SampledProblem
from ...models.clustering.soft import SoftClustering
from ...perception.metric import blocks
from ...perception.mixed_polylines import line_metric
from ...perception.polylines import PolylineSpace
from .rows import ParallelRows
from .statistics import ClusterStatistics, Quantiles, cluster_statistics

LineDistance = Literal["manhattan", "sqeuclidean"]

MAX_CLUSTERS = 100
#: A soft fit holds p(c|x) for all its rows at once, so it takes a sample of at most this many.
MAX_SOFT_ROWS = 8_000


@dataclass(frozen=True)
class FitChoice:
    n_clusters: int
    distortion: LineDistance
    hard: bool
    beta: float | None
    random_state: int
    #: One for each axis, in the table's order; None if all are 1.
    axis_weights: tuple[float, ...] | None = None


def default_n_clusters(n_rows: int) -> int:
    """More rows earn more bands, up to the six that the eye can follow at once."""
    return min(max(round(1.4 * np.log10(n_rows)), 2), 6, n_rows)


class Fit:
    """A result, with what the picture needs of it."""

    def __init__(
        self, rows: ParallelRows, choice: FitChoice, unfitted: Clustering, result: ClusterResult
    ) -> None:
        self.rows = rows
        self.choice = choice
        self.result = result
        self._unfitted = unfitted
        self._statistics: dict[Quantiles, ClusterStatistics] = {}

    def statistics(self, quantiles: Quantiles) -> ClusterStatistics:
        if quantiles not in self._statistics:
            self._statistics[quantiles] = cluster_statistics(self.rows, self.result, quantiles)
        return self._statistics[quantiles]

    def of_table(self, quantiles: Quantiles) -> ClusterResult:
        """The result for the whole table: of a lazy one, the engine counts each hard cluster."""
        result = self.result
        if self.rows.engine is None:
            return result
        if result.hard:
            counts = self.statistics(quantiles).counts[result.numbers]
            result = replace(result, weights=counts / counts.sum(), rate=info.entropy(counts))
        return replace(result, points=None)

    @cached_property
    def manhattan_error(self) -> float:
        """The mean Manhattan distance from a line to the centre of its most probable cluster."""
        if isinstance(self._unfitted, KMedians):
            return self.result.distortion
        points = self.rows.points
        places = np.searchsorted(self.result.numbers, self.result.labels)
        runs = blocks(*points.shape)
        metric = line_metric("manhattan", points, self.rows.columns, self.choice.axis_weights)
        errors = (metric.paired(points[run], self.result.centers[places[run]]) for run in runs)
        return float(sum(map(np.sum, errors))) / len(points)

    def model(self, order: tuple[int, ...], quantiles: Quantiles) -> Clustering:
        """The fitted estimator, for tables whose columns are the axes in this order."""
        result = self.of_table(quantiles)
        assert isinstance(result.space, PolylineSpace)
        result = replace(result, space=replace(result.space, order=order))
        names = [self.rows.columns[axis].name for axis in order]
        return self._unfitted.with_params().adopt(result, names)


class Fits:
    """Fits on demand. The last two are kept, so that the two distances can be compared."""

    def __init__(self, rows: ParallelRows) -> None:
        self.rows = rows
        self._problems: dict[tuple[str, bool, object], SampledProblem] = {}
        self._fits: dict[FitChoice, Fit] = {}

    def of(self, choice: FitChoice) -> Fit:
        fit = self._fits.get(choice) or self._fit(choice)
        others = [item for item in self._fits.items() if item[0] != choice]
        self._fits = dict([*others[-1:], (choice, fit)])
        return fit

    def _fit(self, choice: FitChoice) -> Fit:
        unfitted = _unfitted(choice, self.rows)
        problem = self._problem(choice)
        result = unfitted.solve(problem, fitted_rows=self.rows.shown)
        return Fit(self.rows, choice, unfitted, result)

    def _problem(self, choice: FitChoice) -> SampledProblem:
        weights = choice.axis_weights
        key = choice.distortion, choice.hard, weights
        if key not in self._problems:
            rows = self.rows
            metric = line_metric(choice.distortion, rows.points, rows.columns, weights)
            space = PolylineSpace(rows.columns, rows.scales, metric)
            most_rows = None if choice.hard else MAX_SOFT_ROWS
            # Those of other weights go, or a slider would leave one behind at each stop.
            self._problems = {k: each for k, each in self._problems.items() if k[2] == weights}
            self._problems[key] = SampledProblem(space, rows.points, None, most_rows)
        return self._problems[key]


def _unfitted(choice: FitChoice, rows: ParallelRows) -> Clustering:
    shared: dict[str, Any] = {"random_state": choice.random_state}
    if any(scale.kind != "linear" for scale in rows.scales):
        shared["normalize"] = rows.scales
    if not choice.hard:
        shared |= {"beta": choice.beta, "distortion": choice.distortion}
        return SoftClustering(choice.n_clusters, **shared)
    if choice.distortion == "manhattan":
        if choice.axis_weights is not None:
            names = [column.name for column in rows.columns]
            shared["axis_weights"] = dict(zip(names, choice.axis_weights, strict=True))
        return KMedians(choice.n_clusters, missing="partial", **shared)
    return HardClustering(choice.n_clusters, distortion=choice.distortion, **shared)
