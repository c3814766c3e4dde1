"""Parallel coordinates as an Altair chart: bands, lines or bundles, over a sample if need be."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

import altair as alt
import numpy as np

from ...models.bundling import Bundles
from ..base import theme
from ..base.selection import Selection
from ..export import charts
from .brushes import Brush
from .bundles import Arrangement
from .chart_axes import SLOT, ChartAxes
from .chart_colors import cluster_color, color_rule, coloring
from .picture import ParallelPicture
from .scene import GAP, TOP, ParallelMarks, ParallelScene, rows_status

#: A chart holds at most this many lines, and about this many of their points.
MAX_LINES = 1_000
_MAX_POINTS = 40_000
_CURVE_STEPS = 8


@dataclass(frozen=True, eq=False)
class _Source:
    """``inside`` says which drawn lines lie in the brushes, if there are any."""

    marks: ParallelMarks
    scene: ParallelScene
    arrangement: Arrangement
    bundles: Bundles | None
    inside: np.ndarray | None


def parallel_chart(
    picture: ParallelPicture,
    brushes: list[Brush],
    n_selected: int | None,
    options: Mapping[str, Any],
) -> alt.LayerChart:
    inside = None
    if brushes:
        passes = Selection(predicates=tuple(brushes)).passes(picture.rows.fetched_values)
        inside = picture.rows.at_marks(passes)
    bundles = picture.bundler.bundles(picture.arrangement) if options["mode"] == "bundles" else None
    source = _Source(picture.marks, picture.scene, picture.arrangement, bundles, inside)
    order, flipped = source.arrangement.order, source.arrangement.flipped
    size = max(charts.WIDEST, 50 * len(order)), max(options["height"] - 60, 80)
    axes = ChartAxes([source.marks.axes[a] for a in order], [a in flipped for a in order], size)
    selection = charts.cluster_selection(options["selected"])
    steps = 1 if source.bundles is None else _CURVE_STEPS
    rows = _sample(source, min(MAX_LINES, _MAX_POINTS // (steps * len(order))))
    layers = _line_layers(source, options, axes, selection, rows, steps)
    banded = options["mode"] == "bands"
    if banded:
        areas, centers = _band_layers(source, axes, selection)
        layers = [areas, *layers, centers]
    layers += axes.layers(brushes)
    status = rows_status(picture.rows, picture.marks.left_out, len(rows))
    facts = [*status.facts, *(_band_facts(picture.scene, options) if banded else [])]
    facts += [] if n_selected is None else [f"{n_selected:,} selected"]
    notes = charts.sentences([*status.notes, *picture.scene.status.notes])
    return charts.finish(layers, size, options, facts, notes, frame=False)


def _sample(source: _Source, most: int) -> np.ndarray:
    """The drawn lines are shuffled, so the first are a sample. Brushed ones get their own."""
    n_lines = len(source.scene.fit.labels)
    if source.inside is None or n_lines <= most:
        return np.arange(min(n_lines, most))
    inside = np.flatnonzero(source.inside)[: most // 2]
    return np.r_[inside, np.flatnonzero(~source.inside)[: most - len(inside)]]


def _paths(source: _Source, axes: ChartAxes, rows: np.ndarray, steps: int) -> np.ndarray:
    coded = np.array([axis.heights[rows] for axis in axes.axes]).T
    ends = axes.on_screen(np.where(coded == GAP, np.nan, coded / TOP))
    if source.bundles is None:
        return ends
    bundles = source.bundles
    x, curves = replace(bundles, controls=bundles.controls[rows], ends=bundles.ends[rows]).curves(
        steps
    )
    straight = np.array([np.interp(x, range(len(row)), row) for row in ends])
    return np.where(np.isnan(curves), straight, curves).clip(SLOT, 1).round(4)


def _line_layers(
    source: _Source,
    options: Mapping[str, Any],
    axes: ChartAxes,
    selection: Any,
    rows: np.ndarray,
    steps: int,
) -> list[Any]:
    fit, banded = source.scene.fit, options["mode"] == "bands"
    inside = np.ones(len(rows), bool) if source.inside is None else source.inside[rows]
    numbers = fit.bands.number
    if fit.memberships is None:
        p = (fit.labels[rows, None] == numbers).astype(float)
    else:
        p = np.array([fit.memberships.of(number, len(fit.labels))[rows] for number in numbers]).T
    values, color = coloring(source.marks, source.scene, options, rows)
    alpha = float(np.clip(6 / np.sqrt(max(inside.sum(), 1)), 0.14, 0.75))
    weights = np.ones(len(rows))
    if values is not None and options["color"] is None and color_rule(options) == "density":
        densities, opacities = np.array([point[:2] for point in options["transfer"]]).T
        weights = np.interp(values, densities, opacities)
    data = charts.inline(
        mark=range(len(rows)),
        y=_paths(source, axes, rows, steps),
        label=fit.labels[rows],
        value=fit.labels[rows] if values is None else values,
        alpha=(alpha * weights).round(3),
        inside=inside,
        **charts.membership_columns(p * inside[:, None], numbers),
    )
    if values is not None and values.dtype.kind == "f":
        data["values"].sort(key=lambda line: line["alpha"])  # dense lines go on top

    def lines(chart: Any, **encodings: Any) -> Any:
        return (
            chart.transform_calculate(step="sequence(length(datum.y))")
            .transform_flatten(["y", "step"])
            .transform_calculate(x=f"datum.step / {steps}")
            .mark_line(strokeWidth=1, strokeJoin="round", aria=False)
            .encode(axes.x(), axes.y(), detail="mark:N", **encodings)
        )

    base, some = alt.Chart(data), charts.any_selected(selection)
    # Renderers give each path with an ``opacity`` a bitmap of its own, which is very slow.
    ours = {"strokeOpacity": alt.StrokeOpacity("alpha:Q", scale=None)}
    accent = alt.value(theme.ACCENT)
    lit = charts.lit(base, selection, ["mark", "y", "value", "alpha"])
    lit = lit.transform_calculate(alpha=f"datum.p * max(datum.alpha, {min(2 * alpha, 0.75):.3f})")
    layers = [lines(lit, color=accent if color is None else color(False), **ours)]
    if source.inside is not None or not banded:
        plain = alt.value(theme.SUMMARY) if source.inside is None else accent
        resting = base.transform_filter(f"datum.inside && !({some})")
        layers.append(lines(resting, color=plain if color is None else color(not banded), **ours))
    if not banded:
        dimmed = {"condition": {"test": f"!datum.inside || {some}", "value": 0.07}, "value": 0}
        context = base.transform_calculate(cluster="datum.label")
        layers.insert(
            0,
            lines(context, color=alt.value(theme.DATA), strokeOpacity=dimmed).add_params(selection),
        )
    return layers


def _band_layers(source: _Source, axes: ChartAxes, selection: Any) -> tuple[Any, Any]:
    bands, order = source.scene.fit.bands, list(source.arrangement.order)
    low, high, center = (axes.on_screen(v[:, order]) for v in (bands.low, bands.high, bands.center))
    widths = np.maximum(8 * bands.weight / max(bands.weight.max(), 0.3), 1)
    chart = alt.Chart(
        charts.inline(
            cluster=bands.number.repeat(len(order)),
            x=np.tile(range(len(order)), len(center)),
            y=center.ravel(),
            low=np.minimum(low, high).ravel(),
            high=np.maximum(low, high).ravel(),
            weight=bands.weight.round(5).repeat(len(order)),
            rows=bands.count.astype(int).repeat(len(order)),
            width=widths.round(2).repeat(len(order)),
        )
    )
    receding = "true" if source.inside is not None else charts.any_selected(selection)

    def opacity(selected: float, other: float, at_rest: float) -> dict[str, Any]:
        chosen = {"param": selection.name, "empty": False, "value": round(selected, 3)}
        faded = {"test": receding, "value": round(other, 3)}
        return {"condition": [chosen, faded], "value": round(at_rest, 3)}

    fill = min(0.22, 0.24 * len(order) / max(np.nansum(bands.high - bands.low), 1e-9))
    tips = [
        charts.tooltip("cluster", "Cluster"),
        charts.tooltip("weight", "p(c)", ".1%"),
        charts.tooltip("rows", "rows", ",d"),
    ]
    areas = chart.mark_area(aria=False).encode(
        axes.x(),
        axes.y("low"),
        cluster_color(source.scene, "cluster", False),
        y2="high:Q",
        opacity=opacity(fill, fill / 3, fill),
    )
    centers = chart.mark_line(strokeJoin="round", strokeCap="round", cursor="pointer").encode(
        axes.x(),
        axes.y(),
        cluster_color(source.scene, "cluster", True),
        strokeWidth=alt.StrokeWidth("width:Q", scale=None),
        opacity=opacity(1, 0.28, 1),
        tooltip=tips,
    )
    return areas, centers.add_params(selection)


def _band_facts(scene: ParallelScene, options: Mapping[str, Any]) -> list[str]:
    """The fit's facts, with what the live view's legend says of the bands."""
    low, high = options["quantiles"]
    ends = "min to max" if (low, high) == (0, 1) else f"{100 * low:g}% to {100 * high:g}%"
    clusters, *measures = scene.status.facts
    return [clusters, f"bands from {ends}", *measures]
