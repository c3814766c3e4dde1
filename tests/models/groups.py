"""Rows and memberships whose groups are known."""

import numpy as np
from scipy.spatial.distance import cdist
from scipy.special import softmax


def fitted_memberships(points, prototypes):
    return softmax(-cdist(points, prototypes, "sqeuclidean"), axis=1)


def recoverable(n_rows, n_clusters, n_axes=2, seed=0, reach=2):
    """Memberships drawn from the model itself, with their points and prototypes."""
    rng = np.random.default_rng(seed)
    prototypes = rng.uniform(-reach, reach, (n_clusters, n_axes))
    points = prototypes[np.arange(n_rows) % n_clusters] + 0.7 * rng.normal(size=(n_rows, n_axes))
    return fitted_memberships(points, prototypes), points, prototypes


def three_groups(n=90):
    group = np.arange(n) % 3
    noise = np.random.default_rng(0).normal(size=(n, 2))
    return noise + np.array([[0, 0], [30, 5], [15, 40]])[group], group
