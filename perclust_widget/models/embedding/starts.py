"""First guesses at the prototypes."""

from collections.abc import Iterator

import numpy as np

from .linear import leading_axes, log_factors, stretched

#: Neighbouring prototypes start about this far apart, where memberships are soft but distinct.
_SPACING = 1.8


def starts(
    target: np.ndarray, mass: np.ndarray, n_axes: int, rng: np.random.Generator
) -> Iterator[np.ndarray]:
    """The informed guesses, and then any number of random ones."""
    neighborly = _spaced(_by_shared_rows(target, mass, n_axes), rng)
    yield neighborly
    factors, offsets = log_factors(np.log(np.maximum(target, 1e-30)), n_axes)
    solved = stretched(factors, offsets, neighborly)
    if solved is not None:
        yield solved + 1e-3 * rng.standard_normal(solved.shape)
    yield _spaced(log_factors(np.log(target + 1e-3), n_axes)[0], rng)
    while True:
        yield _spaced(rng.standard_normal(factors.shape), rng)


def _by_shared_rows(target: np.ndarray, mass: np.ndarray, n_axes: int) -> np.ndarray:
    """Classical scaling of the shortest paths between clusters that share rows."""
    from scipy.sparse.csgraph import shortest_path

    shared = (target * mass) @ target.T
    sizes = np.sqrt(np.maximum(shared.diagonal(), 1e-100))
    overlap = np.clip(shared / sizes / sizes[:, None], 1e-300, 1 - 1e-6)
    lengths = np.sqrt(-np.log(overlap))
    # Slight overlaps say little about distance, so far clusters are reached through near ones.
    near = lengths <= np.sort(lengths, axis=1)[:, min(5, len(lengths) - 1), None]
    squares = shortest_path(np.where(near, lengths, 10 * lengths), directed=False) ** 2
    squares -= squares.mean(axis=0)
    squares -= squares.mean(axis=1)[:, None]
    return leading_axes(-squares / 2, n_axes)


def _spaced(prototypes: np.ndarray, rng: np.random.Generator) -> np.ndarray:
    """At a useful scale, and shaken, since a gradient cannot break a symmetry."""
    size = float(prototypes.std()) or 1.0
    prototypes = prototypes / size + 0.03 * rng.standard_normal(prototypes.shape)
    gaps = np.linalg.norm(prototypes[:, None] - prototypes, axis=2)
    np.fill_diagonal(gaps, np.inf)
    crowded = 0.7 * len(gaps) ** (-1 / prototypes.shape[1])
    return prototypes * _SPACING / max(float(np.median(gaps.min(axis=1))), 2 * crowded)
