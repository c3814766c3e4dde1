"""A scatterplot's groups as an Altair chart: a panel for each, or one panel of differences."""

import math
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import altair as alt
import numpy as np

from ...data.checks import counted
from ..base import theme
from ..export import charts
from ..export.lettering import shortened, text_width, text_zoom, wrapped
from .chart import Cloud, Frame, Highlights, cells_key, cells_note
from .chart_centroids import area_keys, centroid_layers, disc_base, drawn_places
from .chart_keys import usual_key, verdict_key
from .chart_names import name_layers
from .facets import GroupPanel
from .picture import ScatterPicture
from .scene import figure_facts

#: In pixels: the gap between panels, and the least width of one whose discs get our names.
_GAP = 12
_NAMED_WIDTH = 220
#: Each panel may have this many marks, however many panels there are.
_LEAST_MARKS = 1_000
_MAX_COLUMNS = 5
#: By verdict.
_COLORS = {1: theme.COLORS["more"], -1: theme.COLORS["fewer"], 0: theme.DATA}
_WORDS = {1: "more", -1: "fewer", 0: "within chance"}
#: The rows are paler than usual, so that grey discs stand out. js/src/scatter/facets.ts agrees.
_RAMP = (theme.on_ramp((theme.RULE, theme.CLOUD_RAMP[0]), 0.5), theme.CLOUD_RAMP[1])


def facet_chart(
    picture: ScatterPicture, options: Mapping[str, Any], highlights: Highlights
) -> alt.HConcatChart:
    """The panels, and beside them the keys that they share."""
    facets = picture.marks.facets
    scene = picture.scene
    assert facets is not None and scene.facets is not None
    is_difference = options["facet_style"] == "differences"
    shown = list(range(len(facets.labels)))
    if is_difference:
        label = options["facet_group"]
        shown = [scene.facets.most_unlike if label is None else facets.labels.index(label)]
    n_columns, size = _grid(picture, len(shown), options)
    selection = charts.cluster_selection(options["selected"])
    if highlights.linked is not None:  # its shares are those of all groups together
        nothing = 0 * highlights.linked.shares
        linked = replace(highlights.linked, shares=nothing, backing=nothing)
        highlights = replace(highlights, linked=linked)

    zoom = text_zoom(options)
    untitled = {**options, "title": None, "caption": False}
    panels = []
    clouds = []
    for place, group in enumerate(shown):
        frame = Frame(
            size, _axes(picture, size, place, n_columns, len(shown), zoom), selection, zoom
        )
        panel = scene.facets.panels[group]
        heading = facets.labels[group]
        if is_difference:
            part = _of_differences(picture, panel)
            cloud = Cloud(part, frame, ramp=_RAMP)
            heading = f"{facets.title}: {heading}, against all rows"
        else:
            part = _of_group(picture, panel)
            if options["caption"] is not True:
                heading = f"{facets.title}: {heading}"
            most = max(charts.MAX_MARKS // len(shown), _LEAST_MARKS)
            cloud = Cloud(part, frame, np.flatnonzero(facets.group == group), most, _RAMP)
        layers = cloud.layers(
            _discs(part, panel, frame, highlights, is_difference), options, highlights
        )
        layers += _names(part, panel, frame, highlights, options["names"], is_difference)
        chart = charts.finish(layers, size, untitled)
        chart.title = _heading(heading, facets.n_rows[group], size[0], zoom)
        panels.append(chart)
        clouds.append(cloud)

    # The keys are those of all rows, whose outliers may be in any panel.
    keys = clouds[0].keys(options, _keys(picture, frame.unit, is_difference), scene.outliers)
    facts = figure_facts(scene)
    is_marked = any(panel.verdict.any() for panel in scene.facets.panels)
    notes = [facts.pop()] if is_marked else []
    notes += charts.sentences(scene.status.notes)
    notes += [] if is_difference else [f"A panel for each value of {facets.title}"]
    notes += [*highlights.notes("rows selected in a linked view"), *cells_note(clouds)]
    width = n_columns * (size[0] + _GAP) - _GAP
    for warning in scene.status.warnings:
        notes += wrapped(warning.text, charts.text_room(width, options))
    if options["caption"] is not True:
        keys += [*highlights.keys(), *cells_key(clouds)]
    is_below = charts.has_legends_below(width, options)
    room = (width, 1) if is_below else (1, size[1])
    legends = charts.finish(keys, room, untitled, frame=False, legends_below=is_below)
    whole = _joined(panels, n_columns, legends, is_below)
    whole.title = charts.title_of(options, facts, notes, width)
    return whole


def _joined(
    panels: list[Any], n_columns: int, keys: alt.LayerChart, is_below: bool
) -> alt.HConcatChart:
    """The data are taken out meanwhile, as Altair would copy them a dozen times."""
    held = {}
    for panel in panels:
        for layer in panel.layer:
            name = charts.unique("rows")
            held[name] = layer.data
            layer.data = {"name": name}
    grid = alt.ConcatChart(concat=panels, columns=n_columns, spacing=_GAP)
    parts: list[Any] = (
        [alt.VConcatChart(vconcat=[grid, keys], spacing=0)] if is_below else [grid, keys]
    )
    chart: Any = alt.HConcatChart(hconcat=parts, spacing=0)
    for panel in (chart.hconcat[0].vconcat if is_below else chart.hconcat)[0].concat:
        for layer in panel.layer:
            layer.data = held[layer.data["name"]]
    return chart


def _grid(
    picture: ScatterPicture, count: int, options: Mapping[str, Any]
) -> tuple[int, tuple[int, int]]:
    """The number of columns, and a panel's size."""
    marks = picture.marks
    width, height = charts.plot_size(marks.width, marks.height, options)
    wanted = count if count <= 3 else math.ceil(math.sqrt(count))
    n_columns = min(max(round(wanted * math.sqrt(height / width)), 1), _MAX_COLUMNS, count)
    room = (max(charts.WIDEST, width) - _GAP * (n_columns - 1)) / n_columns
    shrink = min(room / width, 1)
    return n_columns, (max(round(width * shrink), 1), max(round(height * shrink), 1))


def _axes(
    picture: ScatterPicture,
    size: tuple[int, int],
    place: int,
    n_columns: int,
    count: int,
    zoom: float,
) -> list[Any]:
    """Only the outer panels have labels."""
    marks = picture.marks
    has_x = place + n_columns >= count
    has_y = place % n_columns == 0
    is_lowest = place // n_columns == (count - 1) // n_columns
    axes = [
        charts.position("x", "x", marks.x_axis, size[0], zoom, labels=has_x),
        charts.position("y", "y", marks.y_axis, size[1], zoom, labels=has_y),
    ]
    for axis, has_title in zip(axes, (is_lowest, has_y), strict=True):
        if not has_title:
            axis["axis"].title = None
    return axes


def _heading(text: str, n_rows: int, width: int, zoom: float) -> alt.Title:
    """The count of rows gets a line of its own, rather than cut the name short."""
    rows = counted(n_rows, "row")
    room = width / zoom
    lines = [shortened(f"{text} · {rows}", room)]
    if text_width(f"{text} · {rows}") > room:
        lines = [shortened(text, room), rows]
    style: dict[str, Any] = {"color": theme.INK, "fontSize": 11 * zoom, "fontWeight": 600}
    shown = lines if lines[1:] else lines[0]
    return alt.Title(shown, anchor="start", frame="group", offset=4 * zoom, **style)


def _of_group(picture: ScatterPicture, panel: GroupPanel) -> ScatterPicture:
    scene = picture.scene
    own: dict[str, Any] = {"layout": panel.layout, "slices": panel.slices}
    centroids = replace(scene.centroids, weight=panel.share)
    return replace(
        picture, scene=replace(scene, centroids=centroids, outliers=panel.outliers, **own)
    )


def _of_differences(picture: ScatterPicture, panel: GroupPanel) -> ScatterPicture:
    scene = picture.scene
    layout = replace(scene.layout, style="area", radius=panel.difference_radius)
    centroids = replace(scene.centroids, weight=panel.share)
    return replace(picture, scene=replace(scene, centroids=centroids, layout=layout))


def _discs(
    part: ScatterPicture,
    panel: GroupPanel,
    frame: Frame,
    highlights: Highlights,
    is_difference: bool,
) -> list[Any]:
    """A difference that is within chance is a grey outline."""
    scene = part.scene
    assert scene.facets is not None
    selection = frame.selection
    rings = [] if is_difference else [_usual_rings(part, panel, frame)]
    is_plain = scene.channel_values is None and scene.layout.style == "area"
    if not (is_plain or is_difference):
        return [
            *centroid_layers(part, frame.axes, selection, frame.unit, highlights.linked),
            *rings,
        ]
    base, tips = disc_base(
        part,
        frame.axes,
        size=np.round(4 * (frame.unit * scene.layout.radius) ** 2, 2),
        expected=scene.facets.expected.round(5),
        z=panel.z.round(2),
        verdict=[_WORDS[each] for each in panel.verdict],
    )
    base.data["values"].sort(key=lambda disc: -disc["size"])
    tips[1:2] = [
        charts.tooltip("weight", "Of this group", ".3~p"),
        charts.tooltip("expected", "Of all rows", ".3~p"),
        charts.tooltip("z", "z", ".1f"),
        charts.tooltip("verdict", "Difference"),
    ]
    is_lit = "true" if highlights.linked is not None else charts.any_selected(selection)
    is_hollow = f"{is_lit} || datum.verdict == '{_WORDS[0]}'" if is_difference else is_lit
    pressed = {"param": selection.name, "empty": False}
    colors = alt.Scale(domain=list(_WORDS.values()), range=list(_COLORS.values()))
    edges = base.mark_circle(opacity=1, fillOpacity=0, strokeWidth=1, aria=False).encode(
        alt.Size("size:Q", scale=None),
        alt.Stroke("verdict:N", scale=colors, legend=None),
        strokeOpacity={"condition": {"test": is_hollow, "value": 0.8}, "value": 0},
    )
    discs = base.mark_circle(opacity=1, cursor="pointer").encode(
        alt.Size("size:Q", scale=None),
        alt.Fill("verdict:N", scale=colors, legend=None),
        fillOpacity={"condition": {"test": is_hollow, "value": 0.08}, "value": 1},
        stroke={"condition": {**pressed, "value": theme.INK}, "value": theme.PAPER},
        strokeWidth={
            "condition": [{**pressed, "value": 2}, {"test": is_hollow, "value": 0}],
            "value": 0.6,
        },
        tooltip=tips,
    )
    return [edges, discs.add_params(selection), *rings]


def _usual_rings(part: ScatterPicture, panel: GroupPanel, frame: Frame) -> Any:
    """At each difference beyond chance, the size that the disc has for all rows."""
    marked = np.flatnonzero(panel.verdict)
    scene = part.scene
    is_plain = scene.channel_values is None and scene.layout.style == "area"
    colors = _COLORS | {1: theme.PAPER} if is_plain else _COLORS
    data = charts.inline(
        **drawn_places(part, marked),
        size=np.round(4 * (frame.unit * panel.usual_radius[marked]) ** 2, 2),
        color=[colors[each] for each in panel.verdict[marked]],
    )
    rings = alt.Chart(data).mark_point(opacity=1, strokeWidth=0.8 if is_plain else 1.25, aria=False)
    looks = alt.Size("size:Q", scale=None), alt.Stroke("color:N", scale=None)
    if not is_plain:  # among a channel's colours, blue alone would not stand out
        is_fewer = {"test": f"datum.color == '{_COLORS[-1]}'", "value": [3, 2]}
        rings = rings.encode(strokeDash={"condition": is_fewer, "value": [1, 0]})
    return rings.encode(*frame.axes, *looks)


def _names(
    part: ScatterPicture,
    panel: GroupPanel,
    frame: Frame,
    highlights: Highlights,
    own: Mapping[int, str],
    is_difference: bool,
) -> list[Any]:
    """The user's own; and where there is room, ours at the differences that a panel shows."""
    among = np.isin(part.scene.centroids.number, list(own))
    if frame.size[0] >= _NAMED_WIDTH * frame.zoom:
        among |= panel.verdict != 0 if is_difference else panel.verdict > 0
    plot = frame.axes, frame.size, frame.unit, frame.zoom
    return name_layers(part, highlights.names, own, *plot, among)


def _keys(picture: ScatterPicture, unit: float, is_difference: bool) -> list[Any]:
    facets = picture.scene.facets
    assert facets is not None
    shares = np.array([panel.share for panel in facets.panels])
    layout = facets.panels[0].layout
    words = {_WORDS[verdict]: color for verdict, color in _COLORS.items()}
    if is_difference:
        layout = replace(layout, style="area", unit=facets.difference_unit)
        largest = max(np.abs(shares - facets.expected).max(), 1e-4)
        words[f"{_WORDS[0]} (outline)"] = words.pop(_WORDS[0])
        keys = area_keys(layout, largest, unit, "difference in share", theme.DATA)
    else:
        keys = area_keys(layout, shares.max(), unit, "share of the group", theme.DATA)
        if picture.scene.channel_values is not None or layout.style != "area":
            words = {"more (red ring)": _COLORS[1], "fewer (dashed ring)": _COLORS[-1]}
    is_marked = any(panel.verdict.any() for panel in facets.panels)
    rings = [usual_key()] if is_marked and not is_difference else []
    return [*keys, verdict_key("Against all rows", words), *rings]
