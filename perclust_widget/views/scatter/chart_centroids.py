"""The centroids of a scatterplot's chart: plain discs, or glyphs like the rows'."""

from typing import Any

import altair as alt
import numpy as np

from ...perception.encoding import ChannelValues
from ..base import theme
from ..base.tooltips import Details
from ..export import charts
from . import chart_glyphs as glyphs
from .chart_keys import ring_key
from .picture import ScatterPicture
from .scene import ScatterMarks


def places(marks: ScatterMarks, x: np.ndarray, y: np.ndarray) -> dict[str, Any]:
    """The fields ``x`` and ``y``, in the data's units."""
    return {
        "x": charts.axis_values(marks.x_axis, x / marks.width),
        "y": charts.axis_values(marks.y_axis, y / marks.height),
    }


def texts(details: Details) -> tuple[dict[str, Any], list[alt.Tooltip]]:
    """A field for each column of a tooltip, and the lines that show them."""
    fields = [f"text_{i}" for i in range(len(details.titles))]
    tips = [charts.tooltip(*pair) for pair in zip(fields, details.titles, strict=True)]
    return dict(zip(fields, details.texts, strict=True)), tips


def _base(picture: ScatterPicture, axes: list[Any], **more: Any) -> tuple[Any, list[alt.Tooltip]]:
    centroids = picture.scene.centroids
    columns, tips = texts(centroids.details)
    data = charts.inline(
        cluster=centroids.number,
        **places(picture.marks, centroids.x, centroids.y),
        weight=[float(f"{weight:.5g}") for weight in centroids.weight],
        **columns,
        **more,
    )
    data["values"].sort(key=lambda disc: -disc["weight"])  # small ones go on top
    leading = [charts.tooltip("cluster", "Cluster"), charts.tooltip("weight", "p(c)", ".3~p")]
    return alt.Chart(data).encode(*axes), [*leading, *tips]


def discs(picture: ScatterPicture, axes: list[Any], selection: Any, unit: float) -> list[Any]:
    """``unit`` is the pixels along the screen's longer side."""
    centroids = picture.scene.centroids
    base, tips = _base(picture, axes)
    area = charts.weight_area(centroids.weight.max(), centroids.unit_radius * unit)
    drawn = base.mark_circle(color=theme.SUMMARY, opacity=1, cursor="pointer")
    return [drawn.encode(area, tooltip=tips, **charts.disc_style(selection)).add_params(selection)]


def glyph_discs(
    picture: ScatterPicture,
    channel_values: ChannelValues,
    axes: list[Any],
    selection: Any,
    unit: float,
    style: str,
) -> list[Any]:
    """Sized as in js/src/scatter/centroids.ts. Clear discs on top take the clicks."""
    weights, unit_radius = (
        picture.scene.centroids.weight,
        picture.scene.centroids.unit_radius * unit,
    )
    share, least, most = 0.4, 4, 8
    if channel_values.size is not None or channel_values.ellipse is not None:
        share, least, most = (0.65, 9, 15) if channel_values.ellipse is None else (1.1, 12, 22)
        style = "ring" if style == "area" else style
    largest = min(max(share * unit_radius * weights.max() ** 0.5, least), most)
    unit_radius *= (
        0.6 if channel_values.tilt is not None else 0.8 if channel_values.shape is not None else 1
    )
    unit_radius *= 0.8 if style == "ring" else 1
    by_weight = unit_radius * np.sqrt(weights)
    radius = glyphs.radii(
        channel_values, by_weight if style == "area" else largest, len(weights), 1.5
    )
    hole = radius * _reaches(channel_values) + theme.RING_GAP
    outer = np.hypot(hole, by_weight) if style == "ring" else hole
    sizes = {"outer": 4 * outer**2, "ring": (hole + outer) ** 2, "band": outer - hole}
    rounded = {name: np.round(values, 2) for name, values in sizes.items()}
    base, tips = _base(picture, axes, **glyphs.channel_columns(channel_values, radius), **rounded)

    def by_state(selected: float, other: float, at_rest: float) -> dict[str, Any]:
        states = [{"param": selection.name, "empty": False, "value": selected}]
        dimmed = {"test": charts.any_selected(selection), "value": other}
        return {"condition": [*states, dimmed], "value": at_rest}

    shown = base.encode(fillOpacity=by_state(1, 0.25, 0.92))
    edge = {"stroke": theme.PAPER, "strokeWidth": 0.75}
    layers = glyphs.glyph_layers(shown, channel_values, theme.SUMMARY, theme.LONGEST_SHADOW, **edge)
    if style == "ring":
        rings = base.mark_point(opacity=1, fill=theme.PAPER, aria=False).encode(
            size=alt.Size("ring:Q", scale=None),
            strokeWidth=alt.StrokeWidth("band:Q", scale=None),
            stroke=glyphs.color_of(channel_values, theme.SUMMARY, alt.Stroke),
            strokeOpacity=by_state(0.55, 0.15, 0.55),
            fillOpacity=by_state(0, 0, 0.7),
        )
        layers = [rings, *layers, ring_key(weights.max(), unit_radius)]
    elif style == "area":
        color = theme.SUMMARY if channel_values.color is None else theme.MUTED
        key = charts.weight_area(weights.max(), unit_radius)
        nothing = alt.Chart(charts.inline(weight=[]))
        layers.append(nothing.mark_circle(color=color, opacity=0.82, aria=False).encode(key))
    clear = base.mark_circle(opacity=1, fillOpacity=0, stroke=theme.INK, cursor="pointer").encode(
        size=alt.Size("outer:Q", scale=None), strokeWidth=by_state(2, 0, 0), tooltip=tips
    )
    return [*layers, clear.add_params(selection)]


def _reaches(channel_values: ChannelValues) -> Any:
    if channel_values.ellipse is not None:
        xx, xy, yy = np.reshape(channel_values.ellipse, (-1, 3)).astype(float).T
        return (xx + yy) / 2 + np.hypot((xx - yy) / 2, xy) + 0.04
    return 1 if channel_values.shape is None else np.take(glyphs.REACHES, channel_values.shape)
