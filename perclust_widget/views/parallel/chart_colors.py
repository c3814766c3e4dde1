"""The colours of a parallel-coordinates chart: by cluster, by line density or by a column."""

from collections.abc import Mapping
from typing import Any

import altair as alt
import numpy as np

from ..base import theme
from ..export import charts
from .chart_axes import axis_ticks
from .scene import GAP, TOP, ParallelMarks, ParallelScene

_USUAL_COLORS = {"bands": "cluster", "lines": "plain", "bundles": "density"}


def color_rule(options: Mapping[str, Any]) -> str:
    return str(options["color_by"] or _USUAL_COLORS[options["mode"]])


def _palette(field: str, codes: Any, labels: list[str], title: str, legend: bool) -> alt.Color:
    """Colours for whole numbers; ``labels`` has an entry for every number from 0."""
    codes = [int(code) for code in codes]
    colors = [theme.category_color(code) if code >= 0 else theme.DATA for code in codes]
    names = charts.label_lookup(["missing", *labels], "datum.value + 1")
    key = charts.legend_style(title, labelExpr=names, symbolOpacity=1, symbolStrokeWidth=3)
    scale = alt.Scale(domain=codes, range=colors)
    return alt.Color(f"{field}:N", scale=scale, legend=key if legend else None)


def cluster_color(scene: ParallelScene, field: str, legend: bool) -> alt.Color:
    fit = scene.fit
    shares = dict(zip(fit.bands.number.tolist(), fit.bands.weight, strict=True))
    labels = [f"{number}: {shares.get(number, 0):.1%}" for number in range(fit.n_clusters)]
    return _palette(field, fit.bands.number, labels, "Cluster: p(c)", legend)


def coloring(
    marks: ParallelMarks, scene: ParallelScene, options: Mapping[str, Any], rows: np.ndarray
) -> tuple[Any, Any]:
    """Each line's ``value``, and a function of whether to show a legend that encodes it."""

    def ramp(title: str, scale: alt.Scale, **key: Any) -> Any:
        style = charts.legend_style(title, gradientLength=120, gradientOpacity=1, **key)
        return lambda legend: alt.Color("value:Q", scale=scale, legend=style if legend else None)

    if options["color"] is not None:
        named = (each for each in marks.axes if each.name == str(options["color"]))
        column = scene.color or next(named)
        axis, coded = column.axis, column.heights[rows]
        if axis.kind == "category":
            codes = np.where(
                coded == GAP, -1, np.round(axis.low + coded / TOP * (axis.high - axis.low))
            )
            found, labels = np.unique(codes), list(axis.categories)
            return codes.astype(int), lambda legend: _palette(
                "value", found, labels, axis.title, legend
            )
        heights, texts = zip(*axis_ticks(column, 3) or [(0.5, "")], strict=True)
        scale = alt.Scale(domain=[0, 1 / 3, 2 / 3, 1], range=theme.VALUE_RAMP, interpolate="rgb")
        lookup = charts.label_lookup(texts, f"indexof({list(heights)}, datum.value)")
        shade = ramp(axis.title, scale, values=list(heights), labelExpr=lookup)
        gray = {"test": "datum.value < 0", "value": theme.DATA}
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
        return None, lambda legend: cluster_color(scene, "value", legend)
    return None, None
