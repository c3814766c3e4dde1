"""Bands in outline, without labels, for outputs whose widgets cannot start."""

import numpy as np

from ..base import theme
from ..export.canvas import Canvas
from .bundles import Arrangement
from .scene import Bands

#: Only the heaviest bands are drawn.
_MAX_BANDS = 12


def sketch_bands(bands: Bands, arrangement: Arrangement) -> bytes:
    """A PNG of the axes, the bands and their centres."""
    canvas = Canvas(2, 1)
    x = np.linspace(0, 2, len(arrangement.order))
    for at in x:
        canvas.band(np.array([at, at]), np.zeros(2), np.ones(2), theme.RULE, 1)
    centers, *ends = (arrangement.heights(h) for h in (bands.center, bands.low, bands.high))
    half = (0.6 + 2 * bands.weight / bands.weight.max())[:, None] / canvas.scale
    layers = (np.minimum(*ends), np.maximum(*ends), 0.14), (centers - half, centers + half, 0.9)
    for bottom, top, alpha in layers:
        for i in np.argsort(-bands.weight)[:_MAX_BANDS]:
            known = np.isfinite(bottom[i] + top[i])
            if known.any():
                color = theme.category_color(int(bands.number[i]))
                canvas.band(x[known], bottom[i, known], top[i, known], color, alpha)
    return canvas.png()
