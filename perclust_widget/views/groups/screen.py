"""From the embedding to a screen whose longer side is 1, at one scale in every direction."""

from dataclasses import dataclass

import numpy as np

from ...models.sampling import rows_at

#: Room round the outermost marks, for discs, names and thumbnails.
_MARGIN = 1.1
#: The screen is no narrower than a square and no flatter than this.
_WIDEST = 2.2
#: A frame holds nearly all rows if it need be no more than so many times the prototypes' span.
_NEARLY_ALL = 0.98
_MOST_ROOM = 2.2
#: Otherwise it gives the prototypes this much room, and holds at least this share of the rows.
_PROTOTYPE_ROOM = 1.3
_LEAST_INSIDE = 0.75
#: Rows are left outside it only if that enlarges the picture by this factor.
_WORTH_FRAMING = 1.4
#: A framed map is this much wider than high, as notebooks are.
_FRAME_ASPECT = 1.4


@dataclass(frozen=True, eq=False)
class Screen:
    """``box`` is the size of the data. In three dimensions it fits the screen however it turns."""

    middle: np.ndarray
    scale: float
    size: np.ndarray
    box: np.ndarray
    #: Whether some rows lie beyond the screen.
    framed: bool = False
    #: Whether the rows are spread along y only to be seen.
    is_strip: bool = False

    @classmethod
    def around(
        cls, points: np.ndarray, prototypes: np.ndarray, counts: np.ndarray | None = None
    ) -> "Screen":
        """Confident rows lie far out, and would squeeze the prototypes: then frame those."""
        whole = cls._around_all(points, prototypes)
        middle = (prototypes.min(axis=0) + prototypes.max(axis=0)) / 2
        size = np.ones(3) if len(middle) == 3 else np.array([1, 1 / _FRAME_ASPECT])
        reaches = _reaches(points, middle, size)
        order = np.argsort(reaches)
        mass = np.ones(len(points)) if counts is None else counts[order]
        most, nearly_all = reaches[order[rows_at(mass, np.array([_LEAST_INSIDE, _NEARLY_ALL]))]]
        span = _reaches(prototypes, middle, size).max()
        rows_reach = nearly_all if nearly_all <= _MOST_ROOM * span else most
        reach = max(_PROTOTYPE_ROOM * span, rows_reach, 0.5)
        # The plot's height is what is fixed.
        gain = whole.size[1] / whole.scale / (2 * reach * size[1])
        if gain < _WORTH_FRAMING or reach >= reaches.max():
            return whole
        box = np.minimum(whole.box / whole.scale / (2 * reach), 3**-0.5)
        return cls(middle, 1 / (2 * reach), size, box, framed=True)

    @classmethod
    def _around_all(cls, points: np.ndarray, prototypes: np.ndarray) -> "Screen":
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

    def beyond(self, points: np.ndarray) -> np.ndarray:
        """How many times farther than the edge each point lies; up to 1 inside the frame."""
        if not self.framed:
            return np.zeros(len(points))
        return 2 * self.scale * _reaches(points, self.middle, self.size)

    def place_within(self, points: np.ndarray) -> np.ndarray:
        """As ``place``, but a point beyond the edge is put on it, in its own direction."""
        if self.is_strip and len(self.size) == 2:
            return self.place(points).clip(0, self.size)
        shrunk = (points - self.middle) / np.maximum(self.beyond(points), 1)[:, None]
        return self.place(self.middle + shrunk)

    def as_selected(self, points: np.ndarray) -> np.ndarray:
        """Where a region finds points: where they lie, but in a strip where they are drawn."""
        return self.read(self.place_within(points)) if self.is_strip else points

    def read(self, places: np.ndarray) -> np.ndarray:
        return (places - self.size / 2) / self.scale + self.middle


def _reaches(points: np.ndarray, middle: np.ndarray, size: np.ndarray) -> np.ndarray:
    """Half the width of the least frame that holds each point: a ball, in three dimensions."""
    if len(middle) == 3:
        return np.linalg.norm(points - middle, axis=1)
    return np.abs((points - middle) / size).max(axis=1)
