"""The pull on each line, and how far it may move. Both come from the straight lines."""

from dataclasses import dataclass

import numpy as np

#: The mean shift is tabulated at this many heights, and followed for this many steps.
_HEIGHTS = np.linspace(0, 1, 129)
_STEPS = 48


@dataclass(frozen=True)
class Settings:
    straightness: float
    angle_power: float
    distance_power: float
    n_controls: int

    @property
    def alpha(self) -> float:
        """The weight of curvature. A line moves only under a pull above ``straightness ** 2``."""
        return self.straightness**2 / (1 + self.straightness**2)

    @property
    def columns(self) -> np.ndarray:
        """Where the control points lie, from 0 at the left axis to 1 at the right."""
        return np.arange(1, self.n_controls + 1) / (self.n_controls + 1)


def pull_and_reach(
    left: np.ndarray, right: np.ndarray, mass: np.ndarray, at: float, settings: Settings
) -> tuple[np.ndarray, np.ndarray]:
    """At one column: each line's pull from −1 to 1, and the signed limit of its move.

    A neighbour's weight is a factor for its slope times a factor for its height, so the sums run
    over distinct slopes and heights, which on a grid are far fewer than the lines.
    """
    own = left + at * (right - left)
    slopes, slope_of = np.unique(np.round(right - left, 12), return_inverse=True)
    heights, height_of = np.unique(np.round(own, 12), return_inverse=True)
    counts = np.zeros((len(slopes), len(heights)))
    np.add.at(counts, (slope_of, height_of), mass)
    angles = np.arctan(slopes) / (np.pi / 2)
    # For a line of each slope: the mass at each height, as far as it runs parallel.
    alike = _nearness(angles, angles, settings.angle_power) @ counts

    near = _nearness(heights, heights, settings.distance_power)
    signed = near * np.sign(heights[:, None] - heights)
    pull = _ratio((alike @ signed)[slope_of, height_of], (alike @ near)[slope_of, height_of])

    near = _nearness(heights, _HEIGHTS, settings.distance_power)
    shifts = _ratio(alike @ (near * (heights[:, None] - _HEIGHTS)), alike @ near)
    mode = own.copy()
    for _ in range(_STEPS):
        place = mode * (len(_HEIGHTS) - 1)
        below = np.minimum(place.astype(np.intp), len(_HEIGHTS) - 2)
        share = place - below
        mode += (1 - share) * shifts[slope_of, below] + share * shifts[slope_of, below + 1]
        mode.clip(0, 1, out=mode)
    return pull, np.sqrt(4 * at * (1 - at)) * (mode - own)


def _nearness(these: np.ndarray, those: np.ndarray, power: float) -> np.ndarray:
    near = np.maximum(1 - np.abs(these[:, None] - those), 0) ** power
    return np.where(near > 1e-100, near, 0)  # denormal numbers are slow


def _ratio(sums: np.ndarray, totals: np.ndarray) -> np.ndarray:
    return np.divide(sums, totals, out=np.zeros_like(sums), where=totals > 0)
