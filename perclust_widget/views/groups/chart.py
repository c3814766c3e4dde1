"""The group map as an Altair chart. Fields ``x`` and ``y`` are in the embedding's units."""

import base64
import itertools
from collections.abc import Mapping
from typing import Any

import altair as alt
import numpy as np

from ...data.checks import counted
from ..export import charts
from ..export.png import png_bytes
from ..export.thinning import thin
from .scene import MISFIT_KL, Drawing

_MAX_NUMBERS = 30
_CONTOUR_OPACITY = {0.5: 0.22, 0.7: 0.38, 0.9: 0.62}


class _Sheet:
    """What the layers share: the plot's size, its two encodings, its colours and its selection."""

    def __init__(self, drawing: Drawing, options: Mapping[str, Any]) -> None:
        self.drawing, self.scene, self._rotation = drawing, drawing.scene, options["rotation"]
        screen = drawing.screen
        self.size = charts.plot_size(screen.size[0], screen.size[1], options)
        self.unit = self.size[0] * (1 - 2 * charts.PADDING)
        self.selection = charts.cluster_selection(options["selected"])
        ends = self.units(np.outer([-1, 1], self.size) / 2 / self.unit + screen.size[:2] / 2)
        self.axes = [
            encoding(f"{name}:Q", axis=None, scale=alt.Scale(domain=ends[name], nice=False))
            for encoding, name in ((alt.X, "x"), (alt.Y, "y"))
        ]

    def seen(self, points: np.ndarray) -> np.ndarray:
        """Places on the screen of points of the embedding, as it is now turned."""
        places = self.drawing.screen.place(points)
        if places.shape[1] == 2:
            return places
        (x, y, z), (turn, tilt) = (places - 0.5).T, np.radians(self._rotation)
        near = z * np.cos(turn) - x * np.sin(turn)
        across, up = x * np.cos(turn) + z * np.sin(turn), y * np.cos(tilt) - near * np.sin(tilt)
        return np.column_stack([across, up]) + 0.5

    def units(self, places: np.ndarray) -> dict[str, Any]:
        screen = self.drawing.screen
        values = (places - screen.size[:2] / 2) / screen.scale + screen.middle[:2]
        return dict(zip("xy", values.T.round(3).tolist(), strict=True))

    def color(self, channel: Any, field: str, legend: bool = False) -> Any:
        numbers = self.drawing.level.numbers.tolist()
        colors = [charts.PALETTE[self.scene.colors[number]] for number in numbers]
        key = None
        if legend and len(set(colors)) == len(colors):
            key = charts.legend_style(
                "Colour: best cluster",
                labelExpr=charts.label_lookup(self.scene.names),
                symbolOpacity=1,
                symbolSize=70,
            )
        return channel(f"{field}:N", scale=alt.Scale(domain=numbers, range=colors), legend=key)


def group_map_chart(drawing: Drawing, options: Mapping[str, Any]) -> alt.LayerChart:
    sheet, spots, scene = _Sheet(drawing, options), drawing.spots, drawing.scene
    places = sheet.seen(spots.points)
    kept, rows, side = thin(places[:, 0], places[:, 1], spots.counts, charts.MAX_MARKS)
    pictured = options["show_images"] and drawing.marks.thumbnails is not None
    cloud = alt.Chart(_marks_data(sheet, places, kept, rows))

    layers: list[Any] = _contours(sheet) if options["show_contours"] and scene.contours else []
    if scene.z is not None:
        layers.append(_box(sheet))
    layers += _dots(sheet, cloud, len(kept), side)
    if pictured:
        layers.append(_thumbnails(sheet, places))
    if options["show_misfits"]:
        rings = cloud.transform_filter(f"datum.kl > {MISFIT_KL}").mark_point(
            color=charts.INK, size=20 if side else 90, strokeWidth=1, opacity=1, aria=False
        )
        layers.append(rings.encode(*sheet.axes))
    layers += _clusters(sheet, pictured)
    notes = [note[0].upper() + note[1:] for note in scene.notes]
    if side or spots.counts is not None:
        notes.append(f"Drawn as {counted(len(kept), 'cell')}")
    if options["show_misfits"]:
        notes.append(f"Ringed: poorly fitted, with KL above {MISFIT_KL}")
    return charts.finish(layers, sheet.size, options, scene.facts, notes)


def _marks_data(sheet: _Sheet, places: np.ndarray, marks: np.ndarray, rows: Any) -> dict[str, Any]:
    spots, numbers = sheet.drawing.spots, sheet.drawing.level.numbers
    target, tooltip_data = spots.read(marks), spots.tooltip_data(marks)
    single = tooltip_data.names is not None and rows.max() == 1
    return charts.inline(
        mark=range(len(marks)),
        **sheet.units(places[marks]),
        name=tooltip_data.names if single else [counted(round(n), "row") for n in rows.tolist()],
        best=numbers[target[numbers].argmax(axis=0)],
        kl=spots.kl[marks].round(4),
        **charts.membership_columns(target.T),
    )


def _dots(sheet: _Sheet, cloud: alt.Chart, count: int, cell: float) -> list[alt.Chart]:
    room = np.sqrt(sheet.size[0] * sheet.size[1] / count)
    radius = max(0.6 * cell * sheet.unit, 1) if cell else np.clip(0.55 * room**0.55, 0.9, 3)
    dots: dict[str, Any] = {"size": round(float(4 * radius**2), 1), "aria": False}
    dimmed = {"condition": {"test": charts.any_selected(sheet.selection), "value": 0.1}}
    faint = cloud.mark_circle(**dots).encode(
        *sheet.axes,
        sheet.color(alt.Color, "best", legend=True),
        opacity={**dimmed, "value": 0.55},
        tooltip=[charts.tooltip("name", "mark"), charts.tooltip("kl", "KL", ".4f")],
    )
    # Marks in one place would add up to more than p(c|x).
    lit = charts.lit(cloud, sheet.selection, ["mark", "x", "y", "best"]).transform_aggregate(
        p="mean(p)", groupby=["x", "y", "best"]
    )
    return [
        faint,
        lit.mark_circle(**dots).encode(
            *sheet.axes,
            sheet.color(alt.Color, "best"),
            charts.membership_opacity(color=charts.MUTED),
            tooltip=[charts.tooltip("p", "p(c|x)", ".2f")],
        ),
    ]


def _contours(sheet: _Sheet) -> list[alt.Chart]:
    found = sheet.scene.contours
    outlines = [sheet.units(contour.corners.reshape(-1, 2).astype(float)) for contour in found]
    data = charts.inline(
        contour=range(len(found)),
        best=[contour.cluster for contour in found],
        level=[contour.level for contour in found],
        corner=[range(len(outline["x"])) for outline in outlines],
        **{name: [outline[name] for outline in outlines] for name in "xy"},
    )
    key = charts.legend_style("Contours: largest p(c|x)", symbolType="stroke")
    strength = alt.Scale(domain=list(_CONTOUR_OPACITY), range=list(_CONTOUR_OPACITY.values()))
    shapes = alt.Chart(data).transform_flatten(["corner", "x", "y"])
    shapes = shapes.encode(*sheet.axes, detail="contour:N", order="corner:Q")
    closed: dict[str, Any] = {"interpolate": "linear-closed", "clip": True, "aria": False}
    return [
        shapes.mark_line(strokeWidth=0, fillOpacity=0.028, **closed).encode(
            sheet.color(alt.Fill, "best")
        ),
        shapes.mark_line(strokeWidth=1, **closed).encode(
            sheet.color(alt.Color, "best"), alt.Opacity("level:O", scale=strength, legend=key)
        ),
    ]


def _box(sheet: _Sheet) -> alt.Chart:
    """The edges of the data's box, and a stem from each prototype down to its floor."""
    screen, prototypes = sheet.drawing.screen, sheet.drawing.level.prototypes
    signs = np.array(list(itertools.product((-0.5, 0.5), repeat=3)))
    corners = screen.middle + signs * screen.box / screen.scale
    first, second = np.nonzero(np.triu((signs[:, None] != signs).sum(axis=2) == 1))
    feet = np.where([False, True, False], corners[0], prototypes)
    starts = sheet.units(sheet.seen(np.r_[corners[first], prototypes]))
    ends = sheet.units(sheet.seen(np.r_[corners[second], feet]))
    lines = alt.Chart(charts.inline(**starts, x2=ends["x"], y2=ends["y"]))
    rules = lines.mark_rule(color=charts.RULE, clip=True, aria=False)
    return rules.encode(*sheet.axes, x2="x2:Q", y2="y2:Q")


def _thumbnails(sheet: _Sheet, places: np.ndarray) -> alt.LayerChart:
    found, spots = sheet.drawing.marks.thumbnails, sheet.drawing.spots
    assert found is not None
    size = round(min(max(sheet.size[0] / 16, 22), 38))
    pixels = places[found.mark] * sheet.unit
    chosen: list[int] = []
    for item, pixel in enumerate(pixels):
        if (np.abs(pixels[chosen] - pixel).max(axis=1) >= size + 3).all():
            chosen.append(item)
    marks, numbers = found.mark[chosen], sheet.drawing.level.numbers
    target = spots.read(marks)
    data = charts.inline(
        **sheet.units(places[marks]),
        best=numbers[target[numbers].argmax(axis=0)],
        url=[_png_address(found.pixels[item]) for item in chosen],
        **charts.membership_columns(target.T),
    )
    tiles, some = alt.Chart(data), charts.any_selected(sheet.selection)
    states: list[tuple[Any, Any]] = [
        (tiles, {"condition": {"test": some, "value": 0.1}, "value": 1}),
        (
            charts.lit(tiles, sheet.selection, ["x", "y", "best", "url"]),
            charts.membership_opacity(legend=False),
        ),
    ]
    layers = []
    for source, opacity in states:
        placed = source.encode(*sheet.axes, opacity=opacity)
        picture = placed.mark_image(width=size, height=size, aria=False).encode(url="url:N")
        frame = placed.mark_point(shape="square", size=(size - 1) ** 2, strokeWidth=2, aria=False)
        layers += [picture, frame.encode(sheet.color(alt.Color, "best"))]
    return alt.layer(*layers).resolve_scale(color="independent", opacity="independent")


def _clusters(sheet: _Sheet, hollow: bool) -> list[alt.Chart]:
    scene, level, selection = sheet.scene, sheet.drawing.level, sheet.selection
    weights, unit_radius = scene.centroids.weight, scene.centroids.unit_radius * sheet.unit
    order = np.argsort(-weights, kind="stable")
    places = sheet.seen(level.prototypes)[order]
    data = charts.inline(
        cluster=level.numbers[order],
        name=[scene.names[number] for number in level.numbers[order]],
        weight=weights[order].round(6),
        radius=(unit_radius * np.sqrt(weights[order])).round(1),
        **sheet.units(places),
    )
    clusters = alt.Chart(data).encode(*sheet.axes)
    picked = {"param": selection.name, "empty": False}
    stroke = sheet.color(alt.Stroke, "cluster").to_dict()
    discs = clusters.mark_circle(opacity=1).encode(
        sheet.color(alt.Fill, "cluster"),
        charts.weight_area(float(weights.max()), unit_radius),
        stroke={"condition": {**picked, "value": charts.INK}, **stroke},
        strokeWidth={"condition": {**picked, "value": 2}, "value": 1.5},
        fillOpacity={
            "condition": {"test": charts.any_selected(selection), "value": 0},
            "value": 0 if hollow else 0.22,
        },
        tooltip=[charts.tooltip("name", "cluster"), charts.tooltip("weight", "p(c)", ".1%")],
    )
    layers = [discs.add_params(selection)]
    if scene.named or len(weights) <= _MAX_NUMBERS:
        style: dict[str, Any] = {"dy": alt.expr("-datum.radius - 8"), "limit": 130, "aria": False}
        halo: dict[str, Any] = {"stroke": charts.PAPER, "strokeWidth": 3, "strokeOpacity": 0.85}
        for paint in (halo, {}):
            text = clusters.mark_text(
                fill=charts.INK, fontSize=12, fontWeight=600, **style, **paint
            )
            layers.append(text.encode(text="name:N"))
    return layers


def _png_address(pixels: np.ndarray) -> str:
    return "data:image/png;base64," + base64.b64encode(png_bytes(pixels)).decode()
