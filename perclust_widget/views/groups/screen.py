"""From the embedding to a screen whose longer side is 1, at one scale in every direction."""

from dataclasses import dataclass

import numpy as np

#: Room round the outermost marks, for discs, names and thumbnails.
_MARGIN = 1.1
#: The screen is no narrower than a square and no flatter than this.
_WIDEST = 2.2


@dataclass(frozen=True, eq=False)
class Screen:
    """``box`` is the size of the data. In three dimensions it fits the screen however it turns."""

    middle: np.ndarray
    scale: float
    size: np.ndarray
    box: np.ndarray

    @classmethod
    def around(cls, points: np.ndarray, prototypes: np.ndarray) -> "Screen":
        low = np.minimum([axis.min() for axis in points.T], prototypes.min(axis=0))
        high = np.maximum([axis.max() for axis in points.T], prototypes.max(axis=0))
        extent = high - low
        if len(extent) == 3:
            offsets = (np.r_[points, prototypes] - (low + high) / 2) ** 2
            diameter = 2 * float(np.sqrt(offsets.sum(axis=1).max()))
            side, size = max(diameter, 0.8 * float(np.linalg.norm(extent)), 1.0), np.ones(3)
        else:
            side = max(float(extent.max()), 1.0) * _MARGIN
            size = np.array([1, np.clip(extent[1] / side + _MARGIN - 1, 1 / _WIDEST, 1)])
        return cls((low + high) / 2, 1 / side, size, extent / side)

    def place(self, points: np.ndarray) -> np.ndarray:
        return (points - self.middle) * self.scale + self.size / 2

    def read(self, places: np.ndarray) -> np.ndarray:
        return (places - self.size / 2) / self.scale + self.middle
