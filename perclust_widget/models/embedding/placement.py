"""With the prototypes fixed, each row's place is a small convex problem.

Points are axes by rows and memberships clusters by rows, so that rows lie along memory.
"""

import numpy as np

from ...perception.metric import blocks

_MAX_STEPS = 60
#: Lower exponents add nothing to a sum, and lead to slow denormal numbers.
_FLOOR = -200.0
#: A row is placed once a Newton step would gain less than this share of the ridge.
_CLOSE = 1e-3


def _shifted_logits(points: np.ndarray, prototypes: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """−‖x − y‖² + ‖x‖², less each row's largest; and that largest."""
    logits = (2 * prototypes) @ points
    logits -= np.square(prototypes).sum(axis=1)[:, None]
    largest = logits.max(axis=0)
    logits -= largest
    return logits, largest


def log_modeled(points: np.ndarray, prototypes: np.ndarray) -> np.ndarray:
    """The logarithm of the softmax of −‖x − y‖² over the prototypes."""
    logits, _ = _shifted_logits(points, prototypes)
    logits -= np.log(np.exp(logits.clip(_FLOOR, 0)).sum(axis=0))
    return logits


def modeled(points: np.ndarray, prototypes: np.ndarray) -> np.ndarray:
    """The memberships that the map tells."""
    logits, _ = _shifted_logits(points, prototypes)
    affinity = np.exp(logits.clip(_FLOOR, 0, out=logits), out=logits)
    affinity /= affinity.sum(axis=0)
    return affinity


def safe_log(target: np.ndarray) -> np.ndarray:
    return np.log(target.clip(1e-300, 2))


def divergences(target: np.ndarray, log_fitted: np.ndarray) -> np.ndarray:
    """KL(target ‖ fitted) of each row, in nats."""
    return np.maximum(np.einsum("ki,ki->i", target, safe_log(target) - log_fitted), 0)


def place(
    anchors: np.ndarray, prototypes: np.ndarray, ridge: float, start: np.ndarray | None = None
) -> np.ndarray:
    """Minimise KL + ridge·‖x − anchor‖² for each row, by Newton steps in a trust region.

    A row's anchor is the mean of the prototypes under its given memberships, and is all that
    its KL knows of them.
    """
    n_axes, n_rows = anchors.shape
    products = (prototypes[:, :, None] * prototypes[:, None, :]).reshape(len(prototypes), -1)
    powers = np.hstack([np.ones((len(prototypes), 1)), prototypes, products]).T
    result = np.empty((n_axes, n_rows))
    active = np.arange(n_rows)
    points = anchors if start is None else start
    cost, step, gain = _newton(points, anchors, prototypes, powers, ridge)
    radius = np.full(n_rows, 1.0)
    for _ in range(_MAX_STEPS):
        length = np.sqrt(np.einsum("ai,ai->i", step, step))
        move = step * (radius / np.maximum(length, radius))
        done = (gain < _CLOSE * ridge) | (radius < 1e-7)
        if done.any():
            result[:, active[done]] = (points + move)[:, done]
            left = np.flatnonzero(~done)
            active, points, anchors, cost, step, gain, radius, length, move = (
                values.take(left, axis=-1)
                for values in (active, points, anchors, cost, step, gain, radius, length, move)
            )
            if len(active) == 0:
                break
        trial = points + move
        new_cost, new_step, new_gain = _newton(trial, anchors, prototypes, powers, ridge)
        better = new_cost <= cost
        radius = np.minimum(length, radius) * np.where(better, 2.5, 0.25)
        points, cost = np.where(better, trial, points), np.where(better, new_cost, cost)
        step, gain = np.where(better, new_step, step), np.where(better, new_gain, gain)
    result[:, active] = points
    return result


def _newton(
    points: np.ndarray,
    anchors: np.ndarray,
    prototypes: np.ndarray,
    powers: np.ndarray,
    ridge: float,
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Each row's cost up to a constant, its Newton step, and what that step should gain."""
    n_axes = len(points)
    moments, largest = np.empty((len(powers), points.shape[1])), np.empty(points.shape[1])
    for rows in blocks(points.shape[1], len(prototypes), 2**15):
        logits, largest[rows] = _shifted_logits(points[:, rows], prototypes)
        moments[:, rows] = powers @ np.exp(logits.clip(_FLOOR, 0, out=logits), out=logits)
    offsets = points - anchors
    cost = np.log(moments[0]) + largest + (ridge * offsets**2 - 2 * anchors * points).sum(axis=0)
    moments[1:] /= moments[0]
    mean = moments[1 : 1 + n_axes]
    downhill = anchors - mean - ridge * offsets
    curvature = 2 * (moments[1 + n_axes :].reshape(n_axes, n_axes, -1) - mean[:, None] * mean)
    for axis in range(n_axes):
        curvature[axis, axis] += ridge
    step = _solve(curvature, downhill.copy())
    return cost, step, np.einsum("ai,ai->i", step, downhill)


def _solve(matrices: np.ndarray, sides: np.ndarray) -> np.ndarray:
    """Gauss–Jordan on many tiny positive definite systems, several times faster than LAPACK."""
    axes = range(len(sides))
    for pivot in axes:
        for other in axes:
            if other != pivot:
                factor = matrices[other, pivot] / matrices[pivot, pivot]
                matrices[other, pivot:] -= factor * matrices[pivot, pivot:]
                sides[other] -= factor * sides[pivot]
    for axis in axes:
        sides[axis] /= matrices[axis, axis]
    return sides
