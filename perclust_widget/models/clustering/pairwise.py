"""Hofmann and Buhmann's clustering of proximity data, by mean-field annealing."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from ...data.nonnegative import dissimilarity_matrix
from ...data.progress import progress
from ...threads import one_blas_thread
from .alternation import Stop
from .mean_field import Objects
from .mean_field_base import MeanFieldClustering

MAX_OBJECTS = 10_000
#: Annealing sees at most this many objects; the fit then converges on all of them.
_SAMPLE = 1_200
_SHORTEST_STEP = 1e-4
#: Clusters whose fields differ by less than this many nats on average have become one.
_SAME_NATS = 0.05


@dataclass(frozen=True, eq=False)
class _State:
    memberships: np.ndarray
    fields: np.ndarray
    distortion: float
    objective: float


class _Pairs(Objects):
    def __init__(self, dissimilarities: np.ndarray) -> None:
        self.matrix = dissimilarities
        self.mass = np.full(len(dissimilarities), 1 / len(dissimilarities))
        self.unit = float(dissimilarities.max()) or 1.0

    def distortions(self, memberships: np.ndarray) -> np.ndarray:
        """The mean field: the mean dissimilarity to a cluster, less half of that within it."""
        shares = self.shares(memberships)
        means = shares @ self.matrix
        return means - (shares * means).sum(axis=1, keepdims=True) / 2

    def relax(self, memberships: np.ndarray, beta: float) -> np.ndarray:
        return self.descend(memberships, beta, Stop(12, 1e-5))[0].memberships

    def respond(self, shares: np.ndarray, changes: np.ndarray) -> np.ndarray:
        return -(changes @ self.matrix)

    def state(self, memberships: np.ndarray, beta: float) -> _State:
        from scipy.special import entr

        fields = self.distortions(memberships)
        distortion = float((memberships * fields).sum(axis=0) @ self.mass)
        rate = entr(memberships @ self.mass).sum() - entr(memberships).sum(axis=0) @ self.mass
        return _State(memberships, fields, distortion, float(rate) + beta * distortion)

    def descend(
        self, memberships: np.ndarray, beta: float, stop: Stop
    ) -> tuple[_State, list[float], bool]:
        """Update all objects at once. That can overshoot, so a step is halved until it gains."""
        current = self.state(memberships, beta)
        history, step = [current.objective], 1.0
        for _ in progress(range(stop.max_iter), "Fitting"):
            target = _gibbs(current.fields, current.memberships @ self.mass, beta)
            while True:
                trial = self.state((1 - step) * current.memberships + step * target, beta)
                if trial.objective <= current.objective:
                    break
                step /= 2
                if step < _SHORTEST_STEP:
                    return current, history, True
            current, step = trial, min(2 * step, 1.0)
            history.append(current.objective)
            if stop.reached(len(history), history[-2], history[-1]):
                return current, history, True
        return current, history, False


def _gibbs(fields: np.ndarray, weights: np.ndarray, beta: float) -> np.ndarray:
    logits = np.log(np.maximum(weights, 1e-300))[:, None] - beta * (fields - fields.min(axis=0))
    affinity = np.exp(np.maximum(logits - logits.max(axis=0), -200))
    return affinity / affinity.sum(axis=0)


class PairwiseClustering(MeanFieldClustering):
    """Cluster objects that are known only by their dissimilarities, which need not be a metric.

    It minimises I(X; C) + β × half the mean dissimilarity within an object's cluster. On squared
    Euclidean distances that is soft k-means.

    Parameters
    ----------
    n_clusters : int, default 8
        The number of clusters. At low β some merge, and keep their numbers with weight 0.
    beta : float, optional
        The level of detail, β, per unit of dissimilarity: higher gives sharper clusters. None lets
        them overlap a little.
    max_iter : int, default 300
        The most iterations at the final β.
    tol : float, default 1e-08
        Stop once an iteration gains less than this share of the objective.
    random_state : int, Generator or None, default 0
        The seed for the random choice of starting centres. None draws a fresh one.

    Attributes
    ----------
    memberships_ : ndarray
        Each object's probability for each cluster, p(c|x).
    labels_ : ndarray
        Each object's most probable cluster.
    distortion_ : float
        Half the mean dissimilarity within an object's cluster.
    history_ : ndarray
        The objective at each iteration at the final β.
    weights_ : ndarray
        The share of rows in each cluster, p(c).
    merged_into_ : ndarray
        For each cluster, the cluster that it merged into, or its own number if it did not.
    beta_ : float
        The β used.
    rate_ : float
        I(X; C) in bits.
    objective_ : float
        What was minimised.
    n_iter_ : int
        The length of ``history_``.
    converged_ : bool
        False if ``max_iter`` ended the fit.

    Examples
    --------
    >>> dissimilarities = [[0, 1, 8, 9], [1, 0, 9, 8], [8, 9, 0, 2], [9, 8, 2, 0]]
    >>> PairwiseClustering(2).fit(dissimilarities).labels_.tolist()
    [0, 0, 1, 1]
    """

    #: How scikit-learn tells distances from similarities.
    metric = "precomputed"

    @one_blas_thread
    def fit(self, dissimilarities: Any, y: Any = None) -> "PairwiseClustering":
        """Cluster the objects.

        Parameters
        ----------
        dissimilarities : square matrix or table
            A square matrix or table of at most 10,000 objects. An asymmetric one is averaged with
            its transpose, with a warning.
        y : None
            Ignored; it is there for scikit-learn.
        """
        rng = self._checked_generator()
        matrix = dissimilarity_matrix(dissimilarities, MAX_OBJECTS, "PairwiseClustering")
        pairs, count = _Pairs(matrix.values), len(matrix.values)
        chosen = np.sort(rng.permutation(count)[:_SAMPLE])
        partition = self._start(_Pairs(matrix.values[np.ix_(chosen, chosen)]), rng)
        start = np.zeros((len(partition), count))
        start[:, chosen] = partition
        start = _gibbs(pairs.distortions(start), partition.mean(axis=1), self.beta_)

        state, history, converged = pairs.descend(start, self.beta_, Stop(self.max_iter, self.tol))
        place = _merger(state, self.beta_)
        if place.max() + 1 < len(place):
            groups = place == np.arange(place.max() + 1)[:, None]
            joined = pairs.state(groups @ state.memberships, self.beta_)
            if joined.objective <= state.objective + 1e-12 * (1 + abs(state.objective)):
                state, history = joined, [*history[:-1], min(joined.objective, history[-1])]
            else:
                place = np.arange(len(place))

        self._index = matrix.index
        self._note_columns(matrix.columns or range(count))
        self._number(place, state.memberships.mean(axis=1))
        memberships = np.zeros((count, self.n_clusters))
        memberships[:, self._numbers] = state.memberships.T
        self._record(memberships, pairs.mass, state.distortion, history, converged)
        return self

    def fit_predict(self, dissimilarities: Any, y: Any = None) -> np.ndarray:
        """Fit, and return ``labels_``.

        Parameters
        ----------
        dissimilarities : square matrix or table
            As for ``fit``.
        y : None
            Ignored; it is there for scikit-learn.
        """
        return self.fit(dissimilarities).labels_

    def _input_tags(self) -> dict[str, bool]:
        return {"pairwise": True, "positive_only": True}


def _merger(state: _State, beta: float) -> np.ndarray:
    """Each cluster's place once those that have met, or have faded away, are joined."""
    sizes = state.memberships.sum(axis=1)
    leaders = np.arange(len(sizes))
    for cluster, field in enumerate(state.fields):
        gaps = beta * np.abs(state.fields - field) @ state.memberships[cluster] / sizes[cluster]
        gaps[sizes < 0.02] = np.inf
        close = np.flatnonzero(gaps < _SAME_NATS)
        leaders[cluster] = close[0] if len(close) else gaps.argmin()
    _, lowest, group = np.unique(leaders, return_index=True, return_inverse=True)
    return np.argsort(np.argsort(lowest))[group]
