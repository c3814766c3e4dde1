"""A short soft fit before a hard one, under squared distance.

Where groups overlap, Lloyd's steps on cells stop in shallow pits that the cells themselves make.
Blurred borders have no such pits, so the centres can slide on.
"""

import numpy as np

from ...perception.cells import Cells
from ...perception.metric import Metric
from .alternation import Mixture, one_pass
from .lloyd import partition

#: β times the mean distortion, at each step. Below about 1, neighbouring centres would meet.
_SHARPNESS = np.linspace(1.5, 5, 30)
_MOMENTUM = 0.8


def smoothed(metric: Metric, coarse: Cells, fine: Cells, centers: np.ndarray) -> np.ndarray:
    """Centres that were moved on the ``coarse`` cells, if they are better on the ``fine`` ones."""
    before = partition(metric, fine, centers).distortion
    if before == 0:
        return centers
    weights = np.full(len(centers), 1 / len(centers))
    moved = centers
    trial = centers
    for sharpness in _SHARPNESS:
        step = one_pass(metric, coarse, Mixture(trial, weights), sharpness / before)
        trial = step.successor.centers + _MOMENTUM * (step.successor.centers - moved)
        moved = step.successor.centers
    return moved if partition(metric, fine, moved).distortion < before else centers
