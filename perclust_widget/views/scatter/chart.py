"""The scatterplot as an Altair chart: the rows, those lit by p(c|x), the discs, the outliers."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import altair as alt
import numpy as np

from ...data.checks import counted
from ...models.clustering.result import ClusterResult
from ...perception.encoding import ChannelValues
from ..base import theme
from ..base.names import ClusterNames
from ..base.region import Region
from ..base.tooltips import row_details
from ..export import charts, keys, raster
from ..export.dots import mark_radius
from ..export.lettering import text_zoom
from ..export.outline import region_outline
from ..export.thinning import thin
from . import chart_glyphs as glyphs
from .channels import ChannelRows
from .chart_centroids import centroid_keys, centroid_layers, places, texts
from .chart_keys import (
    channel_key,
    density_key,
    membership_key,
    missing_key,
    outlier_key,
)
from .chart_lines import true_center_key, true_centers
from .chart_margins import cropped_key, cropped_margins
from .chart_names import name_layers
from .chart_raster import CloudImages, can_rasterize
from .density import Density
from .discs import PIXEL
from .linked import LinkedSelection
from .outliers import OutlierMarks
from .picture import ScatterPicture
from .scene import ScatterMarks, figure_facts

_RUN = 1_024
#: A cell's radius as a share of its side: as a rule, with one row, and with so many rows.
_USUAL_CELL = 0.56
_LONE_CELL = 0.3
_FULL_CELL = 0.8
_FULL_ROWS = 8
#: What is left of the rows' opacity while some are lit. Less is left of colours, and of
#: cells, which overlap.
_DIMMED = 0.3
_FADED = 0.12
#: A linked row fainter than this, of 255, is left out.
_FAINTEST = 3
#: A designer's polygon has this many times a dot's radius, and at least this many pixels. A plot
#: of the default size draws every one of so many. js/src/scatter/polygons.ts has the same.
_GLYPH_OVER_DOT = 2.5
_LEAST_GLYPH = 5.5
_FEW_GLYPHS = 2_000
#: In a small plot it is at most this share of the side, or it would rival the centroids.
_MAX_GLYPH_SHARE = 1 / 64


@dataclass(frozen=True, eq=False)
class Highlights:
    """What is named and what is selected. ``linked`` is the view's own rows if ``is_own``."""

    names: ClusterNames
    regions: Sequence[Region]
    linked: LinkedSelection | None
    is_own: bool

    def notes(self, of_link: str) -> list[str]:
        if self.linked is None:
            return []
        return [f"Orange: {'the selected rows' if self.is_own else of_link}"]

    def keys(self) -> list[Any]:
        """What stands for the notes where the caption is not the usual one."""
        found = [keys.filled_key("selected rows", theme.ACCENT)] if self.linked else []
        return found + [keys.stroked_key("selected region", theme.INK, keys.DASHES)] * bool(
            self.regions
        )


@dataclass(frozen=True, eq=False)
class Frame:
    """One plot's size in pixels, its axes, the selection that it follows, and its text's zoom."""

    size: tuple[int, int]
    axes: list[Any]
    selection: Any
    zoom: float

    @property
    def unit(self) -> float:
        """The pixels along the screen's longer side."""
        return max(self.size) * (1 - 2 * theme.PADDING)


def scatter_chart(
    picture: ScatterPicture, options: Mapping[str, Any], highlights: Highlights
) -> alt.LayerChart:
    """Fields ``x`` and ``y`` are in the data's units."""
    marks = picture.marks
    scene = picture.scene
    size = charts.plot_size(marks.width, marks.height, options)
    zoom = text_zoom(options)
    axes = [
        charts.position("x", "x", marks.x_axis, size[0], zoom),
        charts.position("y", "y", marks.y_axis, size[1], zoom),
    ]
    frame = Frame(size, axes, charts.cluster_selection(options["selected"]), zoom)
    cloud = Cloud(picture, frame)
    discs = centroid_layers(picture, axes, frame.selection, frame.unit, highlights.linked)
    layers = [
        *cloud.layers(discs, options, highlights),
        *name_layers(picture, highlights.names, options["names"], axes, size, frame.unit, zoom),
        *cloud.keys(options, centroid_keys(picture, frame.unit), scene.outliers),
    ]
    notes = charts.sentences(scene.status.notes)
    notes += highlights.notes("rows selected in a linked view, and their share of each disc")
    more_keys = [*highlights.keys(), *cells_key([cloud])]
    if scene.layout.least_share is not None:
        least = f"{100 * scene.layout.least_share:.2g}%"
        notes.append(f"Discs under {least} are not to scale: they are drawn as {least}")
        more_keys.append(keys.text_key(f"Smallest discs: {least} or less"))
    return charts.finish(
        layers,
        size,
        options,
        figure_facts(scene),
        notes + cells_note([cloud]),
        keys=more_keys,
        warnings=scene.status.warnings,
        axis_height=charts.axis_height(marks.x_axis, size[0], zoom),
    )


def cells_key(clouds: Sequence["Cloud"]) -> list[Any]:
    return [keys.text_key("A mark may stand for several rows")] if cells_note(clouds) else []


def cells_note(clouds: Sequence["Cloud"]) -> list[str]:
    clouds = [cloud for cloud in clouds if cloud.images is None]
    if not any(cloud.are_cells for cloud in clouds):
        return []
    if clouds[0].values.outline is not None:
        return ["Where rows crowd, one of them is drawn in each spot"]
    fuller = "darker" if clouds[0].values.color is None else "larger"
    cells = counted(sum(cloud.count for cloud in clouds), "cell")
    return [f"Drawn as {cells}; a {fuller} one holds more rows"]


class Cloud:
    """The rows. More than ``most`` are an image, and one for each cell of a grid takes the pointer.

    Where an image cannot show their look, those cells are what is drawn.
    ``members`` are the marks to draw, if not all. ``ramp`` shades them by their density.
    """

    def __init__(
        self,
        picture: ScatterPicture,
        frame: Frame,
        members: np.ndarray | None = None,
        most: int = charts.MAX_MARKS,
        ramp: Sequence[str] = theme.CLOUD_RAMP,
    ) -> None:
        marks = picture.marks
        self._picture = picture
        self._frame = frame
        self._members = np.arange(len(marks.x)) if members is None else members
        self._ramp = ramp
        every = picture.rows.marks.points[self._members]
        counts = None if marks.counts is None else marks.counts[self._members]
        is_drawn = marks.channel_values is not None and marks.channel_values.outline is not None
        if is_drawn:
            kept, rows, side = _with_room(every, counts, frame, most)
        else:
            kept, rows, side = thin(every[:, 0], every[:, 1], counts, most)
        points = every[kept]
        self.count = len(kept)
        self.are_cells = side > 0 or marks.counts is not None
        self.values = _channel_values(picture, points)
        self.radius = _row_radius(self.values, len(kept), frame.size, side * frame.unit)
        radii = glyphs.radii(self.values, self.radius, len(kept), 0.7)
        if side > 0 and self.values.size is None and self.values.ellipse is None and not is_drawn:
            fullness = np.log(rows.clip(1, _FULL_ROWS)) / math.log(_FULL_ROWS)
            shares = _LONE_CELL + (_FULL_CELL - _LONE_CELL) * fullness
            radii = np.maximum(radii * shares / _USUAL_CELL, 1)

        drawn = places(marks, points[:, 0], points[:, 1])
        drawn |= glyphs.channel_columns(self.values, radii)
        self._drawn = list(drawn)
        self._density = Density.of_rows(every[:, 0], every[:, 1], counts)
        if self.values.color is None:
            drawn["density"] = self._density.levels()[kept].round(2)
        self.images = None
        if side > 0 and can_rasterize(marks.channel_values):
            values = _channel_values(picture, every)
            self.radius = _row_radius(values, len(every), frame.size, 0)
            plot = frame.size, frame.axes, self.radius
            self.images = CloudImages(marks, every, values, self._density, *plot)
        if self.are_cells:
            fields = {"rows": np.maximum(np.round(rows), 1).astype(int)}
            self._tips = [charts.tooltip("rows", "rows", ",d")]
        else:
            details = row_details(picture.hover, picture.rows.mark_rows[self._members])
            fields, self._tips = texts(details)
        memberships = _memberships(picture.clusters, points)
        data = charts.inline(mark=range(len(kept)), **drawn, **fields, **memberships)
        # Marks come sorted by class and by place, and none should always be on top.
        order = np.random.default_rng(0).permutation(len(kept))
        data["values"] = [data["values"][i] for i in order]
        self._chart = alt.Chart(data).encode(*frame.axes)

    def layers(
        self, discs: list[Any], options: Mapping[str, Any], highlights: Highlights
    ) -> list[Any]:
        """The rows under the layers of the discs, and the outliers and the regions over them."""
        picture = self._picture
        axes = self._frame.axes
        selection = self._frame.selection
        linked = highlights.linked
        layers = cropped_margins(picture.marks, axes)
        layers += self._faint(selection, linked is not None) if options["show_points"] else []
        layers += self._lit(selection, options["selected"])
        if linked is not None and self.images is not None:
            layers.append(self.images.linked(linked.opacity[self._members] / 255))
        elif linked is not None:
            layers.append(_linked_rows(picture, axes, linked, self._members))
        layers += [*discs, *true_centers(picture, axes, self._frame.unit)]
        if options["show_points"] and len(picture.scene.outliers.x):
            layers.append(_outliers(picture, axes, selection, self.radius, linked is not None))
        return layers + [region_outline(region, axes) for region in highlights.regions]

    def keys(
        self, options: Mapping[str, Any], of_discs: list[Any], outliers: OutlierMarks
    ) -> list[Any]:
        marks = self._picture.marks
        is_plain = self.values.color is None
        peak = self._density.peak if marks.facets is None else None
        found = [density_key(self._ramp, peak)] if options["show_points"] and is_plain else []
        found += [channel_key(each, self.radius) for each in marks.keys if each.legend.labels]
        found += [missing_key(each.legend.missing) for each in marks.keys if each.legend.missing]
        found += [membership_key(theme.ACCENT if is_plain else theme.INK), *of_discs]
        if len(self._picture.scene.layout.moved):
            found.append(true_center_key())
        if options["show_points"] and len(outliers.x):
            found.append(outlier_key(_rings_outliers(marks)))
        return found + cropped_key(marks) + (self.images.keys if self.images else [])

    def _faint(self, selection: Any, is_linked: bool) -> list[Any]:
        """Each row has the very colour of the legend, until some are lit."""
        if self.images is not None:
            opacity = _unless_lit(
                selection, is_linked, _FADED if self.values.color is not None else _DIMMED
            )
            targets = self._chart.mark_circle(opacity=0, aria=False)
            targets = targets.encode(alt.Size("size:Q", scale=None), tooltip=self._tips)
            return [self.images.rows(self._ramp).encode(opacity=opacity), raster.live_only(targets)]
        dimmed = _DIMMED if self.values.color is None and not self.are_cells else _FADED
        chart = self._chart.encode(
            tooltip=self._tips, fillOpacity=_unless_lit(selection, is_linked, dimmed)
        )
        if self.values.color is not None:
            return glyphs.glyph_layers(chart, self.values, theme.DATA, self.radius + 1.5)
        shades = keys.ramp_scale(self._ramp, interpolate="rgb")
        chart = chart.encode(alt.Fill("density:Q", scale=shades, legend=None))
        return glyphs.glyph_layers(chart, self.values, None, self.radius + 1.5)

    def _lit(self, selection: Any, selected: Sequence[int]) -> list[Any]:
        """An image shows the clusters now selected; cells show those that are clicked later."""
        chart = self._chart
        layers = []
        if self.images is not None and selected:
            picture = self._picture
            p = sum(picture.scene.memberships.of(c, len(picture.marks.x)) for c in selected)
            is_as_saved = raster.is_as_saved(selection, selected)
            image = self.images.lit(np.minimum(p, 1)[self._members])
            layers.append(image.transform_filter(is_as_saved))
            chart = chart.transform_filter(f"!{is_as_saved}")
        # Marks in one place would add up to more than p(c|x).
        lit = charts.lit(chart, selection, ["mark", *self._drawn])
        lit = lit.transform_aggregate(p="mean(p)", groupby=self._drawn)
        lit = lit.encode(tooltip=[charts.tooltip("p", "membership", ".2f")])
        parts = glyphs.glyph_layers(lit, self.values, theme.ACCENT)
        return layers + [part.encode(charts.membership_opacity(legend=False)) for part in parts]


def _channel_values(picture: ScatterPicture, points: np.ndarray) -> ChannelValues:
    rows = picture.rows
    return rows.channel_values(points) if isinstance(rows, ChannelRows) else ChannelValues()


def _unless_lit(selection: Any, is_linked: bool, dimmed: float) -> dict[str, Any]:
    lit = {"test": charts.any_selected(selection), "value": dimmed}
    return {"condition": lit, "value": dimmed if is_linked else 1}


def _rings_outliers(marks: ScatterMarks) -> bool:
    """Rings round polygons would be so wide that they hid the picture."""
    return marks.channel_values is not None and marks.channel_values.outline is None


def _outliers(
    picture: ScatterPicture, axes: list[Any], selection: Any, row_radius: float, is_linked: bool
) -> Any:
    """Dots; or rings, round rows whose own look carries data."""
    marks = picture.marks
    outliers = picture.scene.outliers
    x = outliers.x / 65535 * marks.width
    y = outliers.y / 65535 * marks.height
    base = alt.Chart(charts.inline(**places(marks, x, y)))
    base = base.encode(*axes, opacity=_unless_lit(selection, is_linked, _FADED))
    if _rings_outliers(marks):
        size = round(4 * (row_radius + 2) ** 2, 1)
        drawn = base.mark_point(color=theme.OUTLIER, strokeWidth=1, size=size, aria=False)
    else:
        radius = max(row_radius if marks.channel_values is None else 0, 1.7)
        size = round(4 * radius**2, 1)
        drawn = base.mark_circle(color=theme.OUTLIER, size=size, aria=False)
    return drawn


def _linked_rows(
    picture: ScatterPicture, axes: list[Any], linked: LinkedSelection, members: np.ndarray
) -> Any:
    """Thinned on their own, so that no crowd of other rows takes their place."""
    chosen = members[linked.opacity[members] >= _FAINTEST]
    x, y = picture.rows.marks.points[chosen, :2].T
    kept, opacity, _ = thin(x, y, linked.opacity[chosen] / 255, charts.MAX_MARKS)
    data = charts.inline(**places(picture.marks, x[kept], y[kept]), p=opacity.clip(0, 1).round(2))
    dots = alt.Chart(data).mark_circle(color=theme.ACCENT, size=9, aria=False)
    return dots.encode(*axes, charts.membership_opacity(legend=False))


def _with_room(
    points: np.ndarray, counts: np.ndarray | None, frame: Frame, most: int
) -> tuple[np.ndarray, np.ndarray, float]:
    """As ``thin``; but in a crowd of polygons, cells are as wide as one of them."""
    side = 2 * _LEAST_GLYPH / frame.unit
    is_crowded = len(points) > min(most, _FEW_GLYPHS * frame.unit**2 * PIXEL**2)
    return thin(points[:, 0], points[:, 1], counts, most, side if is_crowded else 0)


def _row_radius(
    channel_values: ChannelValues, count: int, size: tuple[int, int], cell: float
) -> float:
    """The largest mark's, as in the live view; but cells are drawn large enough to meet."""
    plain = max(_USUAL_CELL * cell, 1) if cell else mark_radius(count, size)
    if channel_values.outline is not None:
        roomy = min(_GLYPH_OVER_DOT * plain, _MAX_GLYPH_SHARE * max(size))
        return _LEAST_GLYPH if cell else max(roomy, _LEAST_GLYPH)
    if channel_values.ellipse is not None:
        return 3 * plain
    if channel_values.shape is not None:
        plain = 1.15 * plain + 0.2
    elif channel_values.tilt is not None:
        plain *= 0.8
    return plain if channel_values.size is None else 1.45 * plain


def _memberships(result: ClusterResult, points: np.ndarray) -> dict[str, Any]:
    runs = [
        charts.membership_columns(p.T, numbers)
        for _, numbers, p in result.sparse_memberships(points, _RUN)
    ]
    return {name: [item for run in runs for item in run[name]] for name in runs[0]}
