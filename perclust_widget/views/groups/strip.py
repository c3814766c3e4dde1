"""Where rows are drawn. Two clusters put all rows on the x axis, so these are spread along y.

This is a sina plot: the band of rows is taller where they are denser. A row's y changes none of its
fitted probabilities, since both prototypes lie on the x axis too.
"""

from dataclasses import replace

import numpy as np

from ...data.row_mask import spread
from .level import Level
from .screen import Screen

#: The band takes at most this share of the screen's height, by the number of dimensions.
_MAX_HEIGHT = {2: 0.86, 3: 0.4}
#: Fewer rows than this get a lower band, so that they do not look scattered.
_FULL_ROWS = 400
#: The density is counted in so many bins across the screen, and blurred over a few of them.
_N_BINS = 200
_BLUR = 3
#: Multiples of the golden ratio fill an interval evenly, so neighbours never lie on each other.
_GOLDEN = (5**0.5 - 1) / 2


def strip_places(level: Level) -> tuple[np.ndarray, Screen]:
    """A place for each input row, in the embedding's units, and the screen that shows them."""
    embedding = level.model.embedding_
    points = embedding.copy() if level.shown is None else embedding[level.shown]
    screen = Screen.around(points, level.prototypes)
    n_axes = points.shape[1]
    height = _MAX_HEIGHT[n_axes] * screen.size[1] / screen.scale
    across = (points[:, 0] - screen.middle[0]) * screen.scale + 0.5
    points[:, 1] = screen.middle[1] + height * _offsets(across.clip(0, 1))
    if n_axes == 3:
        screen = Screen.around(points, level.prototypes)
    places = np.column_stack([spread(axis, level.shown, np.nan) for axis in points.T])
    return places, replace(screen, is_strip=True)


def _offsets(across: np.ndarray) -> np.ndarray:
    """From -0.5 to 0.5, for places from 0 to 1."""
    counts, edges = np.histogram(across, _N_BINS, (0, 1))
    kernel = np.exp(-0.5 * (np.arange(-3 * _BLUR, 3 * _BLUR + 1) / _BLUR) ** 2)
    density = np.convolve(counts, kernel, "same")
    # The square root leaves room for the few unsure rows beside a pile of confident ones.
    heights = np.sqrt(density / density.max() * min(len(across) / _FULL_ROWS, 1))
    offsets = np.empty(len(across))
    offsets[np.argsort(across, kind="stable")] = (np.arange(len(across)) * _GOLDEN + 0.5) % 1 - 0.5
    return offsets * np.interp(across, (edges[:-1] + edges[1:]) / 2, heights)
