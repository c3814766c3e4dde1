"""The outline of a selected region in a chart."""

from typing import Any

import altair as alt

from ..base import theme
from ..base.region import Region
from . import charts


def region_outline(region: Region, axes: list[Any]) -> alt.Chart:
    """``axes`` encode the fields ``x`` and ``y``, in the region's units."""
    corners = [(i, *corner) for i, polygon in enumerate(region.polygons) for corner in polygon]
    polygon, x, y = zip(*corners, strict=True)
    data = charts.inline(polygon=polygon, corner=range(len(x)), x=x, y=y)
    lines = alt.Chart(data).mark_line(
        interpolate="linear-closed",
        color=theme.INK,
        strokeWidth=1,
        strokeDash=[4, 3],
        clip=True,
        aria=False,
    )
    return lines.encode(*axes, detail="polygon:N", order="corner:Q")
