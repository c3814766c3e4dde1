"""How groups of rows share the clusters of one fit, and which differences are beyond chance.

Chance is a shuffle of the groups among the rows. So each row is one observation, whatever it
weighs.
"""

from dataclasses import dataclass

import numpy as np
from scipy.sparse import csc_array
from scipy.special import expit, logit, ndtri, xlogy

from ...perception.group_cells import GroupCells
from ...perception.metric import blocks
from .result import ClusterResult

#: The chance that random groups have any difference marked.
FALSE_ALARM_RATE = 0.01
#: Memberships that vary less than this are the same in every row, but for rounding.
_LEAST_SPREAD = 1e-9
#: A saddlepoint is found between these, in standard deviations⁻¹, by so many halvings.
_SADDLE_RANGE = (1e-3, 1e4)
_HALVINGS = 40


@dataclass(frozen=True, eq=False)
class Differences:
    """Matrices are groups by remaining clusters.

    ``verdict`` is 1 where a share is greater than chance explains, −1 where it is less, or else 0.
    ``bits`` is each group's part of I(group; C).
    """

    share: np.ndarray
    expected: np.ndarray
    z: np.ndarray
    verdict: np.ndarray
    bits: np.ndarray


def compare_groups(result: ClusterResult, cells: GroupCells) -> Differences:
    totals, squares, far = _sums(result, cells)
    masses = cells.by_group(1)
    share = np.clip(result.weights + totals / masses[:, None], 0, 1)
    expected = masses @ share / masses.sum()
    # The sums were taken around the fit's p(c), which is nearly the mean, to keep their digits.
    offset = totals.sum(axis=0) / masses.sum()
    all_squares = cells.sums(2).sum()
    spread = squares[1] - 2 * offset * squares[0] + offset**2 * all_squares
    excess = totals - masses[:, None] * offset

    counts = cells.by_group(0)
    n_rows = counts.sum()
    fraction = np.broadcast_to(counts[:, None] / n_rows, share.shape)
    variance = fraction * (1 - fraction) * spread * n_rows / max(n_rows - 1, 1)
    varies = (variance > 0) & (spread > _LEAST_SPREAD**2 * all_squares)
    z = np.where(varies, excess, 0) / np.sqrt(np.where(varies, variance, 1))

    # Of two groups, one has what the other lacks: that is one test.
    n_tests = share.size // 2 if len(counts) == 2 else share.size
    level = FALSE_ALARM_RATE / n_tests / 2
    at = np.nonzero(np.abs(z) > -ndtri(level))
    # What a majority gains, the rest lose, and the rest have the longer tail.
    is_gain = (z[at] > 0) == (fraction[at] <= 0.5)
    cubes, fourths = far[is_gain.astype(np.intp), :, at[1]].T
    smaller = np.minimum(fraction[at], 1 - fraction[at])
    chance = _tail(np.abs(excess[at]), smaller, variance[at], cubes, fourths)
    verdict = np.zeros(share.shape, np.int8)
    verdict[at] = np.sign(z[at]) * (chance < level)

    surprise = xlogy(share, share) - xlogy(share, np.maximum(expected, 1e-300))
    bits = np.maximum(surprise.sum(axis=1), 0) * masses / masses.sum() / np.log(2)
    return Differences(share, expected, z, verdict, bits)


def _sums(result: ClusterResult, cells: GroupCells) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """With d = p(c|x) − p(c) and w a row's weight, for each cluster:

    Σ w·d in each group; Σ w²·d and Σ w²·d²; and Σ |w·d|³ and Σ |w·d|⁴, below 0 and above it.
    """
    n_places = len(cells.places)
    n_clusters = len(result.weights)
    shape = cells.n_groups, n_places
    masses = csc_array((cells.sums(1), (cells.group, cells.place)), shape=shape)
    second, third, fourth = (np.bincount(cells.place, cells.sums(n), n_places) for n in (2, 3, 4))
    totals = np.zeros((cells.n_groups, n_clusters))
    squares = np.zeros((2, n_clusters))
    far = np.zeros((2, 2, n_clusters))
    for block in blocks(n_places, n_clusters):
        gaps = result.memberships(cells.places[block]) - result.weights[:, None]
        totals += masses[:, block] @ gaps.T
        squared = gaps * gaps
        squares += gaps @ second[block], squared @ second[block]
        above = np.maximum(gaps, 0)
        for side, sizes in zip(far, (above - gaps, above), strict=True):
            cubed = squared * sizes
            side += cubed @ third[block], (cubed * sizes) @ fourth[block]
    return totals, squares, far


def _tail(
    excess: np.ndarray,
    fraction: np.ndarray,
    variance: np.ndarray,
    cubes: np.ndarray,
    fourths: np.ndarray,
) -> np.ndarray:
    """The chance that a random ``fraction`` of the rows has so great an excess.

    The normal law understates it where a few rows make the excess: in a small cluster, in a small
    group, or under uneven weights. So the far rows count as equal jumps, of the number and size
    that give their third and fourth powers, and the rest as normal. The tail of that sum is
    Chernoff's bound, with the saddlepoint's factor where that lowers it.
    """
    has_jumps = fourths > 0
    jump = np.where(has_jumps, fourths, 1) / np.where(has_jumps, cubes, 1)
    n_jumps = has_jumps * cubes / jump**3
    normal = np.maximum(variance - fraction * (1 - fraction) * n_jumps * jump**2, 0)
    low, high = (end / np.sqrt(variance) for end in _SADDLE_RANGE)
    for _ in range(_HALVINGS):
        tilt = np.sqrt(low * high)
        drawn = expit(logit(fraction) + tilt * jump)
        falls_short = n_jumps * jump * (drawn - fraction) + normal * tilt < excess
        low = np.where(falls_short, tilt, low)
        high = np.where(falls_short, high, tilt)
    each = np.logaddexp(np.log1p(-fraction), np.log(fraction) + tilt * jump)
    cumulant = n_jumps * (each - fraction * tilt * jump) + normal * tilt**2 / 2
    curvature = n_jumps * jump**2 * drawn * (1 - drawn) + normal
    return np.exp(cumulant - tilt * excess) / np.maximum(tilt * np.sqrt(2 * np.pi * curvature), 1)
