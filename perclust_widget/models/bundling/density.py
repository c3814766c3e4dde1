"""Line density: how crowded the places are that a line passes through."""

import numpy as np

_BLOCK = 32_768


def column_density(heights: np.ndarray) -> np.ndarray:
    """At each control point of one column: the three nearest bins' shares, under a Gaussian."""
    n_bins = int(np.clip(np.sqrt(len(heights)), 8, 64))
    runs = [slice(start, start + _BLOCK) for start in range(0, len(heights), _BLOCK)]
    counts = np.zeros(n_bins + 2)
    for rows in runs:
        place = heights[rows][~np.isnan(heights[rows])] * n_bins
        counts += np.bincount(np.minimum(place.astype(np.intp), n_bins - 1) + 1, None, n_bins + 2)
    shares = counts / max(counts.sum(), 1)
    result = np.empty(len(heights))
    for rows in runs:
        place = heights[rows] * n_bins
        own = np.minimum(np.fmax(place, 0).astype(np.intp), n_bins - 1)
        # exp(−(offset ∓ 1)²/2) for the neighbours, over exp(−offset²/2) for the point's own bin.
        rising = np.exp(place - own - 1)
        falling = np.exp(-1) / rising
        total = falling * shares.take(own) + shares.take(own + 1) + rising * shares.take(own + 2)
        result[rows] = total / (falling + 1 + rising)
    return result


def line_density(controls: np.ndarray) -> np.ndarray:
    """The mean over each line's control points, with the densest line at 1."""
    totals, counts = np.zeros(len(controls)), np.zeros(len(controls))
    for gap, column in np.ndindex(controls.shape[1:]):
        density = column_density(controls[:, gap, column])
        counts += ~np.isnan(density)
        totals += np.fmax(density, 0, out=density)
    totals /= np.maximum(counts, 1)
    return totals / (totals.max() or 1)
