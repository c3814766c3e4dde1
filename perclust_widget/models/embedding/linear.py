"""Log-memberships of the model are linear in the points, so linear algebra can recover a map."""

import numpy as np

from .placement import safe_log

#: Logarithms that agree this closely are the same, even if they were stored in float32.
_EXACT = 1e-4


def log_factors(logs: np.ndarray, n_axes: int) -> tuple[np.ndarray, np.ndarray]:
    """The clusters' leading directions in a matrix of logarithms, and their mean logarithms."""
    logs = logs - logs.mean(axis=0)
    offsets = logs.mean(axis=1)
    logs -= offsets[:, None]
    return leading_axes(logs @ logs.T / logs.shape[1], n_axes), offsets


def leading_axes(gram: np.ndarray, n_axes: int) -> np.ndarray:
    """Coordinates whose inner products are nearest to ``gram``."""
    values, vectors = np.linalg.eigh(gram)
    coordinates = (vectors * np.sqrt(np.maximum(values, 0)))[:, ::-1][:, :n_axes]
    return np.pad(coordinates, ((0, 0), (0, n_axes - coordinates.shape[1])))


def stretched(factors: np.ndarray, offsets: np.ndarray, near: np.ndarray) -> np.ndarray | None:
    """The linear image y of the factors for which −‖y‖² explains the offsets, if there is one.

    Few clusters leave a choice, which falls on the image most like the prototypes ``near``.
    """
    n_clusters, n_axes = factors.shape
    basis, spread, _ = np.linalg.svd(factors, full_matrices=False)
    basis = basis[:, spread > 1e-6 * spread[0]]
    rank = basis.shape[1]
    if rank == 0:
        return None
    # A shift of the points absorbs whatever is linear in the factors.
    residual = np.eye(n_clusters) - basis @ basis.T - 1 / n_clusters
    squares = residual @ (basis[:, :, None] * basis[:, None, :]).reshape(n_clusters, -1)
    guess = (basis.T @ near @ near.T @ basis).ravel()
    left, sizes, right = np.linalg.svd(squares, full_matrices=False)
    firm = sizes > 1e-7
    change = right[firm].T @ (left[:, firm].T @ (-offsets - squares @ guess) / sizes[firm])
    values, vectors = np.linalg.eigh((guess + change).reshape(rank, rank))
    if values[0] <= 0:
        return None
    return np.pad(basis @ (vectors * np.sqrt(values)), ((0, 0), (0, n_axes - rank)))


def exact_places(target: np.ndarray, prototypes: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The least-squares places for the logarithms, and a mask of the rows fitted exactly."""
    middle = prototypes.mean(axis=0)
    centered = prototypes - middle
    targets = safe_log(target) + np.square(centered).sum(axis=1)[:, None]
    targets -= targets.mean(axis=0)
    points = np.linalg.pinv(2 * centered, 1e-9) @ targets
    errors = np.abs(2 * centered @ points - targets).max(axis=0)
    return points + middle[:, None], (errors < _EXACT) & (target.min(axis=0) > 0)
