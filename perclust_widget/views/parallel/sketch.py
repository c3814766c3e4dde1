"""Bands in outline, for outputs whose widgets cannot start."""

import math

import numpy as np

from ..base import theme
from ..base.axes import scaled_title
from ..base.ticks import placed_ticks
from ..export.canvas import Canvas
from ..export.frame import LINE, Frame, thinned
from .bundles import Arrangement
from .heights import decoded
from .scene import AxisMarks, ParallelMarks, ParallelScene

#: Only the heaviest bands and the worst outliers are drawn.
_MAX_BANDS = 12
_MAX_OUTLIERS = 12
#: With fewer pixels than this between axes, only some of them are labelled.
_LABEL_ROOM = 44
_N_TICKS = 4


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


def with_axes(png: bytes, marks: ParallelMarks, arrangement: Arrangement) -> str:
    """An SVG of a sketch with its axes' titles and ticks."""
    frame = Frame.around(png)
    n_gaps = len(arrangement.order) - 1
    stride = math.ceil(_LABEL_ROOM * n_gaps / frame.width)
    room = min(stride * frame.width / n_gaps, 1.5 * _LABEL_ROOM)
    for turn, place in enumerate(range(0, n_gaps + 1, stride)):
        axis = arrangement.order[place]
        x = place / n_gaps
        # Titles take turns on two lines, so that each has twice the room.
        dy = -LINE * (1 + turn % 2)
        frame.text(x, 1, scaled_title(marks.axes[axis].axis), room=2 * room, dy=dy, is_title=True)
        for at, label in thinned(_ticks(marks.axes[axis]), LINE / frame.height):
            y = 1 - at if axis in arrangement.flipped else at
            frame.text(x, y, label, room=room, anchor="end", dx=-3)
    return frame.svg()


def _ticks(marks: AxisMarks) -> list[tuple[float, str]]:
    if marks.constant is not None:
        return [(0.5, marks.constant)]
    if marks.levels is None:
        return placed_ticks(marks.axis, _N_TICKS)
    middles = (marks.levels.low + marks.levels.high) / 2
    return list(zip(middles.tolist(), marks.levels.labels, strict=True))
