"""Sammon's mapping, which keeps distances and knows nothing of groups."""

from typing import Any

import numpy as np

from ..data.checks import check_integer, suggests_keywords
from ..data.nonnegative import dissimilarity_matrix, row_blocks
from ..data.progress import progress
from ..threads import one_blas_thread

MAX_OBJECTS = 3_000


@suggests_keywords
@one_blas_thread
def sammon(dissimilarities: Any, *, n_components: int = 2, max_iter: int = 300) -> np.ndarray:
    """Places whose distances d match the dissimilarities δ, the small ones best.

    It minimises Σ (δ − d)² / δ over Σ δ, starting from classical scaling.

    Parameters
    ----------
    dissimilarities : square matrix or table
        A square matrix or table of at most 3,000 objects. Identical objects share a place.
    n_components : int, default 2
        The dimensions of the map, from 1 to 3.
    max_iter : int, default 300
        The most iterations.

    Returns
    -------
    ndarray
        Objects by ``n_components``, in the units of the dissimilarities.

    Examples
    --------
    >>> places = sammon([[0, 3, 4], [3, 0, 5], [4, 5, 0]])
    >>> round(float(np.linalg.norm(places[1] - places[2])), 3)
    5.0
    """
    from scipy.optimize import minimize

    n_axes = check_integer("n_components", n_components, 1, 3)
    check_integer("max_iter", max_iter)
    given = dissimilarity_matrix(dissimilarities, MAX_OBJECTS, "sammon").values
    unit = float(given.max()) or 1.0
    targets = given / unit
    np.fill_diagonal(targets, 0)
    kept, twin, repeats = np.unique(_first_twins(targets), return_inverse=True, return_counts=True)
    if len(kept) == 1:
        return np.zeros((len(given), n_axes))
    targets = targets[np.ix_(kept, kept)]
    weights = np.outer(repeats, repeats) / np.maximum(targets, 1e-6)
    np.fill_diagonal(weights, 0)
    weights /= np.einsum("ij,ij,ij", weights, targets, targets)
    # Close neighbours make an object stiff; in these units all move alike.
    units = 1 / np.sqrt(weights.sum(axis=1, keepdims=True))
    ticks = progress(range(max_iter), "Mapping")

    def scaled(flat: np.ndarray) -> tuple[float, np.ndarray]:
        value, gradient = _stress(flat.reshape(-1, n_axes) * units, targets, weights)
        return value, (gradient * units).ravel()

    found = minimize(
        scaled,
        (_classical(targets, n_axes) / units).ravel(),
        jac=True,
        method="L-BFGS-B",
        callback=lambda _: next(ticks, None),
        options={"maxiter": max_iter, "ftol": 1e-10, "gtol": 1e-10},
    )
    places = (found.x.reshape(-1, n_axes) * units)[twin] * unit
    return places - places.mean(axis=0)


def _stress(
    places: np.ndarray, targets: np.ndarray, weights: np.ndarray
) -> tuple[float, np.ndarray]:
    """Σ weight·(distance − target)² over ordered pairs, and its gradient."""
    from scipy.spatial.distance import cdist

    value, gradient = 0.0, np.empty_like(places)
    for rows in row_blocks(len(places), 4 * len(places)):
        distances = cdist(places[rows], places)
        errors = distances - targets[rows]
        pulls = weights[rows] * errors
        value += float(np.vdot(pulls, errors))
        pulls /= np.maximum(distances, 1e-12, out=distances)
        gradient[rows] = 4 * (pulls.sum(axis=1)[:, None] * places[rows] - pulls @ places)
    return value, gradient


def _first_twins(targets: np.ndarray) -> np.ndarray:
    """For each object, the first that is at no distance from it and alike towards all others."""
    first = (targets <= 1e-12).argmax(axis=1)
    for row in np.flatnonzero(first != np.arange(len(first))):
        if np.abs(targets[row] - targets[first[row]]).max() > 1e-9:
            first[row] = row
    return first


def _classical(targets: np.ndarray, n_axes: int) -> np.ndarray:
    """Classical scaling, slightly shaken so that no two objects start in one place."""
    from scipy.linalg import eigh
    from scipy.sparse.linalg import eigsh

    count, rng = len(targets), np.random.default_rng(0)
    gram = np.square(targets) / -2
    gram -= gram.mean(axis=0)
    gram -= gram.mean(axis=1)[:, None]
    if count > 200:
        values, vectors = eigsh(gram, n_axes, which="LA", v0=rng.standard_normal(count))
    else:
        values, vectors = eigh(gram)
    places = (vectors * np.sqrt(np.maximum(values, 0)))[:, ::-1][:, :n_axes]
    places = places * np.where(places[0] > 0, -1, 1)
    places = np.pad(places, ((0, 0), (0, n_axes - places.shape[1])))
    return places + 1e-6 * rng.standard_normal(places.shape)
