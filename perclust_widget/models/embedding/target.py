"""The memberships that a map is fitted to, read a block at a time."""

from collections.abc import Callable, Hashable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from ...data.nonnegative import Matrix, is_sparse, nonnegative_matrix
from ...data.row_mask import spread
from ...perception.metric import blocks
from ..clustering.base import Clustering
from ..clustering.mean_field_base import MeanFieldClustering
from ..clustering.result import ClusterResult
from ..estimator import Estimator

MAX_CLUSTERS = 1_000

Positions = slice | np.ndarray


@dataclass(frozen=True, eq=False)
class Target:
    """``read`` gives p(c|x) as a new array of clusters by rows, for a slice or for positions.

    ``kept`` is a mask over a model's input rows, if it set some aside; only the others are here.
    """

    read: Callable[[Positions], np.ndarray]
    n_rows: int
    n_clusters: int
    names: list[Hashable] | None = None
    index: Any = None
    kept: np.ndarray | None = None
    mergers: np.ndarray | None = None  # a model's ``merged_into_``
    rescaled: bool = False

    @property
    def merged_into(self) -> np.ndarray:
        """For each cluster number, the cluster that stands for it."""
        return np.arange(self.n_clusters) if self.mergers is None else self.mergers

    def blocks(self) -> Iterator[slice]:
        return blocks(self.n_rows, max(self.n_clusters, 16), 2**18)

    @cached_property
    def _statistics(self) -> tuple[np.ndarray, np.ndarray]:
        mass, labels = np.zeros(self.n_clusters), np.empty(self.n_rows, np.int16)
        for rows in self.blocks():
            block = self.read(rows)
            mass += block.sum(axis=1)
            labels[rows] = block.argmax(axis=0)
        return mass / self.n_rows, labels

    @property
    def weights(self) -> np.ndarray:
        """p(c), the mean membership."""
        return self._statistics[0]

    @property
    def labels(self) -> np.ndarray:
        return self._statistics[1]

    def membership(self, clusters: Sequence[int]) -> np.ndarray:
        """p(any of these clusters | row) for every input row; 0 for those set aside."""
        values = np.zeros(self.n_rows)
        for rows in self.blocks() if clusters else ():
            values[rows] = np.minimum(self.read(rows)[list(clusters)].sum(axis=0), 1)
        return spread(values, self.kept)

    def part(self, rows: np.ndarray, clusters: np.ndarray) -> "Target":
        """Some rows' memberships, given that they belong to one of some clusters."""

        def read(among: Positions) -> np.ndarray:
            block = self.read(rows[among])[clusters]
            return block / block.sum(axis=0)

        inside = np.zeros(self.n_rows, bool)
        inside[rows] = True
        return Target(read, len(rows), len(clusters), kept=spread(inside, self.kept))


def as_target(memberships: Any) -> Target:
    """From a matrix, a table with a column per cluster, or one of our fitted clusterings."""
    if isinstance(memberships, Estimator):
        memberships.require_fit()
    if isinstance(memberships, Clustering):
        target = _of_clustering(memberships.result)
    elif isinstance(memberships, MeanFieldClustering):
        # A copy, so that what a user does to the model changes no map.
        matrix = nonnegative_matrix("memberships", memberships.memberships_.copy())
        known = {"index": memberships.row_index, "mergers": memberships.merged_into_.copy()}
        target = replace(_of_matrix(matrix), **known)
    else:
        check_matrix(memberships)
        matrix = nonnegative_matrix("memberships", memberships)
        target = _of_matrix(matrix.require_mass("memberships"))
    _check_clusters(target.n_clusters)
    return target


def check_matrix(memberships: Any) -> None:
    """Refuse what is plainly no matrix of memberships, before any entry is read."""
    if hasattr(type(memberships), "fit") or hasattr(type(memberships), "model"):
        advice = "model.predict_proba(X)" if hasattr(memberships, "fit") else "view.model"
        raise TypeError(
            "memberships must be a matrix of rows by clusters, or a fitted clustering of "
            f"perclust_widget; found a {type(memberships).__name__}. Pass {advice}."
        )
    if isinstance(memberships, np.ndarray) and memberships.ndim == 2:
        _check_clusters(memberships.shape[1])


def _check_clusters(count: int) -> None:
    if count > MAX_CLUSTERS:
        raise ValueError(
            f"memberships may have at most {MAX_CLUSTERS:,} columns, one a cluster; "
            f"found {count:,}. If the rows are the clusters, transpose it."
        )


def _of_matrix(matrix: Matrix) -> Target:
    values, totals = matrix.values, matrix.totals

    def read(rows: Positions) -> np.ndarray:
        block = values[rows].toarray() if is_sparse(values) else values[rows]
        return np.divide(block.T, totals[rows], order="C", dtype=float)

    rounding = min(0.005 * values.shape[1], 0.05) + 1e-9  # as if printed with two decimals
    rescaled = bool(totals.min() < 1 - rounding or totals.max() > 1 + rounding)
    n_rows, n_clusters = values.shape
    return Target(read, n_rows, n_clusters, matrix.columns, matrix.index, rescaled=rescaled)


def _of_clustering(result: ClusterResult) -> Target:
    points = result.points
    n_clusters = result.n_clusters
    if points is None:
        raise ValueError(
            "memberships: this model was fitted on a lazy table, whose rows are not in memory. "
            "Pass model.predict_proba(rows) for the rows that you need."
        )

    def read(rows: Positions) -> np.ndarray:
        remaining = result.memberships(points[rows])
        if len(remaining) == n_clusters:
            return remaining.astype(float, copy=False)
        block = np.zeros((n_clusters, remaining.shape[1]))
        block[result.numbers] = remaining
        return block

    return Target(
        read, len(points), n_clusters, kept=result.fitted_rows, mergers=result.merged_into
    )
