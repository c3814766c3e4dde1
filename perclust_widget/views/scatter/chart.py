"""The scatterplot as an Altair chart: the faint data, the marks lit by p(c|x), and the discs."""

import math
from collections.abc import Mapping
from typing import Any

import altair as alt
import numpy as np

from ...data.checks import counted
from ...models.clustering.result import ClusterResult
from ...perception.encoding import ChannelValues
from ..base import theme
from ..base.tooltips import row_details
from ..export import charts
from ..export.thinning import thin
from . import chart_glyphs as glyphs
from .channels import ChannelRows
from .chart_centroids import discs, glyph_discs, places, texts
from .chart_keys import channel_key
from .picture import ScatterPicture
from .scene import figure_facts

_RUN = 1_024


def scatter_chart(picture: ScatterPicture, options: Mapping[str, Any]) -> alt.LayerChart:
    """Fields ``x`` and ``y`` are in the data's units."""
    marks, scene = picture.marks, picture.scene
    size = charts.plot_size(marks.width, marks.height, options)
    unit = max(size) * (1 - 2 * theme.PADDING)
    axes = [
        charts.position("x", "x", marks.x_axis, size[0]),
        charts.position("y", "y", marks.y_axis, size[1]),
    ]
    selection = charts.cluster_selection(options["selected"])
    every = picture.rows.marks.points
    kept, rows, side = thin(every[:, 0], every[:, 1], marks.counts, charts.MAX_MARKS)
    points, are_cells = every[kept], side > 0 or marks.counts is not None
    channel_values = ChannelValues()
    if isinstance(picture.rows, ChannelRows):
        channel_values = picture.rows.channel_values(points)
    radius = _row_radius(channel_values, len(kept), size, side * unit)

    drawn = places(marks, points[:, 0], points[:, 1])
    if marks.channel_values is not None:
        drawn |= glyphs.channel_columns(
            channel_values, glyphs.radii(channel_values, radius, len(kept), 0.7)
        )
    if are_cells:
        tooltip_fields = {"rows": np.maximum(np.round(rows), 1).astype(int)}
        tips = [charts.tooltip("rows", "rows", ",d")]
    else:
        tooltip_fields, tips = texts(
            marks.details or row_details(picture.hover, picture.rows.mark_rows)
        )
    memberships = _memberships(picture.clusters, points)
    cloud = alt.Chart(
        charts.inline(mark=range(len(kept)), **drawn, **tooltip_fields, **memberships)
    )
    cloud = cloud.encode(*axes)

    def dots(chart: Any, color: str, shadow: float = 0) -> list[Any]:
        if marks.channel_values is not None:
            return glyphs.glyph_layers(chart, channel_values, color, shadow)
        return [chart.mark_circle(color=color, size=round(4 * radius**2, 1), aria=False)]

    layers = []
    if options["show_points"]:
        faint = cloud.encode(tooltip=tips, **_density(selection, channel_values, rows, are_cells))
        layers += dots(faint, theme.DATA, radius + 1.5)
    # Marks in one place would add up to more than p(c|x).
    lit = charts.lit(cloud, selection, ["mark", *drawn])
    lit = lit.transform_aggregate(p="mean(p)", groupby=list(drawn))
    *parts, bodies = dots(lit.encode(tooltip=[charts.tooltip("p", "p(c|x)", ".2f")]), theme.ACCENT)
    key = charts.membership_opacity(
        color=theme.ACCENT if channel_values.color is None else theme.INK
    )
    layers += [part.encode(charts.membership_opacity(legend=False)) for part in parts]
    layers += [channel_key(each, radius) for each in marks.keys if each.legend.labels]
    layers.append(bodies.encode(key))
    style = options["centroid_style"]
    if scene.channel_values is None and style == "area":
        layers += discs(picture, axes, selection, unit)
    else:
        layers += glyph_discs(
            picture, scene.channel_values or ChannelValues(), axes, selection, unit, style
        )
    notes = charts.sentences(scene.status.notes)
    if are_cells:
        notes.append(f"Drawn as {counted(len(kept), 'cell')}; a darker one holds more rows")
    return charts.finish(layers, size, options, figure_facts(scene), notes)


def _row_radius(
    channel_values: ChannelValues, count: int, size: tuple[int, int], cell: float
) -> float:
    """The largest mark's, as in the live view; but cells are drawn large enough to meet."""
    room = math.sqrt(size[0] * size[1] / count)
    plain = max(0.56 * cell, 1) if cell else min(max(0.55 * room**0.55, 0.9), 3)
    if channel_values.ellipse is not None:
        return 3 * plain
    if channel_values.shape is not None:
        plain = 1.15 * plain + 0.2
    elif channel_values.tilt is not None:
        plain *= 0.8
    return plain if channel_values.size is None else 1.7 * plain


def _memberships(result: ClusterResult, points: np.ndarray) -> dict[str, Any]:
    runs = [
        charts.membership_columns(p.T, numbers)
        for _, numbers, p in result.sparse_memberships(points, _RUN)
    ]
    return {name: [item for run in runs for item in run[name]] for name in runs[0]}


def _density(
    selection: Any, channel_values: ChannelValues, rows: np.ndarray, are_cells: bool
) -> dict[str, Any]:
    """Opacity grows with the logarithm of a cell's rows, and drops while clusters are lit."""
    # Lit rows keep their colours, so the others must then fade further.
    dimmed = {
        "test": charts.any_selected(selection),
        "value": 0.4 if channel_values.color is None else 0.25,
    }
    opacity: Any = alt.value(
        0.45 if len(rows) < 2_000 or channel_values.color is not None else 0.28
    )
    if are_cells:
        densest = max(math.ceil(rows.max()), 8)
        scale = alt.Scale(type="log", domain=[1, densest], range=[0.15, 0.8])
        opacity = alt.Opacity("rows:Q", scale=scale, legend=None)
    return {"fillOpacity": {"condition": dimmed, "value": 1}, "opacity": opacity}
