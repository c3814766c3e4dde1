"""The clusterings of one set of lines."""

import copy
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from ... import info
from ...models.clustering.base import Clustering
from ...models.clustering.hard import HardClustering
from ...models.clustering.kmedians import KMedians
from ...models.clustering.sampled_problem import SampledProblem
from ...models.clustering.soft import SoftClustering
from ...perception.metric import blocks
from ...perception.polylines import PolylineSpace, polyline_metric
from .rows import ClusterStatistics, Lines

MAX_CLUSTERS = 100
#: A soft fit holds p(c|x) for all its rows at once, so it takes a sample of at most this many.
MAX_SOFT_ROWS = 8_000


@dataclass(frozen=True)
class FitChoice:
    n_clusters: int
    distortion: str
    hard: bool
    beta: float | None
    random_state: int


def default_n_clusters(n_rows: int) -> int:
    """More rows earn more bands, up to the six that the eye can follow at once."""
    return min(max(round(1.4 * np.log10(n_rows)), 2), 6, n_rows)


class Fit:
    """A fitted model, with what the picture needs of it."""

    def __init__(self, lines: Lines, model: Clustering) -> None:
        self.lines, self.model = lines, model
        self._statistics: dict[tuple[float, float], ClusterStatistics] = {}

    def statistics(self, quantiles: tuple[float, float]) -> ClusterStatistics:
        if quantiles not in self._statistics:
            statistics = self._statistics[quantiles] = self.lines.statistics(self.model, quantiles)
            if self.lines.table.lazy and np.isinf(self.model.beta_):
                self.model.weights_ = statistics.counts / statistics.counts.sum()
                self.model.rate_ = info.entropy(self.model.weights_)
        return self._statistics[quantiles]

    @cached_property
    def labels(self) -> np.ndarray:
        return self.lines.labels(self.model)

    @cached_property
    def manhattan_error(self) -> float:
        """The mean Manhattan distance from a line to the centre of its most probable cluster."""
        if isinstance(self.model, KMedians):
            return self.model.distortion_
        points, places = self.lines.points, np.searchsorted(self.model._numbers, self.labels)
        runs = blocks(*points.shape)
        gaps = (np.abs(points[rows] - self.model._centers[places[rows]]) for rows in runs)
        return float(sum(map(np.nansum, gaps))) / len(points)

    def model_in(self, order: tuple[int, ...]) -> Clustering:
        """The same fit, for tables whose columns are the axes in this order."""
        if order == tuple(sorted(order)):
            return self.model
        model: Any = copy.copy(self.model)
        model._space = replace(model._space, order=order)
        model.cluster_centers_ = model.cluster_centers_[:, list(order)]
        model._note_columns([self.lines.columns[axis].name for axis in order])
        return model


class Fits:
    """Fits on demand. The last two are kept, so that the two distances can be compared."""

    def __init__(self, lines: Lines) -> None:
        self.lines = lines
        self._problems: dict[tuple[str, bool], SampledProblem] = {}
        self._fits: dict[FitChoice, Fit] = {}

    def of(self, choice: FitChoice) -> Fit:
        fit = self._fits.get(choice) or self._fit(choice)
        others = [item for item in self._fits.items() if item[0] != choice]
        self._fits = dict([*others[-1:], (choice, fit)])
        return fit

    def _fit(self, choice: FitChoice) -> Fit:
        lines, model = self.lines, _unfitted(choice, self.lines)
        model._fit_problem(self._problem(choice.distortion, choice.hard), lines.shown)
        model._note_columns([column.name for column in lines.columns])
        if lines.table.lazy:
            model._points = None
        return Fit(lines, model)

    def _problem(self, distortion: str, hard: bool) -> SampledProblem:
        if (distortion, hard) not in self._problems:
            lines = self.lines
            metric = polyline_metric(distortion, lines.points)
            space = PolylineSpace(lines.columns, lines.scales, metric)
            most_rows = None if hard else MAX_SOFT_ROWS
            self._problems[distortion, hard] = SampledProblem(space, lines.points, None, most_rows)
        return self._problems[distortion, hard]


def _unfitted(choice: FitChoice, lines: Lines) -> Clustering:
    shared: dict[str, Any] = {"random_state": choice.random_state}
    if any(scale.kind != "linear" for scale in lines.scales):
        shared["normalize"] = lines.scales
    if not choice.hard:
        shared |= {"beta": choice.beta, "distortion": choice.distortion}
        return SoftClustering(choice.n_clusters, **shared)
    if choice.distortion == "manhattan":
        return KMedians(choice.n_clusters, missing="partial", **shared)
    return HardClustering(choice.n_clusters, distortion=choice.distortion, **shared)
