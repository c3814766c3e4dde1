"""Thin lines from a chart's discs. js/src/scatter/annotations.ts draws the same."""

from typing import Any

import altair as alt
import numpy as np

from ..base import theme
from ..export import charts, keys
from .chart_centroids import drawn_places, places
from .picture import ScatterPicture

#: In pixels: a line's width, that of the pale edge that makes it stand out, and a dot's radius.
_WIDTH = 1
_HALO_WIDTH = 2
_DOT = 2
#: A panel may have next to none of a cluster. Below this radius in pixels its disc gets no line.
_LEAST_SEEN = 1
#: A disc, a line and a dot.
_KEY_SHAPE = (
    "M-0.1,0A0.55,0.55,0,1,1,-1.2,0A0.55,0.55,0,1,1,-0.1,0L0.85,0"
    "A0.12,0.12,0,1,1,1.09,0A0.12,0.12,0,1,1,0.85,0"
)


def leaders(
    picture: ScatterPicture, axes: list[Any], unit: float, discs: np.ndarray, ends: np.ndarray
) -> list[alt.Chart]:
    """From each disc's rim to its end, which is in pixels from its middle, with y down.

    Where the disc covers the end, the line starts in its middle.
    """
    radii = unit * picture.scene.layout.radius[discs]
    lengths = np.linalg.norm(ends, axis=1)
    starts = ends * np.where(lengths > radii, radii / lengths, 0)[:, None]
    columns = np.hstack([starts, ends]).round(1).T
    offsets = dict(zip(("xOffset", "yOffset", "x2Offset", "y2Offset"), columns, strict=True))
    data = charts.inline(**drawn_places(picture, discs), **offsets)
    shifts: dict[str, Any] = {name: alt.ExprRef(f"datum.{name}") for name in offsets}
    base = alt.Chart(data).encode(*axes, x2="x:Q", y2="y:Q")
    return [
        base.mark_rule(color=color, strokeWidth=width, aria=False, **shifts)
        for color, width in ((theme.PAPER, _HALO_WIDTH), (theme.INK, _WIDTH))
    ]


def true_centers(picture: ScatterPicture, axes: list[Any], unit: float) -> list[alt.Chart]:
    """A line from each disc that was moved aside to a dot at its cluster's centre."""
    centroids = picture.scene.centroids
    layout = picture.scene.layout
    moved = layout.moved[unit * layout.radius[layout.moved] >= _LEAST_SEEN]
    if len(moved) == 0:
        return []
    ends = unit * np.column_stack([-layout.shift_x, layout.shift_y])[moved]
    data = charts.inline(**places(picture.marks, centroids.x[moved], centroids.y[moved]))
    dots = alt.Chart(data).mark_circle(
        color=theme.INK,
        opacity=1,
        size=4 * _DOT**2,
        stroke=theme.PAPER,
        strokeWidth=(_HALO_WIDTH - _WIDTH) / 2,
        aria=False,
    )
    return [*leaders(picture, axes, unit, moved, ends), dots.encode(*axes)]


def true_center_key() -> alt.Chart:
    return keys.stroked_key("moved disc and its true centre", theme.INK, _KEY_SHAPE)
