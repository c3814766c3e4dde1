"""The centroids of a scatterplot's chart: plain discs, or glyphs like the rows'."""

from functools import partial
from typing import Any

import altair as alt
import numpy as np

from ...perception.encoding import ChannelValues
from ..base import theme
from ..base.tooltips import Details
from ..export import charts
from . import chart_glyphs as glyphs
from .chart_keys import ring_key
from .colors import colors_of
from .discs import DiscLayout
from .linked import LinkedSelection
from .picture import ScatterPicture
from .scene import ScatterMarks

_SIZE = alt.Size("size:Q", scale=None)
_EDGE: dict[str, Any] = {"stroke": theme.PAPER, "strokeWidth": 0.75}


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


def drawn_places(picture: ScatterPicture, discs: Any = slice(None)) -> dict[str, Any]:
    centroids = picture.scene.centroids
    layout = picture.scene.layout
    x = centroids.x + layout.shift_x
    y = centroids.y + layout.shift_y
    return places(picture.marks, x[discs], y[discs])


def disc_base(
    picture: ScatterPicture, axes: list[Any], **more: Any
) -> tuple[Any, list[alt.Tooltip]]:
    centroids = picture.scene.centroids
    columns, tips = texts(centroids.details)
    data = charts.inline(
        cluster=centroids.number,
        **drawn_places(picture),
        weight=[float(f"{weight:.5g}") for weight in centroids.weight],
        **columns,
        **more,
    )
    data["values"].sort(key=lambda disc: -disc["weight"])
    leading = [
        charts.tooltip("cluster", "Cluster"),
        charts.tooltip("weight", "share of rows", ".3~p"),
    ]
    return alt.Chart(data).encode(*axes), [*leading, *tips]


def centroid_layers(
    picture: ScatterPicture,
    axes: list[Any],
    selection: Any,
    unit: float,
    linked: LinkedSelection | None,
) -> list[Any]:
    """``unit`` is the pixels along the screen's longer side."""
    scene = picture.scene
    layout = scene.layout
    values = scene.channel_values or ChannelValues()
    if linked is not None:
        layers = _linked_discs(picture, axes, selection, unit, linked)
    elif scene.channel_values is None and layout.style == "area":
        base, tips = disc_base(picture, axes, size=np.round(4 * (unit * layout.radius) ** 2, 2))
        drawn = base.mark_circle(color=theme.SUMMARY, opacity=1, cursor="pointer")
        style = charts.disc_style(selection) | {"fillOpacity": _by_state(selection, 0, 0.08, 1)}
        layers = [drawn.encode(_SIZE, tooltip=tips, **style).add_params(selection)]
    else:
        layers = _glyph_discs(picture, values, axes, selection, unit)
    return layers


def centroid_keys(picture: ScatterPicture, unit: float) -> list[Any]:
    scene = picture.scene
    is_colored = scene.channel_values is not None and scene.channel_values.color is not None
    color = theme.MUTED if is_colored else theme.SUMMARY
    return area_keys(scene.layout, scene.centroids.weight.max(), unit, "share of rows", color)


def area_keys(layout: DiscLayout, heaviest: float, unit: float, what: str, color: str) -> list[Any]:
    """None where the style shows no share."""
    radius = unit * layout.unit
    if layout.style != "area":
        return [ring_key(heaviest, radius, f"Ring area: {what}")] if layout.style == "ring" else []
    key = charts.weight_area(heaviest, radius, f"Area: {what}", layout.least_share or 0)
    key["legend"].symbolFillColor = color
    nothing = alt.Chart(charts.inline(weight=[]))
    return [nothing.mark_circle(color=color, opacity=1, aria=False).encode(key)]


def _by_state(selection: Any, selected: float, other: float, at_rest: float) -> dict[str, Any]:
    states = [{"param": selection.name, "empty": False, "value": selected}]
    dimmed = {"test": charts.any_selected(selection), "value": other}
    return {"condition": [*states, dimmed], "value": at_rest}


def _glyph_discs(
    picture: ScatterPicture, values: ChannelValues, axes: list[Any], selection: Any, unit: float
) -> list[Any]:
    """Clear discs on top take the clicks."""
    layout = picture.scene.layout
    hole = unit * layout.hole
    outer = unit * layout.radius
    sizes = {"outer": 4 * outer**2, "ring": (hole + outer) ** 2, "band": outer - hole}
    if values.outline is not None:
        sizes["hub"] = 4 * (hole if layout.style == "ring" else unit * layout.body) ** 2
    rounded = {name: np.round(each, 2) for name, each in sizes.items()}
    columns = glyphs.channel_columns(values, unit * layout.body)
    base, tips = disc_base(picture, axes, **columns, **rounded)
    by_state = partial(_by_state, selection)

    layers = []
    if layout.style == "ring" or values.color is not None:
        backing = base.mark_circle(color=theme.PAPER, opacity=1, stroke=theme.INK, aria=False)
        layers.append(
            backing.encode(
                size=alt.Size("outer:Q", scale=None),
                fillOpacity=by_state(0, 0, 0.9),
                strokeWidth=alt.value(0 if values.color is None else 0.6),
            )
        )
    if layout.style == "ring":
        rings = base.mark_point(opacity=1, aria=False).encode(
            size=alt.Size("ring:Q", scale=None),
            strokeWidth=alt.StrokeWidth("band:Q", scale=None),
            stroke=glyphs.color_of(values, theme.SUMMARY, alt.Stroke),
            strokeOpacity=by_state(0.55, 0.15, 0.55),
        )
        layers.append(rings)
    shown = base.encode(fillOpacity=by_state(1, 0.25, 1))
    pies = [pie.encode(fillOpacity=by_state(1, 0.25, 1)) for pie in _pies(picture, axes, unit)]
    bodies = partial(glyphs.glyph_layers, shown, values, theme.SUMMARY, theme.LONGEST_SHADOW)
    if values.outline is None:
        layers += [*bodies(**_EDGE), *pies]
    else:  # a designer's polygon cannot be cut into slices, so the ring is
        hub = shown.mark_circle(color=theme.PAPER, opacity=1, aria=False)
        layers += [*pies, *[hub.encode(size=alt.Size("hub:Q", scale=None))] * len(pies), *bodies()]
    clear = base.mark_circle(opacity=1, fillOpacity=0, stroke=theme.INK, cursor="pointer").encode(
        size=alt.Size("outer:Q", scale=None), strokeWidth=by_state(2, 0, 0), tooltip=tips
    )
    return [*layers, clear.add_params(selection)]


def _wedges(
    picture: ScatterPicture, axes: list[Any], discs: np.ndarray, radii: np.ndarray, **fields: Any
) -> Any:
    """A mark for each of ``discs``, with the fields ``shape`` and ``color``."""
    data = charts.inline(
        cluster=picture.scene.centroids.number[discs],
        **drawn_places(picture, discs),
        size=np.round(4 * radii[discs] ** 2, 1),
        **fields,
    )
    edge: dict[str, Any] = {**_EDGE, "strokeWidth": 0}
    marks = alt.Chart(data).mark_point(filled=True, opacity=1, aria=False, **edge)
    looks = alt.Shape("shape:N", scale=None), alt.Fill("color:N", scale=None)
    return marks.encode(*axes, _SIZE, *looks)


def _pies(picture: ScatterPicture, axes: list[Any], unit: float) -> list[Any]:
    slices = picture.scene.slices
    values = picture.scene.channel_values
    if slices is None or values is None or values.color is None:
        return []
    # One group's part of a cluster may be all of another class than the centre's.
    mixed = (slices.share < 1) | (slices.color != values.color[slices.disc])
    if not mixed.any():
        return []
    discs = slices.disc[mixed]
    spans = zip(discs, *(turns[mixed] for turns in slices.turns()), strict=True)
    shapes = [glyphs.wedge(glyphs.corners_of(values, disc), *turns) for disc, *turns in spans]
    colors = colors_of(values, discs, slices.color[mixed])
    layout = picture.scene.layout
    radii = unit * (layout.body if values.outline is None else layout.radius)
    return [_wedges(picture, axes, discs, radii, shape=shapes, color=colors)]


def _linked_discs(
    picture: ScatterPicture, axes: list[Any], selection: Any, unit: float, linked: LinkedSelection
) -> list[Any]:
    """Outlines, each filled as far as its rows are selected."""
    radii = unit * picture.scene.layout.radius
    shares = np.round(linked.shares.astype(float), 4)
    circle = glyphs.corners_of(ChannelValues(), 0)
    discs = np.flatnonzero(shares)
    shapes = [glyphs.wedge(circle, 0, share) for share in shares[discs]]
    fills = _wedges(picture, axes, discs, radii, shape=shapes, color=[theme.ACCENT] * len(discs))
    base, tips = disc_base(
        picture,
        axes,
        size=np.round(4 * radii**2, 2),
        selected=shares,
        backing=linked.backing.astype(float).round(2),
    )
    outlines = base.mark_circle(opacity=1, fillOpacity=0, stroke=theme.SUMMARY, strokeOpacity=0.6)
    tips.append(charts.tooltip("selected", "Selected", ".3~p"))
    widths = _by_state(selection, 2, 1, 1)
    backs = base.mark_circle(color=theme.PAPER, aria=False)
    backs = backs.encode(_SIZE, alt.Opacity("backing:Q", scale=None))
    return [
        backs,
        fills,
        outlines.encode(_SIZE, strokeWidth=widths, tooltip=tips).add_params(selection),
    ]
