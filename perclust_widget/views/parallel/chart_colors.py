"""The colours of a parallel-coordinates chart: by cluster, by line density or by a column."""

from collections.abc import Mapping
from typing import Any

import altair as alt
import numpy as np

from ..base import theme
from ..export import charts
from .chart_axes import axis_ticks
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
    return _palette(field, fit.bands.number, labels, "Cluster: p(c)", legend, neutral)


def color_column(
    marks: ParallelMarks, scene: ParallelScene, options: Mapping[str, Any]
) -> AxisMarks | None:
    if options["color"] is None:
        return None
    return scene.color or next(each for each in marks.axes if each.name == str(options["color"]))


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

    def ramp(title: str, scale: alt.Scale, **key: Any) -> Any:
        style = charts.legend_style(title, gradientLength=120, gradientOpacity=1, **key)
        return lambda legend: alt.Color("value:Q", scale=scale, legend=style if legend else None)

    if column := color_column(marks, scene, options):
        axis = column.axis
        coded = column.heights[rows]
        if axis.kind == "category":
            found = np.unique(_category_codes(column, np.arange(len(column.heights))))
            labels = list(axis.categories)
            return _category_codes(column, rows), lambda legend: _palette(
                "value", found, labels, axis.title, legend
            )
        heights, texts = zip(*axis_ticks(column, 3) or [(0.5, "")], strict=True)
        scale = alt.Scale(domain=[0, 1 / 3, 2 / 3, 1], range=theme.VALUE_RAMP, interpolate="rgb")
        lookup = charts.label_lookup(texts, f"indexof({list(heights)}, datum.value)")
        shade = ramp(axis.title, scale, values=list(heights), labelExpr=lookup)
        gray = {"test": "datum.value < 0", "value": theme.COLORS["missing"]}
        values = np.where(coded == GAP, -1, coded / TOP).round(3)
        return values, lambda legend: {**shade(legend).to_dict(), "condition": gray}
    if color_rule(options) == "density" and scene.density is not None:
        points = options["transfer"]
        colors = [
            p[2] if len(p) == 3 else theme.on_ramp(theme.DENSITY_RAMP, i / (len(points) - 1))
            for i, p in enumerate(points)
        ]
        domain = [point[0] for point in points]
        scale = alt.Scale(domain=domain, range=colors, clamp=True, interpolate="rgb")
        return (scene.density[rows] / 255).round(3), ramp("Line density", scale)
    if color_rule(options) == "cluster":
        return None, lambda legend: cluster_color(scene, options["names"], "value", legend)
    return None, None
