"""All the rows of a large scatterplot as images, shaded as in the live view."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from ...perception.channels.shape import SHAPES
from ...perception.encoding import ChannelValues
from ..base import theme
from ..export import charts, keys, raster
from ..export.dots import LEAST_LINKED_RADIUS, Dots, Stamp, accent_for
from . import chart_glyphs as glyphs
from .colors import color_places
from .density import CONTOUR_STEP, Density
from .scene import ScatterMarks

#: How far a linked selection's densest place is drawn towards the colour of the ink.
_DEEPEST_LINKED = 0.45
#: Colours deepen in so many steps, as few colours pack well.
_DEPTH_STEPS = 32
#: No shape reaches further than this many radii.
_SHAPE_REACH = 1.7
_INK = raster.levels_of([theme.INK])


def can_rasterize(values: ChannelValues | None) -> bool:
    """Needles, shadows, ellipses and polygons could not be read at the size of a dot."""
    if values is None:
        return True
    return all(each is None for each in (values.tilt, values.depth, values.ellipse, values.outline))


class CloudImages:
    """Of marks at ``points`` on the unit screen, the largest with a ``radius`` in pixels."""

    def __init__(
        self,
        marks: ScatterMarks,
        points: np.ndarray,
        values: ChannelValues,
        density: Density,
        size: tuple[int, int],
        axes: list[Any],
        radius: float,
    ) -> None:
        self._marks = marks
        self._points = points[:, :2]
        self._values = values
        self._density = density
        self._size = size
        self._axes = axes
        self._radius = radius
        shares = self._points / [marks.width, -marks.height] + [0, 1]
        self._places = (theme.PADDING + (1 - 2 * theme.PADDING) * shares) * size
        reach = radius if values.shape is None else _SHAPE_REACH * radius
        stamp = _stamp(values, radius, len(points), raster.pixel_ratio(size))
        self._dots = Dots(self._places, size, reach, stamp=stamp)
        #: What the image of the rows shows of their density, if it needs a key of its own.
        self.keys: list[Any] = []

    def rows(self, ramp: Sequence[str]) -> Any:
        if self._values.color is None:
            return self._layer(self._dots.opaque(raster.shades_at(ramp, self._density.levels())))
        if any(key.legend.ramp for key in self._marks.keys):
            return self._layer(self._with_contours(self._dots.opaque(self._colors())))
        depths = self._density.depths()
        if depths.any():
            self.keys = [keys.text_key("Darker: rows pile up")]
        return self._layer(self._dots.opaque(_deepened(self._colors(), depths)))

    def lit(self, p: np.ndarray) -> Any:
        colors = accent_for(len(p)) if self._values.color is None else self._colors()
        return self._layer(self._dots.opaque(colors, p))

    def linked(self, opacity: np.ndarray) -> Any:
        """Drawn on their own, so that no crowd of other rows takes their place."""
        chosen = np.flatnonzero(opacity)
        x, y = self._points[chosen].T
        levels = Density(x, y, opacity[chosen]).levels()
        colors = _deepened(accent_for(len(chosen)), _DEEPEST_LINKED * levels**2)
        dots = Dots(self._places[chosen], self._size, max(self._radius, LEAST_LINKED_RADIUS))
        return self._layer(dots.opaque(colors, opacity[chosen]))

    def _colors(self) -> np.ndarray:
        palette, places = color_places(self._values)
        return raster.levels_of(palette)[places % len(palette)]

    def _with_contours(self, image: np.ndarray) -> np.ndarray:
        """Every shade of a quantity is a value, so lines show where rows cover each other."""
        up, across = (
            ((np.arange(n) + 0.5) / n - theme.PADDING) / (1 - 2 * theme.PADDING)
            for n in image.shape[:2]
        )
        bands = self._density.contour_bands(
            across * self._marks.width, (1 - up) * self._marks.height
        )
        is_edge = np.zeros(bands.shape, bool)
        is_edge[1:-1] = bands[2:] != bands[:-2]
        is_edge[:, 1:-1] |= bands[:, 2:] != bands[:, :-2]
        if is_edge.any():
            self.keys = [keys.stroked_key(f"{CONTOUR_STEP} times denser inside", theme.INK)]
        image[is_edge] = [*_INK[0].round(), 255]
        return image

    def _layer(self, pixels: np.ndarray) -> Any:
        x, y = (charts.padded_ends(axis) for axis in (self._marks.x_axis, self._marks.y_axis))
        return raster.image_layer(pixels, self._axes, x, y)


def _deepened(colors: np.ndarray, depths: np.ndarray) -> np.ndarray:
    steps = np.round(depths * _DEPTH_STEPS)[:, None] / _DEPTH_STEPS
    return colors + steps * (_INK - colors)


def _stamp(values: ChannelValues, radius: float, count: int, ratio: int) -> Stamp | None:
    """None where all marks are the same disc."""
    if values.size is None and values.shape is None:
        return None
    radii = ratio * glyphs.radii(values, radius, count, 0.7)
    shapes = np.zeros(count, int) if values.shape is None else values.shape

    def cover(marks: np.ndarray, dx: int, dy: int) -> np.ndarray:
        turn = math.atan2(dx, -dy) / (2 * math.pi) % 1
        edges = [abs(glyphs.edge_at(glyphs.shape_corners(i), turn)) for i in range(len(SHAPES))]
        return np.minimum(
            radii[marks] * np.take(edges, shapes[marks]) + 0.5 - math.hypot(dx, dy), 1
        )

    return cover
