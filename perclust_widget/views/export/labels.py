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
#: In pixels, between a label and its disc.
_GAP = 2
#: Other discs are at least so many of a label's heights away: as a rule, and if it has a line.
_CLEAR = 1.0
_CLEAR_WITH_LINE = 0.5


def place_labels(
    centers: np.ndarray,
    radii: np.ndarray,
    sizes: np.ndarray,
    plot: tuple[int, int],
    max_steps: int = _MAX_STEPS,
    is_optional: bool = False,
) -> tuple[np.ndarray, np.ndarray]:
    """Each label's middle, or NaN if it has no place; and whether it needs a line to its disc.

    The first discs have labels, and earlier ones choose first. No label covers another, or a disc.
    It prefers a place beside its own disc and far from all others. If it has none and
    ``is_optional``, it needs a place with a clear line to its disc; otherwise any place will do.
    """
    taken = np.column_stack([centers, _DISC_SIDE * radii, _DISC_SIDE * radii])
    middles = np.full(sizes.shape, np.nan)
    is_away = np.zeros(len(sizes), bool)
    for i, size in enumerate(sizes):
        is_other = (np.arange(len(radii)) != i) & (radii > 0)
        others = centers[is_other], radii[is_other]
        for step in range(max_steps):
            tried = centers[i] + _DIRECTIONS * (radii[i] + size / 2 + _GAP + step * _STEP)
            tried[:, 0] = tried[:, 0].clip(size[0] / 2, plot[0] - size[0] / 2)
            is_inside = (2 * np.minimum(tried, plot - tried) >= size - 1e-6).all(axis=1)
            gaps = 2 * np.abs(tried[:, None] - taken[:, :2])
            free = tried[is_inside & ~(gaps < size + taken[:, 2:]).all(axis=2).any(axis=1)]
            ends = nearest_points(free, size, centers[i])
            own = np.linalg.norm(ends - centers[i], axis=1) - radii[i]
            nearest = _gap_to_discs(free, size, *others)
            if step == 0:
                is_good = nearest >= np.maximum(own, 0) + _CLEAR * size[1]
            else:
                is_good = (nearest >= _CLEAR_WITH_LINE * size[1]) & (own >= _STEP / 2)
                is_good &= ~_crosses_discs(centers[i], ends, *others)
            if is_good.any() or (len(free) and not is_optional):
                middles[i] = free[is_good.argmax()]
                is_away[i] = step > 0
                taken = np.vstack([taken, [*middles[i], *size]])
                break
    return middles, is_away


def nearest_points(middles: np.ndarray, sizes: np.ndarray, points: np.ndarray) -> np.ndarray:
    """Where each box is nearest to a point."""
    return np.clip(points, middles - sizes / 2, middles + sizes / 2)


def _gap_to_discs(
    middles: np.ndarray, size: np.ndarray, centers: np.ndarray, radii: np.ndarray
) -> np.ndarray:
    offsets = nearest_points(middles[:, None], size, centers) - centers
    return (np.linalg.norm(offsets, axis=2) - radii).min(axis=1, initial=np.inf)


def _crosses_discs(
    start: np.ndarray, ends: np.ndarray, centers: np.ndarray, radii: np.ndarray
) -> np.ndarray:
    """For the line from ``start`` to each of ``ends``."""
    ways = ends - start
    offsets = centers - start
    shares = (ways @ offsets.T / np.maximum((ways**2).sum(axis=1, keepdims=True), 1e-9)).clip(0, 1)
    return (np.linalg.norm(shares[..., None] * ways[:, None] - offsets, axis=2) < radii).any(axis=1)
