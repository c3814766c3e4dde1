"""An image of all the rows, under a chart's vector marks."""

import math
from collections.abc import Sequence
from typing import Any

import altair as alt
import numpy as np

from ...perception.color import rgb_of
from . import charts
from .images import LIVE_ONLY
from .png import png_address

#: Image pixels to each of the chart's; fewer only where the image would have more than so many.
_PIXEL_RATIO = 3
_MAX_PIXELS = 16_000_000
_SHADES = 64


def pixel_ratio(size: tuple[int, int]) -> int:
    return max(min(_PIXEL_RATIO, math.isqrt(_MAX_PIXELS // (size[0] * size[1]))), 1)


def levels_of(colors: Sequence[str]) -> np.ndarray:
    """Colours by (red, green, blue), from 0 to 255."""
    return (255 * rgb_of(colors).T).astype(np.float32)


def shades_at(ramp: Sequence[str], shares: np.ndarray) -> np.ndarray:
    """As ``levels_of``, for places from 0 to 1 along a ramp. Few shades pack well."""
    steps = np.round(shares * (_SHADES - 1)) / (_SHADES - 1)
    stops = np.linspace(0, 1, len(ramp))
    return np.column_stack([np.interp(steps, stops, band) for band in levels_of(ramp).T])


def image_layer(
    pixels: np.ndarray, axes: Sequence[Any], x: Sequence[float], y: Sequence[float]
) -> Any:
    """RGBA pixels between two values of each axis, so that they follow a change of size."""
    data = charts.inline(x=x[:1], x2=x[1:], y=y[:1], y2=y[1:], url=[png_address(pixels)])
    image = alt.Chart(data).mark_image(aspect=False, aria=False)
    return image.encode(*axes, x2="x2:Q", y2="y2:Q", url="url:N")


def is_as_saved(selection: Any, selected: Sequence[int]) -> str:
    """An expression that is true while the selection is the one that the images were made for."""
    store = f"'{selection.name}_store'"
    held = (f"vlSelectionTest({store}, {{cluster: {int(number)}}})" for number in selected)
    return f"({' && '.join([f'length(data({store})) == {len(selected)}', *held])})"


def live_only(layer: Any) -> Any:
    """Mark a layer as one that only serves the pointer, so that files leave it out."""
    layer.mark.style = LIVE_ONLY
    return layer
