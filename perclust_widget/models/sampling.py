"""Samples of rows: by weight, evenly, or with a say for rare labels."""

import numpy as np


def rows_at(mass: np.ndarray, shares: np.ndarray) -> np.ndarray:
    """The row at each share, from 0 to 1, of the way through the mass. None of mass 0 is met."""
    passed = mass.cumsum()
    return np.searchsorted(passed[:-1], shares * passed[-1], side="right")


def sample_by_mass(
    mass: np.ndarray, size: int, rng: np.random.Generator | None = None
) -> tuple[np.ndarray, np.ndarray]:
    """One draw from each of ``size`` stretches of equal mass; without ``rng``, each one's middle.

    Returns the rows drawn, in increasing order, and how many times each was.
    """
    offsets = 0.5 if rng is None else rng.random(size)
    return np.unique(rows_at(mass, (np.arange(size) + offsets) / size), return_counts=True)


def sample_rows(n_rows: int, size: int, seed: int = 0) -> np.ndarray:
    """Positions of ``size`` rows in increasing order: one drawn from each of as many stretches.

    For equal weights. It never draws a row twice, and its cost does not grow with ``n_rows``.
    """
    if n_rows <= size:
        return np.arange(n_rows)
    edges = np.arange(size + 1, dtype=np.int64) * n_rows // size  # 32 bits would overflow
    return np.random.default_rng(seed).integers(edges[:-1], edges[1:]).astype(np.intp)


def sample_by_label(
    labels: np.ndarray, mass: np.ndarray | None, size: int, rng: np.random.Generator
) -> tuple[np.ndarray, np.ndarray]:
    """About ``size`` rows, among which rare labels have their say, and what each stands for."""
    if len(labels) <= size:
        return np.arange(len(labels)), np.ones(len(labels)) if mass is None else mass
    counts = np.bincount(labels)
    wanted = size / 2 * (counts / len(labels) + 1 / np.count_nonzero(counts))
    chance = np.minimum(wanted / np.maximum(counts, 1), 1).astype(np.float32)
    rows = np.flatnonzero(rng.random(len(labels), np.float32) < chance[labels])
    return rows, (1 if mass is None else mass[rows]) / chance[labels[rows]].astype(float)
