"""The group map as an Altair chart. Fields ``x`` and ``y`` are in the embedding's units."""

import itertools
from collections.abc import Mapping
from typing import Any

import altair as alt
import numpy as np

from ...data.checks import counted
from ..base import theme
from ..base.region import Region
from ..export import charts, keys, raster
from ..export.dots import LEAST_LINKED_RADIUS, Dots, accent_for, mark_radius
from ..export.labels import place_labels
from ..export.lettering import text_width, text_zoom
from ..export.outline import region_outline
from ..export.png import png_address
from ..export.thinning import thin
from .chart_errors import ErrorChart, error_keys, error_notes
from .errors import Errors
from .picture import GroupPicture
from .status import MISFIT_KL

#: More bare numbers than this would only clutter the map.
_MAX_NUMBERS = 60
#: A row that is less selected than this would not show.
_FAINTEST = 0.02
#: What is left of an image's opacity while some rows are lit.
_DIMMED = 0.4
#: The marks whose memberships are read at a time.
_RUN = 10_000
#: In pixels.
_LONGEST_NAME = 220
_NAME_HEIGHT = 14


class _Plot:
    """What the layers share: the plot's size, its two encodings, its colours and its selection."""

    def __init__(self, picture: GroupPicture, options: Mapping[str, Any]) -> None:
        self.picture, self.scene, self._rotation = picture, picture.scene, options["rotation"]
        screen = picture.screen
        self.size = charts.plot_size(screen.size[0], screen.size[1], options)
        self.unit = self.size[0] * (1 - 2 * theme.PADDING)
        self.selection = charts.cluster_selection(options["selected"])
        self.zoom = text_zoom(options)
        self._ends = ends = self.units(
            np.outer([-1, 1], self.size) / 2 / self.unit + screen.size[:2] / 2
        )
        self.axes = [
            encoding(f"{name}:Q", axis=None, scale=alt.Scale(domain=ends[name], nice=False))
            for encoding, name in ((alt.X, "x"), (alt.Y, "y"))
        ]

    def seen(self, points: np.ndarray) -> np.ndarray:
        """Places on the screen of points of the embedding, as it is now turned."""
        places = self.picture.screen.place_within(points)
        if places.shape[1] == 2:
            return places
        (x, y, z), (turn, tilt) = (places - 0.5).T, np.radians(self._rotation)
        near = z * np.cos(turn) - x * np.sin(turn)
        across, up = x * np.cos(turn) + z * np.sin(turn), y * np.cos(tilt) - near * np.sin(tilt)
        return np.column_stack([across, up]) + 0.5

    def units(self, places: np.ndarray) -> dict[str, Any]:
        screen = self.picture.screen
        values = (places - screen.size[:2] / 2) / screen.scale + screen.middle[:2]
        return dict(zip("xy", values.T.round(3).tolist(), strict=True))

    def pixels(self, places: np.ndarray) -> np.ndarray:
        """From the plot's top left corner."""
        offsets = places - self.picture.screen.size[:2] / 2
        return offsets * [self.unit, -self.unit] + np.divide(self.size, 2)

    def image(self, pixels: np.ndarray) -> Any:
        return raster.image_layer(pixels, self.axes, self._ends["x"], self._ends["y"])

    def color(self, channel: Any, field: str, legend: bool = False) -> Any:
        numbers = self.picture.rows.level.numbers.tolist()
        colors = [theme.PALETTE[self.scene.colors[number]] for number in numbers]
        key = None
        if legend and len(set(colors)) == len(colors):
            key = charts.legend_style(
                "Colour: likeliest cluster",
                labelExpr=charts.label_lookup(self.scene.names),
                symbolOpacity=1,
                symbolSize=70,
            )
        if not legend and numbers == [0, 1]:
            # Vega-Lite merges legends that have equal domains, and that of the areas is [0, 1].
            numbers.reverse()
            colors.reverse()
        return channel(f"{field}:N", scale=alt.Scale(domain=numbers, range=colors), legend=key)


def group_map_chart(
    picture: GroupPicture,
    options: Mapping[str, Any],
    weights: np.ndarray | None,
    region: Region | None,
) -> alt.LayerChart:
    """``weights`` has each row's in a selection that is not one of whole clusters."""
    plot, rows, scene = _Plot(picture, options), picture.rows, picture.scene
    places = plot.seen(rows.points)
    kept, counts, side = thin(places[:, 0], places[:, 1], rows.counts, charts.MAX_MARKS)
    pictured = options["show_images"] and picture.marks.thumbnails is not None
    cloud = alt.Chart(_marks_data(plot, places, kept, counts))

    layers: list[Any] = _contours(plot) if options["show_contours"] and scene.contours else []
    if scene.z is not None:
        layers.append(_box(plot))
    faint, lit = _dots(plot, cloud, len(kept), side, is_dimmed=weights is not None)
    if side:
        layers += _images(plot, places, faint, lit, options["selected"], weights is not None)
    else:
        layers += [faint, lit]
    if weights is not None:
        layers.append(_selected_rows(plot, places, rows.at_marks(weights)))
    if region is not None:
        layers.append(region_outline(region, plot.axes))
    if pictured:
        layers.append(_thumbnails(plot, places))
    if options["show_misfits"]:
        rings = cloud.transform_filter(f"datum.kl > {MISFIT_KL}").mark_point(
            color=theme.INK, size=20 if side else 90, strokeWidth=1, opacity=1, aria=False
        )
        layers.append(rings.encode(*plot.axes))
    if len(picture.marks.beyond):
        layers.append(_beyond(plot, places, np.intersect1d(kept, picture.marks.beyond)))
    if scene.confused:
        layers.append(_confused(plot))
    clusters, name_boxes = _clusters(plot, pictured)
    if scene.errors is not None:
        layers += _errors(plot, scene.errors, places, weights, name_boxes, options)
    layers += clusters
    notes = charts.sentences(scene.status.notes)
    found = []
    if scene.errors is not None and len(scene.errors.count):
        notes += error_notes(options)
        found += error_keys(options)
    if picture.marks.is_strip:
        notes.append("Up and down has no meaning: the rows are spread out to be seen")
        found.append(keys.text_key("Up and down has no meaning"))
    if weights is not None:
        notes.append("Orange: the selected rows")
        found.append(keys.filled_key("selected rows", theme.ACCENT))
    if rows.counts is not None and not side:
        notes.append(f"Drawn as {counted(len(kept), 'cell')}")
        found.append(keys.text_key("A mark may stand for several rows"))
    if scene.confused:
        pairs = ("–".join(scene.names[number] for number in pair) for pair in scene.confused)
        notes.append(f"Joined by lines, the most confused first: {', '.join(pairs)}")
        found.append(keys.stroked_key("most confused", theme.INK, width=2.5))
    if len(picture.marks.beyond):
        notes.append("Arrowheads: rows beyond the edge")
        found.append(keys.filled_key("row beyond the edge", theme.MUTED, "triangle"))
    if options["show_misfits"]:
        notes.append(f"Ringed: poorly fitted, with map error above {MISFIT_KL}")
        found.append(keys.stroked_key(f"poorly fitted (error > {MISFIT_KL})", theme.INK, "circle"))
    status = scene.status
    return charts.finish(
        layers, plot.size, options, status.facts, notes, keys=found, warnings=status.warnings
    )


def _images(
    plot: _Plot, places: np.ndarray, faint: Any, lit: Any, selected: list[int], is_dimmed: bool
) -> list[Any]:
    """All the rows as images. The cells take the pointer, and show clusters clicked later."""
    rows = plot.picture.rows
    numbers = rows.level.numbers
    best = []
    p = []
    for marks in np.array_split(np.arange(len(places)), -(-len(places) // _RUN)):
        target = rows.read(marks)
        best.append(numbers[target[numbers].argmax(axis=0)])
        p.append(target[selected].sum(axis=0))
    colors = raster.levels_of(theme.PALETTE)[np.take(plot.scene.colors, np.concatenate(best))]
    dots = Dots(plot.pixels(places), plot.size, mark_radius(len(places), plot.size), rows.counts)
    dimmed = {"test": charts.any_selected(plot.selection), "value": _DIMMED}
    opacity = {"condition": dimmed, "value": _DIMMED if is_dimmed else 1}
    layers = [
        plot.image(dots.blended(colors)).encode(opacity=opacity),
        raster.live_only(faint.encode(opacity=alt.value(0))),
    ]
    if not selected:
        return [*layers, lit]
    is_as_saved = raster.is_as_saved(plot.selection, selected)
    image = plot.image(dots.opaque(colors, np.minimum(np.concatenate(p), 1)))
    return [*layers, image.transform_filter(is_as_saved), lit.transform_filter(f"!{is_as_saved}")]


def _marks_data(plot: _Plot, places: np.ndarray, marks: np.ndarray, counts: Any) -> dict[str, Any]:
    rows, numbers = plot.picture.rows, plot.picture.rows.level.numbers
    target, tooltip_data = rows.read(marks), rows.tooltips(marks)
    single = tooltip_data.names is not None and counts.max() == 1
    return charts.inline(
        mark=range(len(marks)),
        **plot.units(places[marks]),
        name=tooltip_data.names if single else [counted(round(n), "row") for n in counts.tolist()],
        best=numbers[target[numbers].argmax(axis=0)],
        kl=rows.kl[marks].round(4),
        **charts.membership_columns(target.T),
    )


def _selected_rows(plot: _Plot, places: np.ndarray, weights: np.ndarray) -> alt.Chart:
    chosen = np.flatnonzero(weights >= _FAINTEST)
    if len(chosen) > charts.MAX_MARKS:
        image = Dots(plot.pixels(places[chosen]), plot.size, LEAST_LINKED_RADIUS)
        return plot.image(image.opaque(accent_for(len(chosen)), weights[chosen]))
    x, y = places[chosen].T
    kept, opacity, _ = thin(x, y, weights[chosen], charts.MAX_MARKS)
    data = charts.inline(**plot.units(places[chosen[kept]]), p=opacity.clip(0, 1).round(2))
    dots = alt.Chart(data).mark_circle(color=theme.ACCENT, size=14, aria=False)
    return dots.encode(*plot.axes, charts.membership_opacity(legend=False))


def _dots(
    plot: _Plot, cloud: alt.Chart, count: int, cell: float, is_dimmed: bool
) -> list[alt.Chart]:
    radius = max(0.6 * cell * plot.unit, 1) if cell else mark_radius(count, plot.size)
    dots: dict[str, Any] = {"size": round(float(4 * radius**2), 1), "aria": False}
    dimmed = {"condition": {"test": charts.any_selected(plot.selection), "value": 0.1}}
    faint = cloud.mark_circle(**dots).encode(
        *plot.axes,
        plot.color(alt.Color, "best", legend=True),
        opacity={**dimmed, "value": 0.1 if is_dimmed else 0.35 if plot.scene.errors else 0.55},
        tooltip=[charts.tooltip("name", "mark"), charts.tooltip("kl", "map error", ".4f")],
    )
    # Marks in one place would add up to more than p(c|x).
    lit = charts.lit(cloud, plot.selection, ["mark", "x", "y", "best"]).transform_aggregate(
        p="mean(p)", groupby=["x", "y", "best"]
    )
    return [
        faint,
        lit.mark_circle(**dots).encode(
            *plot.axes,
            plot.color(alt.Color, "best"),
            charts.membership_opacity(color=theme.MUTED),
            tooltip=[charts.tooltip("p", "membership", ".2f")],
        ),
    ]


def _contours(plot: _Plot) -> list[alt.Chart]:
    found = plot.scene.contours
    outlines = [plot.units(contour.corners.reshape(-1, 2).astype(float)) for contour in found]
    data = charts.inline(
        contour=range(len(found)),
        best=[contour.cluster for contour in found],
        level=[contour.level for contour in found],
        corner=[range(len(outline["x"])) for outline in outlines],
        **{name: [outline[name] for outline in outlines] for name in "xy"},
    )
    key = charts.legend_style("Contours: top probability", symbolType="stroke")
    strength = alt.Scale(
        domain=list(theme.CONTOUR_OPACITY), range=list(theme.CONTOUR_OPACITY.values())
    )
    shapes = alt.Chart(data).transform_flatten(["corner", "x", "y"])
    shapes = shapes.encode(*plot.axes, detail="contour:N", order="corner:Q")
    closed: dict[str, Any] = {"interpolate": "linear-closed", "clip": True, "aria": False}
    return [
        shapes.mark_line(strokeWidth=0, fillOpacity=0.028, **closed).encode(
            plot.color(alt.Fill, "best")
        ),
        shapes.mark_line(strokeWidth=1, **closed).encode(
            plot.color(alt.Color, "best"), alt.Opacity("level:O", scale=strength, legend=key)
        ),
    ]


def _box(plot: _Plot) -> alt.Chart:
    """The edges of the data's box, and a stem from each prototype down to its floor."""
    screen, prototypes = plot.picture.screen, plot.picture.rows.level.prototypes
    signs = np.array(list(itertools.product((-0.5, 0.5), repeat=3)))
    corners = screen.middle + signs * screen.box / screen.scale
    first, second = np.nonzero(np.triu((signs[:, None] != signs).sum(axis=2) == 1))
    feet = np.where([False, True, False], corners[0], prototypes)
    starts = plot.units(plot.seen(np.r_[corners[first], prototypes]))
    ends = plot.units(plot.seen(np.r_[corners[second], feet]))
    lines = alt.Chart(charts.inline(**starts, x2=ends["x"], y2=ends["y"]))
    rules = lines.mark_rule(color=theme.RULE, clip=True, aria=False)
    return rules.encode(*plot.axes, x2="x2:Q", y2="y2:Q")


def _beyond(plot: _Plot, places: np.ndarray, marks: np.ndarray) -> alt.Chart:
    rows = plot.picture.rows
    numbers = rows.level.numbers
    outwards = places[marks] - plot.picture.screen.size[:2] / 2
    if plot.picture.screen.is_strip and plot.scene.z is None:
        outwards[:, 1] = 0
    lengths = np.maximum(np.linalg.norm(outwards, axis=1, keepdims=True), 1e-9)
    data = charts.inline(
        **plot.units(places[marks] + outwards / lengths * 7 / plot.unit),
        angle=np.degrees(np.arctan2(*outwards.T)).round(),
        best=numbers[rows.read(marks)[numbers].argmax(axis=0)],
    )
    heads = alt.Chart(data).mark_point(shape="triangle", filled=True, size=45, aria=False)
    return heads.encode(*plot.axes, plot.color(alt.Color, "best"), alt.Angle("angle:Q", scale=None))


def _errors(
    plot: _Plot,
    errors: Errors,
    places: np.ndarray,
    weights: np.ndarray | None,
    name_boxes: np.ndarray,
    options: Mapping[str, Any],
) -> list[alt.Chart]:
    rows = plot.picture.rows
    centroids = plot.scene.centroids
    numbers = rows.level.numbers.tolist()
    radii = centroids.unit_radius * plot.unit * np.sqrt(centroids.weight)
    chart = ErrorChart(
        errors,
        names=plot.scene.names,
        centers=dict(zip(numbers, plot.seen(rows.level.prototypes) * plot.unit, strict=True)),
        radii=dict(zip(numbers, radii, strict=True)),
        axes=plot.axes,
        units=lambda pixels: plot.units(pixels / plot.unit),
        name_boxes=name_boxes,
        frame=np.r_[plot.picture.screen.size[:2] / 2 * plot.unit, plot.size],
    )
    lit = None if weights is None else rows.at_marks(weights)
    crosses = chart.crosses(places * plot.unit, lit) if options["show_errors"] else []
    return [*crosses, *chart.joins(options), *chart.arcs()]


def _confused(plot: _Plot) -> alt.Chart:
    level = plot.picture.rows.level
    ends = np.searchsorted(level.numbers, plot.scene.confused).T
    start, end = (plot.units(plot.seen(level.prototypes[side])) for side in ends)
    lines = alt.Chart(charts.inline(**start, x2=end["x"], y2=end["y"]))
    rules = lines.mark_rule(color=theme.INK, strokeWidth=2.5, opacity=0.7, aria=False)
    return rules.encode(*plot.axes, x2="x2:Q", y2="y2:Q")


def _thumbnails(plot: _Plot, places: np.ndarray) -> alt.LayerChart:
    found, rows = plot.picture.marks.thumbnails, plot.picture.rows
    assert found is not None
    size = round(min(max(plot.size[0] / 16, 22), 38))
    pixels = places[found.mark] * plot.unit
    chosen: list[int] = []
    for item, pixel in enumerate(pixels):
        if (np.abs(pixels[chosen] - pixel).max(axis=1) >= size + 3).all():
            chosen.append(item)
    marks, numbers = found.mark[chosen], plot.picture.rows.level.numbers
    target = rows.read(marks)
    data = charts.inline(
        **plot.units(places[marks]),
        best=numbers[target[numbers].argmax(axis=0)],
        url=[png_address(found.pixels[item]) for item in chosen],
        **charts.membership_columns(target.T),
    )
    tiles, some = alt.Chart(data), charts.any_selected(plot.selection)
    states: list[tuple[Any, Any]] = [
        (tiles, {"condition": {"test": some, "value": 0.1}, "value": 1}),
        (
            charts.lit(tiles, plot.selection, ["x", "y", "best", "url"]),
            charts.membership_opacity(legend=False),
        ),
    ]
    layers = []
    for source, opacity in states:
        placed = source.encode(*plot.axes, opacity=opacity)
        image = placed.mark_image(width=size, height=size, aria=False).encode(url="url:N")
        frame = placed.mark_point(shape="square", size=(size - 1) ** 2, strokeWidth=2, aria=False)
        layers += [image, frame.encode(plot.color(alt.Color, "best"))]
    return alt.layer(*layers).resolve_scale(color="independent", opacity="independent")


def _clusters(plot: _Plot, hollow: bool) -> tuple[list[alt.Chart], np.ndarray]:
    """The layers, and the boxes that the names take."""
    scene, level, selection = plot.scene, plot.picture.rows.level, plot.selection
    weights, unit_radius = scene.centroids.weight, scene.centroids.unit_radius * plot.unit
    order = np.argsort(-weights, kind="stable")
    places = plot.seen(level.prototypes)[order]
    data = charts.inline(
        cluster=level.numbers[order],
        name=[scene.names[number] for number in level.numbers[order]],
        weight=weights[order].round(6),
        radius=(unit_radius * np.sqrt(weights[order])).round(1),
        **plot.units(places),
    )
    clusters = alt.Chart(data).encode(*plot.axes)
    picked = {"param": selection.name, "empty": False}
    stroke = plot.color(alt.Stroke, "cluster").to_dict()
    discs = clusters.mark_circle(opacity=1).encode(
        plot.color(alt.Fill, "cluster"),
        charts.weight_area(float(weights.max()), unit_radius),
        stroke={"condition": {**picked, "value": theme.INK}, **stroke},
        strokeWidth={"condition": {**picked, "value": 2}, "value": 1.5},
        fillOpacity={
            "condition": {"test": charts.any_selected(selection), "value": 0},
            "value": 0 if hollow else 0.22,
        },
        tooltip=[
            charts.tooltip("name", "cluster"),
            charts.tooltip("weight", "share of rows", ".1%"),
        ],
    )
    layers = [discs.add_params(selection)]
    if not scene.named and len(weights) > _MAX_NUMBERS:
        return layers, np.empty((0, 4))
    names = [scene.names[number] for number in level.numbers[order]]
    labels, boxes = _names(plot, names, places, unit_radius * np.sqrt(weights[order]))
    return layers + labels, boxes


def _names(
    plot: _Plot, names: list[str], places: np.ndarray, radii: np.ndarray
) -> tuple[list[alt.Chart], np.ndarray]:
    scale = plot.unit * np.array([1, -1])
    middle = plot.picture.screen.size[:2] / 2
    centers = plot.pixels(places)
    widths = [min(1.15 * text_width(name), _LONGEST_NAME) + 2 for name in names]
    sizes = plot.zoom * np.column_stack([widths, np.full(len(names), _NAME_HEIGHT)])
    # Beside its disc, a name could hide the head of an arrow.
    is_inside = (sizes[:, 0] <= 2 * radii) & (plot.scene.errors is not None)
    pixels, is_away = place_labels(centers, radii, sizes * ~is_inside[:, None], plot.size)
    pixels[is_inside] = centers[is_inside]
    is_away = is_away & ~is_inside
    own = plot.units(places)
    label_places = (pixels - np.divide(plot.size, 2)) / scale + middle
    labels = plot.units(label_places)
    data = charts.inline(name=names, **labels, x2=own["x"], y2=own["y"], away=is_away)
    base = alt.Chart(data).encode(*plot.axes)
    leaders = base.transform_filter("datum.away").mark_rule(color=theme.MUTED, aria=False)
    style: dict[str, Any] = {"fill": theme.INK, "fontSize": 12, "fontWeight": 600, "aria": False}
    halo: dict[str, Any] = {"stroke": theme.PAPER, "strokeWidth": 3, "strokeOpacity": 0.85}
    texts = [base.mark_text(limit=_LONGEST_NAME, **style, **paint) for paint in (halo, {})]
    layers = [leaders.encode(x2="x2:Q", y2="y2:Q"), *(text.encode(text="name:N") for text in texts)]
    return layers, np.column_stack([label_places * plot.unit, sizes])
