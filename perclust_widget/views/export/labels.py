"""Places for the labels of discs, in pixels. js/src/points/labels.ts has the same rules."""

import numpy as np

#: The directions that a label tries, best first, in eighths of a turn clockwise from above.
_TURNS = np.array([0, 4, 2, 6, 1, 7, 3, 5, 0.5, 7.5, 1.5, 6.5, 2.5, 5.5, 3.5, 4.5]) / 8
_DIRECTIONS = np.column_stack([np.sin(2 * np.pi * _TURNS), -np.cos(2 * np.pi * _TURNS)])
#: If it finds no room beside its disc, it moves away by this many pixels at a time, so often.
_STEP = 9
_MAX_STEPS = 24
#: Of a disc, a label keeps clear of a square with sides of this many radii.
_DISC_SIDE = 1.6


def place_labels(
    centers: np.ndarray,
    radii: np.ndarray,
    sizes: np.ndarray,
    plot: tuple[int, int],
    max_steps: int = _MAX_STEPS,
) -> tuple[np.ndarray, np.ndarray]:
    """Each label's middle, or NaN if the plot is full; and whether it needs a line to its disc.

    The first discs have labels, and earlier ones choose first. No label covers another, or a disc.
    """
    taken = np.column_stack([centers, _DISC_SIDE * radii, _DISC_SIDE * radii])
    middles = np.full(sizes.shape, np.nan)
    is_away = np.zeros(len(sizes), bool)
    for i, size in enumerate(sizes):
        for step in range(max_steps):
            tried = centers[i] + _DIRECTIONS * (radii[i] + size / 2 + 2 + step * _STEP)
            inside = (2 * np.minimum(tried, plot - tried) >= size).all(axis=1)
            gaps = 2 * np.abs(tried[:, None] - taken[:, :2])
            free = inside & ~(gaps < size + taken[:, 2:]).all(axis=2).any(axis=1)
            if free.any():
                middles[i] = tried[free.argmax()]
                is_away[i] = step > 0
                taken = np.vstack([taken, [*middles[i], *size]])
                break
    return middles, is_away
