"""Bands in outline, without labels, for outputs whose widgets cannot start."""

import numpy as np

from ..base import theme
from ..export.canvas import Canvas
from .bundles import Arrangement
from .heights import decoded
from .scene import ParallelScene

#: Only the heaviest bands and the worst outliers are drawn.
_MAX_BANDS = 12
_MAX_OUTLIERS = 12


def sketch_bands(scene: ParallelScene, arrangement: Arrangement) -> bytes:
    """A PNG of the axes, the ribbons, their centres and the outliers."""
    bands = scene.fit.bands
    canvas = Canvas(2, 1)
    x = np.linspace(0, 2, len(arrangement.order))

    def fill(bottom: np.ndarray, top: np.ndarray, color: str, alpha: float) -> None:
        known = np.isfinite(bottom + top)
        if known.any():
            canvas.band(x[known], bottom[known], top[known], color, alpha)

    for at in x:
        canvas.band(np.array([at, at]), np.zeros(2), np.ones(2), theme.RULE, 1)
    centers = arrangement.heights(bands.center)
    ends = [arrangement.heights(end) for end in (bands.ribbon_low, bands.ribbon_high)]
    half = (0.6 + 2 * bands.weight / bands.weight.max())[:, None] / canvas.scale
    layers = (np.minimum(*ends), np.maximum(*ends), 0.22), (centers - half, centers + half, 0.9)
    for bottom, top, alpha in layers:
        for i in np.argsort(-bands.weight)[:_MAX_BANDS]:
            fill(bottom[i], top[i], theme.category_color(int(bands.number[i])), alpha)
    far = arrangement.heights(decoded(np.array(scene.outliers.heights).T[:_MAX_OUTLIERS]))
    for heights in far:
        fill(heights - 0.7 / canvas.scale, heights + 0.7 / canvas.scale, theme.INK, 0.6)
    return canvas.png()
