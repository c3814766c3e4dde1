"""Entropy, mutual information and Blahut–Arimoto on finite alphabets. Results are in bits.

Every function takes probabilities or counts, and normalises them.
"""

from dataclasses import dataclass
from numbers import Integral, Real

import numpy as np
from numpy.typing import ArrayLike

__all__ = [
    "RateDistortionPoint",
    "blahut_arimoto",
    "conditional_entropy",
    "entropy",
    "joint_entropy",
    "mutual_information",
]


def __dir__() -> list[str]:
    return __all__


def _non_negative(values: ArrayLike, name: str, ndim: int) -> np.ndarray:
    try:
        array = np.asarray(values, dtype=float)
    except (TypeError, ValueError) as error:
        raise ValueError(f"{name} must be an array of numbers: {error}") from None
    if array.ndim != ndim or array.size == 0:
        raise ValueError(f"{name} must be a non-empty {ndim}-D array; found shape {array.shape}.")
    bad = np.argwhere(~(np.isfinite(array) & (array >= 0)))
    if len(bad):
        raise ValueError(
            f"{name} must be finite and not negative; "
            f"found {array[tuple(bad[0])]} at {bad[0].tolist()}."
        )
    return array


def _distribution(values: ArrayLike, name: str, ndim: int) -> np.ndarray:
    array = _non_negative(values, name, ndim)
    if not array.any():
        raise ValueError(f"{name} is all zero; at least one entry must be positive.")
    array = array / array.max()  # so that the sum cannot overflow
    return array / array.sum()


def _bits(p: np.ndarray) -> float:
    p = p[p > 0]
    return abs(float(p @ np.log2(p)))


def entropy(p: ArrayLike) -> float:
    """H(X) of a distribution.

    Parameters
    ----------
    p : array
        The probabilities or counts, which are normalised.

    Examples
    --------
    >>> entropy([0.5, 0.25, 0.25])
    1.5
    """
    return _bits(_distribution(p, "p", 1))


def joint_entropy(pxy: ArrayLike) -> float:
    """H(X, Y) of a joint distribution with X on the rows and Y on the columns.

    Parameters
    ----------
    pxy : 2-D array
        The joint probabilities or counts, which are normalised.

    Examples
    --------
    >>> joint_entropy([[1, 1], [1, 1]])
    2.0
    """
    return _bits(_distribution(pxy, "pxy", 2))


def conditional_entropy(pxy: ArrayLike) -> float:
    """H(Y | X): what is left unknown of the column once the row is known.

    Parameters
    ----------
    pxy : 2-D array
        The joint probabilities or counts, which are normalised.

    Examples
    --------
    >>> conditional_entropy([[1, 1], [2, 0]])
    0.5
    """
    joint = _distribution(pxy, "pxy", 2)
    return max(_bits(joint) - _bits(joint.sum(axis=1)), 0.0)


def mutual_information(pxy: ArrayLike) -> float:
    """I(X; Y) of a joint distribution.

    Parameters
    ----------
    pxy : 2-D array
        The joint probabilities or counts, which are normalised.

    Examples
    --------
    >>> mutual_information([[1, 0], [0, 1]])
    1.0
    """
    joint = _distribution(pxy, "pxy", 2)
    return max(_bits(joint.sum(axis=1)) + _bits(joint.sum(axis=0)) - _bits(joint), 0.0)


@dataclass(frozen=True, eq=False)
class RateDistortionPoint:
    """A point of the rate–distortion curve, and the channel that reaches it.

    Attributes
    ----------
    rate : float
        I(X; C) in bits.
    distortion : float
        The expected distortion.
    channel : ndarray
        p(c|x), with one row per source symbol.
    marginal : ndarray
        p(c).
    n_iter : int
        The iterations made.
    converged : bool
        Whether the objective is proved to lie within ``tol`` of its minimum.
    """

    rate: float
    distortion: float
    channel: np.ndarray
    marginal: np.ndarray
    n_iter: int
    converged: bool


def blahut_arimoto(
    p: ArrayLike,
    distortion_matrix: ArrayLike,
    beta: float,
    *,
    max_iter: int = 10_000,
    tol: float = 1e-9,
) -> RateDistortionPoint:
    """Find the channel that minimises I(X; C) in nats + beta × expected distortion.

    Parameters
    ----------
    p : array
        The source distribution, of length n.
    distortion_matrix : 2-D array
        n × m costs of showing each source symbol as each output symbol.
    beta : float
        How much the distortion counts against the information; zero or more.
    max_iter : int, default 10000
        The most iterations to make, from a uniform p(c).
    tol : float, default 1e-09
        Stop once Blahut's bound puts the objective this close to its minimum, in nats.

    Examples
    --------
    >>> point = blahut_arimoto([0.5, 0.5], [[0, 1], [1, 0]], beta=2)
    >>> round(point.rate, 3), round(point.distortion, 3)
    (0.473, 0.119)
    """
    source = _distribution(p, "p", 1)
    cost = _non_negative(distortion_matrix, "distortion_matrix", 2)
    if len(cost) != len(source):
        raise ValueError(
            f"distortion_matrix needs a row for each of the {len(source)} entries of p; "
            f"found {len(cost)} rows."
        )
    if not isinstance(beta, Real) or not 0 <= float(beta) < np.inf:
        raise ValueError(f"beta must be a finite number, zero or more; found {beta!r}.")
    if not isinstance(max_iter, Integral) or max_iter < 1:
        raise ValueError(f"max_iter must be a whole number, 1 or more; found {max_iter!r}.")

    # The floors keep every product clear of denormals, and every row's sum above zero.
    affinity = np.exp(np.maximum(-beta * (cost - cost.min(axis=1, keepdims=True)), -400))
    marginal = np.full(cost.shape[1], 1 / cost.shape[1])
    n_iter, converged = 0, False
    while n_iter < max_iter and not converged:
        prior = np.maximum(marginal, 1e-100)
        partition = affinity @ prior
        growth = (source / partition) @ affinity
        marginal = prior * growth
        n_iter, converged = n_iter + 1, bool(np.log(growth.max()) <= tol)

    channel = affinity * prior / partition[:, None]
    joint = source[:, None] * channel
    distortion = float((joint * cost).sum())
    return RateDistortionPoint(
        mutual_information(joint), distortion, channel, marginal, n_iter, converged
    )
