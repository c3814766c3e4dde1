"""Histogram clustering: the soft loop with KL as its distortion, annealed."""

from typing import Any

import numpy as np

from ...data.matrix import check_weights
from ...data.nonnegative import Matrix, is_sparse, nonnegative_matrix
from ...data.progress import progress
from ...perception.cells import Cells
from ...perception.divergence import LEAST_SHARE, Histograms, KullbackLeibler
from ...perception.metric import blocks
from ...threads import one_blas_thread
from ..sampling import sample_by_mass
from .alternation import Mixture, Stop, alternate, memberships
from .mean_field import Objects
from .mean_field_base import MeanFieldClustering
from .merging import settle

MAX_CENTER_ENTRIES = 20_000_000
#: Annealing sees about this many rows. With more, so many iterations on all of them follow.
_SAMPLE, _SAMPLE_A_CLUSTER, _LARGE_STEPS = 3_000, 40, 3
#: Up to this many stored counts, the fit converges on all the rows.
_FEW_COUNTS = 3_000_000
_KL = KullbackLeibler()


class _Rows(Objects):
    def __init__(self, histograms: Histograms, mass: np.ndarray) -> None:
        self.histograms, self.mass = histograms, mass / mass.sum()
        self.cells = Cells(histograms, self.mass)  # type: ignore[arg-type]
        self._overall = histograms.sums(self.mass[None])

    def mixture(self, partition: np.ndarray) -> Mixture:
        # A trace of the overall histogram lets a row join a cluster that lacks one of its bins.
        centers = self.histograms.sums(self.shares(partition))
        return Mixture(0.999 * centers + 0.001 * self._overall, partition @ self.mass)

    def distortions(self, memberships: np.ndarray) -> np.ndarray:
        return _KL.distances(self.histograms, self.mixture(memberships).centers)

    def relax(self, start: np.ndarray, beta: float) -> np.ndarray:  # type: ignore[override]
        last = alternate(_KL, self.cells, self.mixture(start), beta, Stop(12, 1e-5))[0]
        return memberships(_KL, self.histograms, last.mixture, beta)

    def respond(self, shares: np.ndarray, changes: np.ndarray) -> np.ndarray:
        centers = np.maximum(self.histograms.sums(shares), LEAST_SHARE)
        return self.histograms.expectations(self.histograms.sums(changes) / centers)


class HistogramClustering(MeanFieldClustering):
    """Cluster histograms, so that p(c|x) ∝ p(c)·exp(−β·KL(histogram ‖ centre)).

    This is the asymmetric clustering model (ACM) of co-occurrence data, fitted by annealing.
    Each row is normalised before its KL is taken, and its total count is its weight.

    Parameters
    ----------
    n_clusters : int, default 8
        The number of clusters. At low β some merge, and keep their numbers with weight 0.
    beta : float, optional
        The level of detail, β: higher gives sharper clusters. None lets them overlap a little.
    max_iter : int, default 300
        The most iterations at the final β.
    tol : float, default 1e-08
        Stop once an iteration gains less than this share of the objective.
    random_state : int, Generator or None, default 0
        The seed for the random choice of starting centres. None draws a fresh one.

    Attributes
    ----------
    memberships_ : ndarray
        Each row's probability for each cluster, p(c|x).
    labels_ : ndarray
        Each row's most probable cluster.
    cluster_centers_ : ndarray
        Each cluster's histogram, which sums to 1.
    distortion_ : float
        The expected KL, in nats.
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
    >>> counts = [[9, 1, 0], [8, 2, 0], [0, 2, 8], [1, 1, 8]]
    >>> HistogramClustering(2).fit(counts).labels_.tolist()
    [0, 0, 1, 1]
    """

    @one_blas_thread
    def fit(self, counts: Any, y: Any = None, sample_weight: Any = None) -> "HistogramClustering":
        """Cluster the rows of ``counts``.

        Parameters
        ----------
        counts : table, array or sparse matrix
            A table, an array or a SciPy sparse matrix, of objects by bins.
        y : None
            Ignored; it is there for scikit-learn.
        sample_weight : array, optional
            A factor on each row's weight.
        """
        rng = self._checked_generator()
        matrix = nonnegative_matrix("counts", counts).require_mass("counts")
        n_rows, n_bins = matrix.values.shape
        if n_bins * self.n_clusters > MAX_CENTER_ENTRIES:
            raise ValueError(
                f"counts: bins × n_clusters may be at most {MAX_CENTER_ENTRIES:,}; found "
                f"{n_bins:,} × {self.n_clusters}. Drop the rarest bins."
            )
        weights = check_weights("sample_weight", sample_weight, n_rows, matrix.index)
        mass = matrix.totals / matrix.totals.max() * (1 if weights is None else weights)
        rows = _Rows(Histograms.of(matrix.values, matrix.totals), mass)
        sample = _sample(rows, max(_SAMPLE, _SAMPLE_A_CLUSTER * self.n_clusters), rng)
        mixture = sample.mixture(self._start(sample, rng))

        stop, lightest = Stop(self.max_iter, self.tol), float(sample.mass.min())
        stored = matrix.values.nnz if is_sparse(matrix.values) else matrix.values.size
        large = stored > _FEW_COUNTS and len(sample.mass) < n_rows
        settled = settle(
            _KL, (sample if large else rows).cells, mixture, self.beta_, stop, lightest
        )
        last, history, converged = settled.last, settled.history, settled.converged
        if large:
            stop = Stop(min(self.max_iter, _LARGE_STEPS), max(self.tol, 1e-4))
            last, history, converged = alternate(_KL, rows.cells, last.mixture, self.beta_, stop)

        self._mixture, self._index, self._bins = last.mixture, matrix.index, matrix.columns
        place = self._number(settled.place, last.mixture.weights)
        self.cluster_centers_ = last.mixture.centers[place]
        self._note_columns(matrix.columns or range(n_bins))
        fitted = self._memberships(rows.histograms)
        self._record(fitted, rows.mass, last.distortion, history, converged)
        return self

    def fit_predict(self, counts: Any, y: Any = None, sample_weight: Any = None) -> np.ndarray:
        """Fit, and return ``labels_``.

        Parameters
        ----------
        counts : table, array or sparse matrix
            As for ``fit``.
        y : None
            Ignored; it is there for scikit-learn.
        sample_weight : array, optional
            As for ``fit``.
        """
        return self.fit(counts, sample_weight=sample_weight).labels_

    @one_blas_thread
    def predict_proba(self, counts: Any) -> np.ndarray:
        """Each new histogram's probability for each cluster.

        Parameters
        ----------
        counts : table, array or sparse matrix
            New histograms, with the bins that were fitted.
        """
        self.require_fit()
        matrix = self._with_fitted_bins(nonnegative_matrix("counts", counts).require_mass("counts"))
        return self._memberships(Histograms.of(matrix.values, matrix.totals))

    def predict(self, counts: Any) -> np.ndarray:
        """The most probable cluster of each new histogram.

        Parameters
        ----------
        counts : table, array or sparse matrix
            New histograms, with the bins that were fitted.
        """
        return self.predict_proba(counts).argmax(axis=1)

    @one_blas_thread
    def score(self, counts: Any, y: Any = None, sample_weight: Any = None) -> float:
        """Minus the expected distortion of the histograms, so that more is better.

        Parameters
        ----------
        counts : table, array or sparse matrix
            New histograms, with the bins that were fitted.
        y : None
            Ignored; it is there for scikit-learn.
        sample_weight : array, optional
            A factor on each row's weight.
        """
        self.require_fit()
        matrix = self._with_fitted_bins(nonnegative_matrix("counts", counts).require_mass("counts"))
        histograms = Histograms.of(matrix.values, matrix.totals)
        weights = check_weights("sample_weight", sample_weight, len(histograms), matrix.index)
        errors = np.empty(len(histograms))
        for rows in blocks(len(histograms), len(self._numbers)):
            shares = memberships(_KL, histograms[rows], self._mixture, self.beta_)
            distances = _KL.distances(histograms[rows], self._mixture.centers)
            errors[rows] = (shares * distances).sum(axis=0)
        mass = matrix.totals * (1 if weights is None else weights)
        return -float(np.average(errors, weights=mass))

    def _input_tags(self) -> dict[str, bool]:
        return {"sparse": True, "positive_only": True}

    def _with_fitted_bins(self, matrix: Matrix) -> Matrix:
        found = matrix.values.shape[1]
        if found != self.n_features_in_:
            raise ValueError(
                f"counts must have {self.n_features_in_} columns; found {found}. "
                f"{self._wrong_width(found)}"
            )
        if matrix.columns and self._bins and matrix.columns != self._bins:
            raise ValueError("counts must have the columns that were fitted, in the same order.")
        return matrix

    def _memberships(self, histograms: Histograms) -> np.ndarray:
        result = np.zeros((len(histograms), len(self.weights_)))
        for rows in progress(list(blocks(len(histograms), len(self._numbers))), "Assigning"):
            block = memberships(_KL, histograms[rows], self._mixture, self.beta_)
            result[rows, self._numbers] = block.T
        return result


def _sample(rows: _Rows, size: int, rng: np.random.Generator) -> _Rows:
    """The rows that have weight, or ``size`` draws from them by weight."""
    if len(rows.mass) <= size:
        chosen = np.flatnonzero(rows.mass)
        return _Rows(rows.histograms[chosen], rows.mass[chosen])
    chosen, repeats = sample_by_mass(rows.mass, size, rng)
    return _Rows(rows.histograms[chosen], repeats.astype(float))
