"""The distortion of clusters that were found under another distortion."""

import numpy as np

from ...perception.metric import Metric, blocks

_MAX_STEPS = 60
#: The centres have settled once a step gains less than this share of the distortion.
_TOL = 1e-5


def recentered_distortion(
    metric: Metric, points: np.ndarray, mass: np.ndarray, labels: np.ndarray, starts: np.ndarray
) -> float:
    """The mean distortion when each row keeps its cluster, and ``metric`` places the centres.

    Each centre begins at whichever of ``starts`` suits its cluster best.
    """
    labels = np.unique(labels, return_inverse=True)[1]
    mass = mass / mass.sum()
    costs = np.zeros((labels.max() + 1, len(starts)))
    for rows in blocks(len(points), len(starts)):
        np.add.at(costs, labels[rows], (metric.distances(points[rows], starts) * mass[rows]).T)
    centers = starts[costs.argmin(axis=1)].astype(float)
    distortion = np.inf
    for _ in range(_MAX_STEPS):
        centers = metric.move_hard(points, mass, labels, centers)
        before = distortion
        distortion = float(metric.paired(points, centers[labels]) @ mass)
        if distortion >= before * (1 - _TOL):
            break
    return distortion
