"""What soft and hard clustering share: from a table to a problem, and from centres to answers."""

from abc import ABC, abstractmethod
from collections.abc import Hashable, Mapping, Sequence
from dataclasses import replace
from typing import Any, Literal, Protocol, Self, get_args

import numpy as np

from ...data.checks import check_choice, check_integer, check_number, check_seed
from ...data.inputs import as_table
from ...data.matrix import check_weights, finite_columns
from ...data.row_mask import spread
from ...data.table import Table, TableLike
from ...internal import internal
from ...perception.metric import blocks
from ...perception.minkowski import CENTROID_RULES, METRIC_NAMES, named_metric
from ...perception.scales import Scale
from ...perception.space import AxisSpace, Space, SpaceMaker, normalized_scales, value_range
from ...threads import one_blas_thread
from ..estimator import Estimator
from .alternation import Stop
from .annealing import Annealing
from .problem import MAX_CLUSTERS, Problem, Start
from .result import ClusterResult

InitName = Literal["breathing", "annealed"]
INIT_NAMES = get_args(InitName)
#: The model of a view has the view's own scales.
Normalize = Literal["minmax", "equal"] | tuple[Scale, ...] | None
Resolution = int | Literal["auto"] | None


class _Frame(Protocol):
    @property
    def columns(self) -> Any: ...


#: A table of centres. It is spelled out, so that a misspelt method cannot pass for one.
Centers = np.ndarray | Sequence[Sequence[float]] | Mapping[Any, Any] | _Frame

#: Iterating closely means going on until a step gains less than this share of the objective.
_FINE_TOL = 1e-10
#: A pass costs as much as this many cell–centre pairs, however few it has.
_PASS_OVERHEAD = 20_000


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

    _labels: np.ndarray | None

    @one_blas_thread
    def fit(self, X: TableLike, y: Any = None, sample_weight: Any = None) -> Self:
        """Cluster the rows of ``X``.

        Parameters
        ----------
        X : table or 2-D array
            Rows of finite numbers, dates or categories.
        y : None
            Ignored; it is there for scikit-learn.
        sample_weight : array or column name, optional
            A weight for each row; a weight of 3 is the same as three copies. With a lazy table, the
            name of the column that holds them.
        """
        problem, names = self.prepare(X, sample_weight)
        return self.adopt(self.solve(problem), names)

    def fit_predict(self, X: TableLike, y: Any = None, sample_weight: Any = None) -> np.ndarray:
        """Fit, and return ``labels_``.

        Parameters
        ----------
        X : table or 2-D array
            As for ``fit``.
        y : None
            Ignored; it is there for scikit-learn.
        sample_weight : array or column name, optional
            As for ``fit``.
        """
        return self.fit(X, sample_weight=sample_weight).labels_

    @one_blas_thread
    def predict(self, X: TableLike) -> np.ndarray:
        """The most probable cluster of each row.

        Parameters
        ----------
        X : table or 2-D array
            New rows, with the columns that were fitted.
        """
        return self.result.label(self._encode(X))

    @one_blas_thread
    def predict_proba(self, X: TableLike) -> np.ndarray:
        """Each row's probability for each cluster. The column of a merged cluster is zero.

        Parameters
        ----------
        X : table or 2-D array
            New rows, with the columns that were fitted.
        """
        result = self.result
        points = self._encode(X)
        probabilities = np.zeros((len(points), result.n_clusters))
        for rows in blocks(len(points), len(result.numbers)):
            probabilities[rows, result.numbers] = result.memberships(points[rows]).T
        return probabilities

    @one_blas_thread
    def score(self, X: TableLike, y: Any = None, sample_weight: Any = None) -> float:
        """Minus the expected distortion of the rows, so that more is better.

        Parameters
        ----------
        X : table or 2-D array
            New rows, with the columns that were fitted.
        y : None
            Ignored; it is there for scikit-learn.
        sample_weight : array, optional
            A weight for each row.
        """
        result = self.result
        table = as_table(X)
        points = self._encode(table)
        weights = check_weights("sample_weight", sample_weight, len(points), table.index)
        errors = np.empty(len(points))
        for rows in blocks(len(points), len(result.numbers)):
            distances = result.space.metric.distances(points[rows], result.centers)
            errors[rows] = (result.memberships(points[rows]) * distances).sum(axis=0)
        return -float(np.average(errors, weights=weights))

    @property
    @one_blas_thread
    def labels_(self) -> np.ndarray:
        """The most probable cluster of each fitted row, computed on first use."""
        result = self.result
        if self._labels is None:
            if result.points is None:
                raise ValueError(
                    "labels_ would fetch every row of a lazy table. "
                    "Call predict on the rows that you need, once they are in memory."
                )
            self._labels = spread(result.label(result.points), result.fitted_rows, -1)
        return self._labels

    @property
    @internal
    def result(self) -> ClusterResult:
        """The fit, on the unit screen."""
        self.require_fit()
        return self._result

    @internal
    def solve(
        self, problem: Problem, start: Start | None = None, *, fitted_rows: np.ndarray | None = None
    ) -> ClusterResult:
        """Fit a prepared problem under these options. The estimator itself stays as it is.

        ``fitted_rows`` is the mask of the problem's rows in their table, if they are not all of it.
        """
        self._check_options()
        result = self._solve(problem, start or self._start(problem))
        return replace(result, fitted_rows=fitted_rows)

    @internal
    def adopt(self, result: ClusterResult, names: Sequence[Hashable] | None = None) -> Self:
        """Become the estimator that found this result, on columns of these names."""
        self._result = result
        self._labels = None
        # Copies, so that what a user does to them changes no view.
        self.merged_into_ = result.merged_into.copy()
        self.history_ = result.history.copy()
        self.cluster_centers_ = result.space.decode(result.centers_by_number)
        self.weights_ = result.weights_by_number
        self.beta_ = result.beta
        self.rate_ = result.rate
        self.distortion_ = result.distortion
        self.objective_ = result.objective
        self.n_iter_ = len(result.history)
        self.converged_ = result.converged
        if names is not None:
            self._note_columns(names)
        return self

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(_with_result(state) if "_centres" in state else state)

    @abstractmethod
    def _solve(self, problem: Problem, start: Start) -> ClusterResult: ...

    @internal
    def prepare(self, X: TableLike, sample_weight: Any = None) -> tuple[Problem, list[Any]]:
        """The rows of ``X`` ready to be fitted, and the names of its columns."""
        self._check_options()
        resolution = self._checked_resolution()
        table = as_table(X).require_rows()
        if table.lazy:
            return self._lazy_problem(table, sample_weight, resolution)
        weights = check_weights("sample_weight", sample_weight, table.n_rows, table.index)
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

    def _stop(self, pairs: int, coarse_tol: float, budget: float, final: bool) -> Stop:
        """By default, iterate closely while ``budget`` cell–centre pairs last, then coarsely."""
        if self.tol is not None and final:
            return Stop(self.max_iter, self.tol)
        return Stop(
            self.max_iter, _FINE_TOL, int(budget / (pairs + _PASS_OVERHEAD)), coarse_tol, final
        )

    def _encode(self, X: TableLike) -> np.ndarray:
        space = self.result.space
        table = as_table(X)
        try:
            return space.encode(table)
        except ValueError as error:
            if len(table.names) >= getattr(self, "n_features_in_", 0):
                raise
            raise ValueError(f"{error} {self._wrong_width(len(table.names))}") from None

    def _check_options(self) -> None:
        check_integer("n_clusters", self.n_clusters, 1, MAX_CLUSTERS)
        check_integer("max_iter", self.max_iter)
        check_choice("centroid", self.centroid, CENTROID_RULES)
        if self.tol is not None:
            check_number("tol", self.tol)
        if isinstance(self.init, str):
            check_choice("init", self.init, INIT_NAMES)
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
            return self.distortion.make_space(table, weights, self.centroid)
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


def _with_result(state: dict[str, Any]) -> dict[str, Any]:
    """The attributes of an estimator pickled in format version 1, which held its fit in parts."""
    state = dict(state)
    state.pop("_mixture", None)
    state["_result"] = ClusterResult(
        space=state.pop("_space"),
        centers=state.pop("_centres"),
        weights=state["weights_"][state.pop("_numbers")],
        merged_into=state["merged_into_"],
        beta=state["beta_"],
        rate=state["rate_"],
        distortion=state["distortion_"],
        history=state["history_"],
        converged=state["converged_"],
        points=state.pop("_points"),
        fitted_rows=state.pop("_fitted_rows"),
    )
    return state
