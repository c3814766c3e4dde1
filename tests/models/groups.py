"""Rows and memberships whose groups are known."""

import functools
import string

import numpy as np
import pandas as pd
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


@functools.cache
def many_classes():
    """A classifier's probabilities of 26 classes, which lie in too many dimensions for a map."""
    rng = np.random.default_rng(0)
    means = rng.normal(size=(26, 6)) * 1.3
    rows = means[rng.integers(26, size=1_200)] + rng.normal(size=(1_200, 6))
    odds = np.exp(-np.square(rows[:, None] - means).sum(axis=2) / 2)
    names = [f"class {letter}" for letter in string.ascii_uppercase]
    return pd.DataFrame(odds / odds.sum(axis=1, keepdims=True), columns=names)
