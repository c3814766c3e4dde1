"""Very many lines as pixels, a column at a time. js/src/parallel/raster.ts has the same rules."""

import math

import numpy as np

from ..export.raster import pixel_ratio

#: Between two axes, lines that run together are drawn as one heavier line, until so many are left.
_MAX_DISTINCT = 20_000
#: The opacity of one line is at least this.
_FAINTEST = 0.07
#: Colours and opacities are rounded to multiples of these, of 255, so that the image packs well.
_COLOR_STEP = 8
_OPACITY_STEP = 4


def line_image(
    heights: np.ndarray,
    n_steps: int,
    weights: np.ndarray,
    colors: np.ndarray,
    size: tuple[int, int],
) -> np.ndarray:
    """RGBA pixels, from the first axis to the last. Lines are one of the chart's pixels wide.

    ``heights`` is lines by evenly spaced places, ``n_steps`` to a gap, from 0 at the image's top to
    1 at its bottom. ``colors`` has (red, green, blue) for each line, or one such row for all.
    """
    ratio = pixel_ratio(size)
    width = size[0] * ratio
    height = size[1] * ratio
    inks = weights[None] if len(colors) == 1 else np.vstack([weights, weights * colors.T])
    n_gaps = (heights.shape[1] - 1) // n_steps
    # A line crosses a column as one run, which takes two entries in a table of differences.
    sums = np.zeros((len(inks), width, height + 1), np.float32)
    for gap in range(n_gaps):
        paths = height * heights[:, gap * n_steps : (gap + 1) * n_steps + 1]
        paths, merged = _merged(paths, inks)
        first, end = (round(side * width / n_gaps) for side in (gap, gap + 1))
        slopes = np.diff(paths, axis=0) * n_steps * n_gaps / width
        halves = ratio / 2 * np.hypot(1, slopes)
        for column in range(first, end):
            step, along = divmod(((column + 0.5) * n_gaps / width - gap) * n_steps, 1)
            i = min(int(step), n_steps - 1)
            middle = paths[i] + (step - i + along) * (paths[i + 1] - paths[i]) + 0.5
            upper = (middle - halves[i]).clip(0, height).astype(np.intp)
            lower = (middle + halves[i]).clip(0, height).astype(np.intp)
            for band, ink in enumerate(merged):
                changes = np.bincount(upper, ink, height + 1) - np.bincount(lower, ink, height + 1)
                sums[band, column] = changes.cumsum()
    return _toned(sums[:, :, :height], colors, float(weights.sum()), size[1])


def _merged(paths: np.ndarray, inks: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Places by lines, and their inks. The first line of a cell stands for it; a lone one stays."""
    telling = paths[:, np.unique([0, paths.shape[1] // 2, paths.shape[1] - 1])]
    side = 1.0
    while True:
        cells = (telling / side).astype(np.int64) @ (2**20) ** np.arange(telling.shape[1])
        _, first, cell = np.unique(cells, return_index=True, return_inverse=True)
        if len(first) <= _MAX_DISTINCT:
            merged = np.array([np.bincount(cell, ink, len(first)) for ink in inks])
            return np.ascontiguousarray(paths[first].T, np.float32), merged
        side *= max(math.sqrt(len(first) / _MAX_DISTINCT), 1.2)


def _toned(sums: np.ndarray, colors: np.ndarray, mass: float, height: int) -> np.ndarray:
    # So many lines over a pixel look nearly solid: some times what an even spread would give.
    crowd = max(6 * mass / height, math.sqrt(mass) / 3.2, 1.2)
    is_inked = sums[0] > 1e-3
    lines = sums[0][is_inked]
    single = max(1 - math.exp(-1.5 / crowd**0.72), _FAINTEST)
    tones = np.maximum(1 - np.exp(-1.5 * (lines / crowd) ** 0.72), single * np.minimum(lines, 1))
    image = np.zeros((*is_inked.shape, 4), np.uint8)
    if len(sums) == 1:
        image[is_inked, :3] = colors.round()
    else:
        mixed = sums[1:, is_inked].T / lines[:, None]
        image[is_inked, :3] = (np.round(mixed / _COLOR_STEP) * _COLOR_STEP).clip(0, 255)
    image[is_inked, 3] = (np.round(255 * tones / _OPACITY_STEP) * _OPACITY_STEP).clip(0, 255)
    return image.transpose(1, 0, 2)
