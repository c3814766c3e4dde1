"""The colours of a parallel-coordinates chart: by cluster, by line density or by a column."""

from collections.abc import Mapping, Sequence
from typing import Any

import altair as alt
import numpy as np

from ..base import theme
from ..base.axes import scaled_title
from ..base.ticks import RampTick, ramp_ticks
from ..export import charts, keys, raster
from .heights import GAP, TOP, decoded
from .options import color_rule
from .scene import AxisMarks, ParallelMarks, ParallelScene


def _palette(
    field: str, codes: Any, labels: list[str], title: str, legend: bool, neutral: bool = False
) -> alt.Color:
    """Colours for whole numbers; ``labels`` has an entry for every number from 0."""
    codes = [int(code) for code in codes]
    colors = [theme.category_color(code) if code >= 0 else theme.DATA for code in codes]
    colors = [theme.MUTED] * len(codes) if neutral else colors
    names = charts.label_lookup(["missing", *labels], "datum.value + 1")
    key = charts.legend_style(title, labelExpr=names, symbolOpacity=1, symbolStrokeWidth=3)
    scale = alt.Scale(domain=codes, range=colors)
    return alt.Color(f"{field}:N", scale=scale, legend=key if legend else None)


def cluster_color(
    scene: ParallelScene, names: list[str | None], field: str, legend: bool, neutral: bool = False
) -> alt.Color:
    fit = scene.fit
    shares = dict(zip(fit.bands.number.tolist(), fit.bands.weight, strict=True))
    titles = [f"{number} · {name}" if name else str(number) for number, name in enumerate(names)]
    labels = [f"{title}: {shares.get(number, 0):.1%}" for number, title in enumerate(titles)]
    return _palette(field, fit.bands.number, labels, "Cluster: share of rows", legend, neutral)


def color_column(
    marks: ParallelMarks, scene: ParallelScene, options: Mapping[str, Any]
) -> AxisMarks | None:
    if options["color"] is None:
        return None
    column = scene.color or next(each for each in marks.axes if each.name == str(options["color"]))
    return column.as_color()


def line_colors(column: AxisMarks, rows: np.ndarray) -> list[str]:
    """The colours of some drawn lines."""
    if column.axis.kind == "category":
        codes = _category_codes(column, rows).tolist()
        return [theme.DATA if code < 0 else theme.category_color(code) for code in codes]
    return [
        theme.COLORS["missing"] if height == GAP else theme.on_ramp(theme.VALUE_RAMP, height / TOP)
        for height in column.heights[rows].tolist()
    ]


def _category_codes(column: AxisMarks, rows: np.ndarray) -> np.ndarray:
    """-1 for a missing value."""
    axis = column.axis
    codes = np.round(axis.low + decoded(column.heights[rows]) * (axis.high - axis.low))
    return np.nan_to_num(codes, nan=-1).astype(int)


def coloring(
    marks: ParallelMarks, scene: ParallelScene, options: Mapping[str, Any], rows: np.ndarray
) -> tuple[Any, Any]:
    """Each line's ``value``, and a function of whether to show a legend that encodes it."""

    def ramp(title: str, scale: alt.Scale, ticks: Sequence[RampTick], **more: Any) -> Any:
        style = keys.color_bar(title, ticks)
        return lambda legend: alt.Color(
            "value:Q", scale=scale, legend=style if legend else None, **more
        )

    if column := color_column(marks, scene, options):
        axis = column.axis
        coded = column.heights[rows]
        if axis.kind == "category":
            found = np.unique(_category_codes(column, np.arange(len(column.heights))))
            labels = list(axis.categories)
            return _category_codes(column, rows), lambda legend: _palette(
                "value", found, labels, axis.title, legend
            )
        ticks = ramp_ticks(axis) if column.constant is None else [RampTick(0.5, column.constant)]
        scale = keys.ramp_scale(theme.VALUE_RAMP, interpolate="rgb")
        gray = {"test": "datum.value < 0", "value": theme.COLORS["missing"]}
        values = np.where(coded == GAP, -1, coded / TOP).round(3)
        return values, ramp(scaled_title(axis), scale, ticks, condition=gray)
    if color_rule(options) == "density" and scene.density is not None:
        domain, colors = _transfer(options)
        scale = alt.Scale(domain=domain, range=colors, clamp=True, interpolate="rgb")
        ticks = [RampTick(at, f"{at:.2f}") for at in np.linspace(domain[0], domain[-1], 3).tolist()]
        return (scene.density[rows] / 255).round(3), ramp("Line density", scale, ticks)
    if color_rule(options) == "cluster":
        return None, lambda legend: cluster_color(scene, options["names"], "value", legend)
    return None, None


def _transfer(options: Mapping[str, Any]) -> tuple[list[float], list[str]]:
    """The densities of the transfer function's points, and their colours."""
    points = options["transfer"]
    colors = [
        p[2] if len(p) == 3 else theme.on_ramp(theme.DENSITY_RAMP, i / (len(points) - 1))
        for i, p in enumerate(points)
    ]
    return [point[0] for point in points], colors


def image_colors(
    marks: ParallelMarks, scene: ParallelScene, options: Mapping[str, Any]
) -> np.ndarray | None:
    """As ``coloring``, but each line's (red, green, blue); None if colour shows nothing."""
    palette = raster.levels_of(theme.CATEGORY_COLORS)
    if column := color_column(marks, scene, options):
        is_named = column.axis.kind == "category"
        if is_named:
            colors = palette[_category_codes(column, np.arange(len(column.heights))) % len(palette)]
        else:
            colors = raster.shades_at(theme.VALUE_RAMP, column.heights / TOP)
        missing = theme.DATA if is_named else theme.COLORS["missing"]
        colors[column.heights == GAP] = raster.levels_of([missing])
        return colors
    if color_rule(options) == "density" and scene.density is not None:
        domain, stops = _transfer(options)
        bands = raster.levels_of(stops).T
        return np.column_stack([np.interp(scene.density / 255, domain, band) for band in bands])
    return palette[scene.fit.labels % len(palette)] if color_rule(options) == "cluster" else None
