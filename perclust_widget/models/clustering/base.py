"""What soft and hard clustering share: from a table to a problem, and from centres to answers."""

from abc import ABC, abstractmethod
from collections.abc import Iterator
from typing import Any, TypeVar

import numpy as np

from ...data.checks import check_choice, check_integer, check_number, check_seed
from ...data.matrix import check_weights, finite_columns
from ...data.table import Table, as_table
from ...perception.metric import blocks
from ...perception.minkowski import METRIC_NAMES, named_metric
from ...perception.pruning import Pruning, penalties_of
from ...perception.scales import Scale
from ...perception.space import AxisSpace, Space, SpaceMaker, normalized_scales, value_range
from ..estimator import Estimator
from .alternation import Stop
from .annealing import Annealing
from .labeling import best_clusters
from .problem import MAX_CLUSTERS, Problem, Start

AnyClustering = TypeVar("AnyClustering", bound="Clustering")

_FINE_TOL = 1e-10
#: A membership this many nats below the largest rounds to nothing in 8 bits.
_UNSEEN = 7.0


class Clustering(Estimator, ABC):
    """A clustering into ``n_clusters`` numbered clusters, some of which may have merged."""

    _estimator_type = "clusterer"

    n_clusters: int
    distortion: Any
    centroid: str
    normalize: Any
    resolution: int | str | None
    init: Any
    max_iter: int
    tol: float | None
    random_state: Any

    beta_: float
    rate_: float
    distortion_: float
    _labels: np.ndarray | None

    def fit(self: AnyClustering, X: Any, y: Any = None, sample_weight: Any = None) -> AnyClustering:
        """Cluster the rows of ``X``.

        Parameters
        ----------
        X : a table or a 2-D array of finite numbers, dates or categories.
        y : ignored.
        sample_weight : a weight for each row; a weight of 3 is the same as three copies.
            With a lazy table, the name of the column that holds them.
        """
        problem, names = self._problem_for(X, sample_weight)
        self._fit_problem(problem)
        self._note_columns(names)
        return self

    def fit_predict(self, X: Any, y: Any = None, sample_weight: Any = None) -> np.ndarray:
        """Fit, and return ``labels_``."""
        return self.fit(X, sample_weight=sample_weight).labels_

    def predict(self, X: Any) -> np.ndarray:
        """The most probable cluster of each row."""
        return self._label(self._encode(X))

    def predict_proba(self, X: Any) -> np.ndarray:
        """p(c|x), rows by ``n_clusters``. The column of a merged cluster is zero."""
        points = self._encode(X)
        result = np.zeros((len(points), len(self.weights_)))
        for rows in blocks(len(points), len(self._numbers)):
            result[rows, self._numbers] = self._memberships(points[rows]).T
        return result

    @property
    def labels_(self) -> np.ndarray:
        """The most probable cluster of each fitted row, computed on first use."""
        self._require_fit()
        if self._labels is None:
            if self._points is None:
                raise ValueError(
                    "labels_ would fetch every row of a lazy table. "
                    "Call predict on the rows that you need, once they are in memory."
                )
            self._labels = self._label(self._points)
            if self._fitted_rows is not None:
                self._labels, fitted = np.full(len(self._fitted_rows), -1), self._labels
                self._labels[self._fitted_rows] = fitted
        return self._labels

    @abstractmethod
    def _solve(self, problem: Problem, start: Start) -> None:
        """Fit from the start, and record the result through ``_record``."""

    @abstractmethod
    def _memberships(self, points: np.ndarray, among: Any = slice(None)) -> np.ndarray:
        """p(c|x) of a block of points, for the remaining clusters (or some of them) by points."""

    def _problem_for(self, X: Any, sample_weight: Any) -> tuple[Problem, list[Any]]:
        """The rows of ``X`` ready to be fitted, and the names of its columns."""
        self._check_options()
        resolution = self._checked_resolution()
        table = as_table(X).require_rows()
        if table.lazy:
            return self._lazy_problem(table, sample_weight, resolution)
        weights = check_weights("sample_weight", sample_weight, table.n_rows)
        space = self._space_for(table, weights)
        return Problem.from_rows(space, space.encode(table), weights, resolution), table.names

    def _lazy_problem(self, table: Any, weight: Any, resolution: Any) -> tuple[Problem, list[Any]]:
        from .lazy_problem import lazy_problem

        if isinstance(self.distortion, SpaceMaker):
            raise ValueError(
                "A Distortion of channels needs its rows in memory; sample the lazy table in its "
                "engine first, or use a named distance."
            )
        problem = lazy_problem(table, weight, resolution, self._axis_space)
        return problem, [name for name in table.names if name != weight]

    def _start(self, problem: Problem) -> Start:
        metric = problem.space.metric
        if not isinstance(self.init, str):
            centers = self._given_centers(problem.space)
            return Start(problem.levels(self.n_clusters)[-1:], centers, metric)
        start = problem.start(self.n_clusters, check_seed(self.random_state))
        if self.init == "breathing":
            return start
        beta = self._annealing_target(start)
        mixture = Annealing(metric, start.levels[0], self.n_clusters).raise_to(beta)
        return Start(start.levels, mixture.centers, metric, mixture.weights, beta)

    def _annealing_target(self, direct: Start) -> float:
        """The β to anneal to: for a hard fit, one at which every cluster has had time to form."""
        return 1_000 * direct.default_beta

    def _fit_problem(
        self: AnyClustering,
        problem: Problem,
        fitted_rows: np.ndarray | None = None,
        start: Start | None = None,
    ) -> AnyClustering:
        """Fit a prepared problem. Rows outside the mask ``fitted_rows`` get the label −1."""
        self._check_options()
        start = start or self._start(problem)
        self._space, self._points, self._fitted_rows = problem.space, problem.points, fitted_rows
        self._labels = None
        self._solve(problem, start)
        return self

    def _record(
        self, centers: np.ndarray, weights: np.ndarray, place: np.ndarray, history: list[float]
    ) -> None:
        """Number the remaining centres; ``place`` says which one each starting centre became."""
        place = np.r_[place, np.zeros(self.n_clusters - len(place), int)]
        self._centers = centers
        self._numbers = np.unique(place, return_index=True)[1]
        self.merged_into_ = self._numbers[place]
        self.cluster_centers_ = self._space.decode(centers[place])
        self.weights_ = np.zeros(self.n_clusters)
        self.weights_[self._numbers] = weights
        self.history_ = np.array(history)
        self.n_iter_ = len(history)

    def _note_columns(self, names: list[Any]) -> None:
        self.n_features_in_ = len(names)
        vars(self).pop("feature_names_in_", None)
        if all(isinstance(name, str) for name in names):
            self.feature_names_in_ = np.array(names, dtype=object)

    def _stop(self, pairs: int, coarse_tol: float, budget: float, final: bool) -> Stop:
        """By default, iterate closely while ``budget`` cell–centre pairs last, then coarsely."""
        if self.tol is not None and final:
            return Stop(self.max_iter, self.tol)
        return Stop(self.max_iter, _FINE_TOL, int(budget / (pairs + 20_000)), coarse_tol, final)

    def _encode(self, X: Any) -> np.ndarray:
        self._require_fit()
        return self._space.encode(as_table(X))

    def _label(self, points: np.ndarray) -> np.ndarray:
        penalties = penalties_of(self.weights_[self._numbers], self.beta_)
        places = best_clusters(self._space.metric, points, self._centers, penalties)
        return places if len(self._numbers) == len(self.weights_) else self._numbers[places]

    def _membership(self, points: np.ndarray, clusters: list[int]) -> np.ndarray:
        """p(any of these clusters | x)."""
        chosen = np.isin(self._numbers, clusters)
        result = np.zeros(len(points))
        for rows in blocks(len(points), len(chosen)) if chosen.any() else ():
            result[rows] = self._memberships(points[rows])[chosen].sum(axis=0)
        return np.minimum(result, 1, out=result)

    def _sparse_memberships(
        self, points: np.ndarray, step: int
    ) -> Iterator[tuple[slice, np.ndarray, np.ndarray]]:
        """For each run of ``step`` points: the clusters in reach, and p(c|x) for those alone.

        The closer together the points of a run lie, the fewer clusters are in reach.
        """
        pruning = Pruning(self._space.metric, points, step, _UNSEEN)
        for rows, among in pruning.runs(self._centers, self.weights_[self._numbers], self.beta_):
            yield rows, self._numbers[among], self._memberships(points[rows], among)

    def _check_options(self) -> None:
        check_integer("n_clusters", self.n_clusters, 1, MAX_CLUSTERS)
        check_integer("max_iter", self.max_iter)
        check_choice("centroid", self.centroid, ("optimal", "mean"))
        if self.tol is not None:
            check_number("tol", self.tol)
        if isinstance(self.init, str):
            check_choice("init", self.init, ("breathing", "annealed"))
        if not isinstance(self.distortion, SpaceMaker):
            check_choice("distortion", self.distortion, METRIC_NAMES)
        if not _is_scales(self.normalize):
            check_choice("normalize", self.normalize, ("minmax", "equal", None))

    def _checked_resolution(self) -> int | str | None:
        if self.resolution is None or isinstance(self.resolution, str):
            return check_choice("resolution", self.resolution, ("auto", None))
        return check_integer("resolution", self.resolution, 1, 2**30)

    def _space_for(self, table: Table, weights: np.ndarray | None) -> Space:
        if isinstance(self.distortion, SpaceMaker):
            return self.distortion._space(table, weights, self.centroid)
        columns = finite_columns(table)
        return self._axis_space(columns, [value_range(c.values, weights) for c in columns])

    def _axis_space(self, columns: list[Any], ranges: list[tuple[float, float]]) -> AxisSpace:
        scales = self.normalize  # a view's model carries the view's own scales
        if not _is_scales(scales):
            scales = normalized_scales(ranges, self.normalize)
        if len(scales) != len(columns):
            raise ValueError(f"X must have {len(scales)} columns; found {len(columns)}.")
        return AxisSpace(tuple(columns), scales, named_metric(self.distortion, self.centroid))

    def _given_centers(self, space: Space) -> np.ndarray:
        try:
            centers = space.encode(as_table(self.init))
        except (TypeError, ValueError) as error:
            raise ValueError(f"init must be a method or a table of centres. {error}") from None
        if len(centers) != self.n_clusters:
            raise ValueError(f"init needs {self.n_clusters} centres; found {len(centers)}.")
        return np.array(centers, order="C")


def _is_scales(value: Any) -> bool:
    return isinstance(value, tuple) and bool(value) and all(isinstance(v, Scale) for v in value)
