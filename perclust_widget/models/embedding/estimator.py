"""The estimator of Held, Puzicha and Buhmann's group structure."""

import warnings
from dataclasses import replace
from typing import Any

import numpy as np

from ...data.checks import Seed, check_integer, check_seed, suggests_keywords
from ...data.progress import progress
from ...data.row_mask import spread
from ...internal import internal
from ...threads import one_blas_thread
from ..sampling import sample_by_label
from ..transformer import Transformer
from .placement import divergences, log_modeled, modeled
from .prototypes import MANY_CLUSTERS, Layout, fit_layout
from .target import Target, as_target

#: The prototypes are fitted on about this many rows, or on this many for each cluster.
_SAMPLE, _SAMPLE_A_CLUSTER = 2_000, 12
#: Given probabilities closer than this are tied, and may come back in either order.
_TIE = 1e-3


class GroupEmbedding(Transformer):
    """Place rows and clusters so that softmax(−distance²) gives the memberships back.

    Parameters
    ----------
    n_components : {2, 3}, default 2
        The dimensions of the map.
    n_init : int, optional
        The number of starts that are tried. None tries 6, or 2 with more than 30 clusters.
    random_state : int, Generator or None, default 0
        The seed for the random choice of starting centres. None draws a fresh one.

    Attributes
    ----------
    embedding_ : ndarray
        Each row's place.
    prototypes_ : ndarray
        Each cluster's place. A cluster that no row uses lies far from every row.
    weights_ : ndarray
        Each cluster's share of the rows: its mean membership, p(c).
    kl_divergence_ : float
        The mean over the rows of KL(target ‖ fitted), in nats.
    row_kl_divergence_ : ndarray
        Each row's KL.
    rank_agreement_ : float
        The share of rows whose clusters keep their order of probability. Target probabilities
        within 0.001 of each other count as tied.

    Examples
    --------
    >>> given = [[0.8, 0.1, 0.1], [0.2, 0.7, 0.1], [0.1, 0.3, 0.6]]
    >>> model = GroupEmbedding().fit(given)
    >>> model.inverse_transform(model.embedding_).round(3).tolist() == given
    True
    """

    embedding_: np.ndarray
    prototypes_: np.ndarray
    _layout: Layout
    _used: np.ndarray

    @suggests_keywords
    def __init__(
        self, n_components: int = 2, *, n_init: int | None = None, random_state: Seed = 0
    ) -> None:
        self.n_components = n_components
        self.n_init = n_init
        self.random_state = random_state

    @one_blas_thread
    def fit(self, memberships: Any, y: Any = None) -> "GroupEmbedding":
        """Embed memberships.

        Parameters
        ----------
        memberships : matrix, table or fitted clustering
            A matrix or table of rows by clusters, or a fitted clustering of ours. Counts and
            percentages are normalised, with a warning.
        y : None
            Ignored; it is there for scikit-learn.
        """
        return self.fit_target(_announced(memberships))

    def fit_transform(self, memberships: Any, y: Any = None) -> np.ndarray:
        """Fit, and return ``embedding_``.

        Parameters
        ----------
        memberships : matrix, table or fitted clustering
            As for ``fit``.
        y : None
            Ignored; it is there for scikit-learn.
        """
        target = _announced(memberships)
        return self._as_output(self.fit_target(target).embedding_, target.index)

    @one_blas_thread
    def transform(self, memberships: Any) -> np.ndarray:
        """The places of new rows among the fitted prototypes.

        Parameters
        ----------
        memberships : matrix, table or fitted clustering
            New rows by the clusters that were fitted.
        """
        self.require_fit()
        target = _announced(memberships)
        if target.n_clusters != self.n_features_in_:
            raise ValueError(
                f"memberships must have {self.n_features_in_} columns; found {target.n_clusters}. "
                f"{self._wrong_width(target.n_clusters)}"
            )
        if target.names and self._names and target.names != self._names:
            raise ValueError(f"memberships must have the columns {self._names}, in that order.")
        points = np.empty((target.n_rows, self.prototypes_.shape[1]))
        for rows in progress(list(target.blocks()), "Placing"):
            block = target.read(rows)
            strays = block[~self._used].any(axis=0)
            places = self._layout.place(block[self._used])
            if strays.any():
                whole = Layout(self.prototypes_, self._layout.ridge)
                places[:, strays] = whole.place(block[:, strays])
            points[rows] = places.T
        return self._as_output(spread(points, target.kept, np.nan), target.index)

    def inverse_transform(self, points: Any) -> np.ndarray:
        """The fitted memberships at places on the map, rows by clusters.

        Parameters
        ----------
        points : array
            Places, rows by ``n_components``.
        """
        self.require_fit()
        return modeled(self._positions("points", points).T, self.prototypes_).T

    def align(self, *, points: Any = None, prototypes: Any = None) -> "GroupEmbedding":
        """Turn, mirror and shift the map to lie closest to reference positions.

        Give positions for the rows, for the prototypes or for both. No probability changes.

        Parameters
        ----------
        points : array, optional
            A reference position for each row.
        prototypes : array, optional
            A reference position for each cluster.
        """
        self.require_fit()
        if points is None and prototypes is None:
            raise ValueError("align needs reference positions: points, prototypes or both.")
        pairs = []
        for name, reference, own, known in (
            ("points", points, self.embedding_, np.isfinite(self.embedding_[:, 0])),
            ("prototypes", prototypes, self.prototypes_, self._used),
        ):
            if reference is not None:
                pairs.append((own[known], self._positions(name, reference, len(own))[known]))
        source, target = (np.vstack(side) for side in zip(*pairs, strict=True))
        left, _, right = np.linalg.svd((source - source.mean(axis=0)).T @ target)
        turn = left @ right
        shift = target.mean(axis=0) - source.mean(axis=0) @ turn
        self.embedding_ = self.embedding_ @ turn + shift
        self.prototypes_ = self.prototypes_ @ turn + shift
        self._layout = replace(self._layout, prototypes=self.prototypes_[self._used])
        return self

    @internal
    def fit_target(self, target: Target) -> "GroupEmbedding":
        """Fit checked memberships. Rows that were set aside get a place and a KL of NaN."""
        n_axes = check_integer("n_components", self.n_components, 2, 3)
        rng = np.random.default_rng(check_seed(self.random_state))
        used = target.weights > 0
        usual = 6 if used.sum() <= MANY_CLUSTERS else 2
        n_init = usual if self.n_init is None else check_integer("n_init", self.n_init)
        size = max(_SAMPLE, _SAMPLE_A_CLUSTER * int(used.sum()))
        sample, mass = sample_by_label(target.labels, None, size, rng)
        layout = fit_layout(target.read(sample)[used], mass, n_axes, n_init, rng)
        layout = replace(layout, prototypes=_upright(layout.prototypes, target.weights[used]))

        among = slice(None) if used.all() else used
        points, errors, n_ranked = np.empty((target.n_rows, n_axes)), np.empty(target.n_rows), 0
        for rows in progress(list(target.blocks()), "Placing"):
            block = target.read(rows)[among]
            places = layout.place(block)
            log_fitted = log_modeled(places, layout.prototypes)
            points[rows], errors[rows] = places.T, divergences(block, log_fitted)
            n_ranked += _count_ranked(block, log_fitted)

        self._layout, self._used, self._names = layout, used, target.names
        self.embedding_ = spread(points, target.kept, np.nan)
        self.row_kl_divergence_ = spread(errors, target.kept, np.nan)
        self.prototypes_ = _with_unused(layout.prototypes, used, points)
        self.weights_ = target.weights
        self.kl_divergence_ = float(errors.mean())
        self.rank_agreement_ = n_ranked / target.n_rows
        self._note_columns(target.names or range(target.n_clusters))
        return self

    def _n_features_out(self) -> int:
        return int(self.prototypes_.shape[1])

    def _input_tags(self) -> dict[str, bool]:
        return {"sparse": True, "positive_only": True}

    def _positions(self, name: str, values: Any, count: int | None = None) -> np.ndarray:
        positions, n_axes = np.asarray(values, dtype=float), self.prototypes_.shape[1]
        if positions.shape[1:] != (n_axes,) or count not in (None, len(positions)):
            raise ValueError(
                f"{name} must have shape ({count or 'rows'}, {n_axes}); found {positions.shape}."
            )
        finite = np.isfinite(positions).all(axis=1)
        if not finite.all():
            raise ValueError(
                f"{name} must be finite; found NaN or infinity in row {finite.argmin()}."
            )
        return positions


def _announced(memberships: Any) -> Target:
    target = as_target(memberships)
    if target.rescaled:
        message = "The rows of memberships do not sum to 1, so each was normalised by its sum."
        warnings.warn(message, stacklevel=3)
    return target


def _upright(prototypes: np.ndarray, weights: np.ndarray) -> np.ndarray:
    """Centred, widest along x, and with the first cluster off each axis on its negative side."""
    centered = prototypes - np.average(prototypes, axis=0, weights=weights)
    turned = centered @ np.linalg.eigh((centered.T * weights) @ centered)[1][:, ::-1]
    first = (np.abs(turned) >= 0.1 * np.abs(turned).max(axis=0)).argmax(axis=0)
    return turned * np.where(turned[first, np.arange(turned.shape[1])] > 0, -1, 1)


def _with_unused(prototypes: np.ndarray, used: np.ndarray, points: np.ndarray) -> np.ndarray:
    """All prototypes, the unused ones in a row where they take under e⁻³⁶ of any membership."""
    if used.all():
        return prototypes
    reach = max(np.einsum("ia,ia->i", values, values).max() for values in (points, prototypes))
    result = np.zeros((len(used), prototypes.shape[1]))
    result[used] = prototypes
    result[~used, 0] = np.sqrt(reach) + np.sqrt(4 * reach + 36) + np.arange((~used).sum())
    return result


def _count_ranked(target: np.ndarray, log_fitted: np.ndarray) -> int:
    """The rows in which no cluster is fitted above one that was given as more probable."""
    ordered = np.take_along_axis(
        target.T, np.negative(log_fitted.T, order="C").argsort(axis=1), axis=1
    )
    overtaken = ordered - np.minimum.accumulate(ordered, axis=1)
    return int(np.count_nonzero(overtaken.max(axis=1) <= _TIE))
