"""How large a scatterplot's centroids are drawn, and where. Lengths are on the unit screen."""

import math
from dataclasses import dataclass

import numpy as np

from ...perception.channels.shape import SHAPES
from ...perception.encoding import ChannelValues
from ..base import theme
from ..base.centroids import Centroids
from ..base.wire import Float64, Uint32
from .options import CentroidStyle
from .separation import separated

#: One pixel, in a plot of the default height.
PIXEL = 1 / (480 * (1 - 2 * theme.PADDING))
#: The least radius that can be seen and clicked; and that of a disc whose colours must be read.
_LEAST_RADIUS = 3 * PIXEL
_LEAST_COLORED = 4 * PIXEL
#: The median disc is this much larger than the least, so that most are to scale.
_MEDIAN_OVER_LEAST = 1.05
#: With channels, the largest disc has at least this radius. No disc has more than the second.
_LEGIBLE_RADIUS = 0.026
_MAX_RADIUS = 0.044
#: The centroids cover at most this share of the screen, so that there is room for them all.
#: Beyond so many they cover less, as most would be moved far from their centres.
_MAX_INK = 0.3
_MANY = 200
_CLEARANCE = 0.3 * PIXEL
_LEAST_GLYPH = 1.5 * PIXEL
#: A disc that moves less than this share of its radius still reads as being at its centre.
_LEAST_MOVE = 0.75
#: How far each shape of unit area reaches from its middle. The first is the circle.
_REACHES = (1, *(float(np.hypot(*np.transpose(theme.OUTLINES[n])).max()) for n in SHAPES[1:]))


@dataclass(frozen=True, eq=False)
class DiscLayout:
    """``unit`` is the radius of a disc, or of a ring's area, at p(c) = 1.

    ``largest`` is the radius of the largest glyph, where that does not show p(c). Each centroid has
    a glyph of radius ``body``, which ends within ``hole``; a ring fills the rest of ``radius``.
    It is drawn ``shift`` away from its centre, so that it hides no other; ``moved`` lists the discs
    for which that shows. Discs of a p(c) below ``least_share`` are all drawn as large as that;
    it is None if all are to scale.
    """

    style: CentroidStyle
    unit: float
    largest: float
    body: Float64
    hole: Float64
    radius: Float64
    shift_x: Float64
    shift_y: Float64
    moved: Uint32
    least_share: float | None


def lay_out_discs(
    centroids: Centroids,
    channel_values: ChannelValues | None,
    asked: CentroidStyle,
    screen: tuple[float, float],
) -> DiscLayout:
    values = channel_values or ChannelValues()
    is_sized = any(each is not None for each in (values.size, values.ellipse, values.outline))
    style: CentroidStyle = "ring" if asked == "area" and is_sized else asked
    roots = np.sqrt(centroids.weight)
    least = _LEAST_RADIUS if channel_values is None else _LEAST_COLORED
    unit = max(centroids.unit_radius, _MEDIAN_OVER_LEAST * least / float(np.median(roots)))
    if channel_values is not None:
        unit = max(unit, _LEGIBLE_RADIUS / roots.max())
    unit = min(unit, _MAX_RADIUS / roots.max())
    largest = _largest_glyph(values, unit * roots.max())
    if style == "area":
        # Needles and corners reach beyond a disc of the same area.
        unit *= 0.6 if values.tilt is not None else 0.8 if values.shape is not None else 1
        body = np.maximum(unit * roots, least)
    elif values.size is None:
        body = np.full(len(roots), largest)
    else:
        body = np.maximum(largest * np.sqrt(values.size.astype(float)), _LEAST_GLYPH)
    is_plain = channel_values is None and style == "area"
    hole = body if is_plain else body * _reaches(values) + theme.RING_GAP * PIXEL
    radius = np.hypot(hole, unit * roots) if style == "ring" else hole
    ink = np.pi * ((radius + _CLEARANCE) ** 2).sum() / (screen[0] * screen[1])
    most_ink = _MAX_INK * min(math.sqrt(_MANY / len(roots)), 1)
    fit = min(math.sqrt(most_ink / ink), 1)

    places = np.column_stack([centroids.x, centroids.y])
    shifts = separated(places, fit * (radius + _CLEARANCE), np.array(screen)) - places
    is_raised = style == "area" and unit * roots.min() < least
    return DiscLayout(
        style=style,
        unit=float(fit * unit),
        largest=fit * largest,
        body=fit * body,
        hole=fit * hole,
        radius=fit * radius,
        shift_x=shifts[:, 0],
        shift_y=shifts[:, 1],
        moved=np.flatnonzero(np.hypot(*shifts.T) > _LEAST_MOVE * fit * radius).astype(np.uint32),
        least_share=float(least / unit) ** 2 if is_raised else None,
    )


def _largest_glyph(values: ChannelValues, widest_disc: float) -> float:
    """A share of the widest disc's radius, between two numbers of pixels."""
    share, least, most = 0.4, 4, 8
    if values.ellipse is not None:
        share, least, most = 1.1, 12, 22
    elif values.outline is not None:
        share, least, most = 1.0, 12, 18
    elif values.size is not None:
        share, least, most = 0.9, 11, 16
    return float(np.clip(share * widest_disc, least * PIXEL, most * PIXEL))


def _reaches(values: ChannelValues) -> np.ndarray | float:
    if values.ellipse is not None:
        xx, xy, yy = np.reshape(values.ellipse, (-1, 3)).astype(float).T
        return (xx + yy) / 2 + np.hypot((xx - yy) / 2, xy) + 0.04
    return 1 if values.shape is None else np.take(_REACHES, values.shape)
