"""Shades a figure's margins beyond a domain, which would otherwise seem to hold no rows."""

from typing import Any

import altair as alt
import numpy as np

from ..base import theme
from ..export import charts, keys
from .chart_centroids import places
from .scene import ScatterMarks

#: The plot's edges beside the start and the end of each axis, as Vega-Lite names them.
_EDGES = {"x": (0, "width"), "y": ("height", 0)}


def cropped_margins(marks: ScatterMarks, axes: list[Any]) -> list[alt.Chart]:
    ends = places(marks, np.array([0, marks.width]), np.array([0, marks.height]))
    layers = []
    for axis in marks.cropped:
        for end, edge in zip(ends[axis], _EDGES[axis], strict=True):
            strip = alt.Chart(charts.inline(**{axis: [end]}))
            strip = strip.mark_rect(color=theme.GRID, aria=False)
            layers.append(strip.encode(axes["xy".index(axis)], **{f"{axis}2": alt.value(edge)}))
    return layers


def cropped_key(marks: ScatterMarks) -> list[Any]:
    if not marks.cropped:
        return []
    return [keys.filled_key("beyond the limits: not drawn", theme.GRID, "square")]
