"""One step towards each cluster's geometric median, or the centre of a power of the distance.

Weiszfeld's step bounds each member's cost by a parabola, which is infinitely steep for a member
under the centre, and sticks there. So the nearest member, the anchor, keeps its true cost, and
only the others are bounded.
"""

import numpy as np

#: With a power above 1, the best share of the step is found on this grid, refined a few times.
_GRID = np.linspace(0, 1, 65)[1:, None]
_REFINEMENTS = 4


def weiszfeld_step(
    total: np.ndarray, pull: np.ndarray, anchors: np.ndarray, hold: np.ndarray, power: float = 1
) -> np.ndarray:
    """The new centres, clusters by axes.

    A member pulls by its weight × distance ** (power − 2). ``pull`` is the sum of that over all
    but the anchors, ``total`` the sum of their pulls × places, and ``hold`` the anchors' weight.
    """
    means = np.divide(total, pull[:, None], out=anchors.astype(float), where=pull[:, None] > 0)
    step = means - anchors
    length = np.sqrt(np.einsum("ij,ij->i", step, step))
    return anchors + _share_of_step(hold, pull * length, length, power)[:, None] * step


def _share_of_step(
    hold: np.ndarray, force: np.ndarray, length: np.ndarray, power: float
) -> np.ndarray:
    """The share of the step at which the anchor's hold balances the others' force."""
    if power == 1:
        return 1 - np.divide(hold, force, out=np.ones_like(force), where=force > hold)
    low = np.zeros_like(force)
    width = 1.0
    for _ in range(_REFINEMENTS):
        shares = low + width * _GRID
        short = hold * (shares * length) ** (power - 1) < force * (1 - shares)
        width /= len(_GRID)
        low = low + width * short.sum(axis=0)
    return low
