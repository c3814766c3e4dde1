"""Two errors that can be measured on any map, whichever method made it."""

import numpy as np
from scipy.optimize import minimize
from scipy.spatial.distance import pdist, squareform
from scipy.special import log_softmax, xlogy


def distance_error(places: np.ndarray, distances: np.ndarray) -> float:
    """Sammon's stress, after the map is enlarged or shrunk to fit best."""
    target = squareform(distances, checks=False)
    drawn = pdist(places)[target > 0]
    target = target[target > 0]
    drawn *= drawn.sum() / np.sum(drawn**2 / target)
    return float(np.sum((target - drawn) ** 2 / target) / target.sum())


def membership_error(places: np.ndarray, memberships: np.ndarray) -> float:
    """The mean KL divergence, in nats, of the memberships that are best read from the places.

    In a group map, the logarithms of a row's memberships are linear in its place. This fits that
    model, which covers every choice of prototypes and of scale.
    """
    centered = places - places.mean(axis=0)
    design = np.column_stack([centered / centered.std(), np.ones(len(places))])
    shape = (design.shape[1], memberships.shape[1])

    def divergence(slopes: np.ndarray) -> tuple[float, np.ndarray]:
        logs = log_softmax(design @ slopes.reshape(shape), axis=1)
        total = np.sum(xlogy(memberships, memberships) - memberships * logs)
        return total, (design.T @ (np.exp(logs) - memberships)).ravel()

    best = minimize(divergence, np.zeros(shape).ravel(), jac=True, method="L-BFGS-B")
    return max(float(best.fun), 0.0) / len(places)
