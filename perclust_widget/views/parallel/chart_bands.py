"""The bands of a parallel-coordinates chart: outlines, ribbons, centre lines and bars."""

from dataclasses import dataclass
from typing import Any

import altair as alt
import numpy as np

from ..base import theme
from ..export import charts, keys
from .bands import Bands, ribbon_quantiles
from .chart_axes import BARS_ROOM, BLOCK_WIDTH, ChartAxes, table_of
from .chart_colors import cluster_color
from .scene import ParallelScene
from .statistics import Quantiles

#: Pixels from one cluster's bar to the next. Thinner bars cannot be told apart.
_MAX_BAR_STEP = 4.5
_LEAST_BAR_STEP = 2


@dataclass(frozen=True)
class BandLayers:
    """What goes under the lines, over them, and on the axes."""

    under: list[Any]
    over: list[Any]
    bars: list[Any]


def band_layers(
    scene: ParallelScene,
    axes: ChartAxes,
    selection: Any,
    lit: bool,
    neutral: bool,
    names: list[str | None],
) -> BandLayers:
    """The bands recede if lines are ``lit``, and are ``neutral`` if colour shows something else."""
    bands = scene.fit.bands
    order = list(axes.order)

    def edges(low: np.ndarray, high: np.ndarray) -> np.ndarray:
        return np.sort([axes.on_screen(low[:, order]), axes.on_screen(high[:, order])], axis=0)

    outline = edges(bands.low, bands.high)
    ribbon = edges(bands.ribbon_low, bands.ribbon_high)
    widths = np.maximum(5 * bands.weight / max(bands.weight.max(), 0.3), 1)
    chart = alt.Chart(
        charts.inline(
            cluster=bands.number.repeat(len(order)),
            x=np.tile(range(len(order)), len(bands.number)),
            y=axes.on_screen(bands.center[:, order]).ravel(),
            low=outline[0].ravel(),
            high=outline[1].ravel(),
            ribbon_low=ribbon[0].ravel(),
            ribbon_high=ribbon[1].ravel(),
            weight=bands.weight.round(5).repeat(len(order)),
            rows=bands.count.astype(int).repeat(len(order)),
            width=widths.round(2).repeat(len(order)),
        )
    )
    receding = "true" if lit or neutral else charts.any_selected(selection)

    def opacity(selected: float, other: float, at_rest: float) -> dict[str, Any]:
        chosen = {"param": selection.name, "empty": False, "value": round(selected, 3)}
        faded = {"test": receding, "value": round(other, 3)}
        return {"condition": [chosen, faded], "value": round(at_rest, 3)}

    def color(legend: bool = False) -> Any:
        return cluster_color(scene, names, "cluster", legend, neutral)

    fill = min(0.26, 0.17 * len(order) / max(np.sum(ribbon[1] - ribbon[0]), 1e-9))
    outlines = chart.mark_area(aria=False, filled=False, strokeWidth=1, strokeDash=[1, 3]).encode(
        axes.x(),
        axes.y("low"),
        color(),
        y2="high:Q",
        strokeOpacity=opacity(1, 0 if neutral else 0.2, 0.8),
    )
    ribbons = chart.mark_area(aria=False).encode(
        axes.x(),
        axes.y("ribbon_low"),
        color(),
        y2="ribbon_high:Q",
        opacity=opacity(fill, 0 if neutral else fill / 4, fill),
    )
    centers = chart.mark_line(strokeJoin="round", strokeCap="round", cursor="pointer").encode(
        axes.x(),
        axes.y(),
        color(legend=True),
        strokeWidth=alt.StrokeWidth("width:Q", scale=None),
        opacity=opacity(1, 0.28, 1),
        tooltip=[
            charts.tooltip("cluster", "Cluster"),
            charts.tooltip("weight", "share of rows", ".1%"),
            charts.tooltip("rows", "rows", ",d"),
        ],
    )
    bars = []
    if neutral:
        bars = [_numbers(bands, axes)]
    elif found := _bars(bands, axes, ribbon):
        rules = table_of(("cluster", "x", "y", "y2", "width"), found).mark_rule(aria=False)
        width = alt.StrokeWidth("width:Q", scale=None)
        look = {"strokeWidth": width, "opacity": opacity(1, 0.28, 1)}
        bars = [rules.encode(axes.x(), axes.y(), color(), y2="y2:Q", **look)]
    return BandLayers([outlines, ribbons], [centers.add_params(selection)], bars)


def _band_names(quantiles: Quantiles) -> tuple[str, str]:
    """What the outlines and the ribbons span."""
    names = {(0, 1): "min to max", (0.25, 0.75): "middle half"}
    outline, ribbon = (
        names.get((low, high), f"{100 * low:g}% to {100 * high:g}%")
        for low, high in (quantiles, ribbon_quantiles(quantiles))
    )
    return outline, ribbon


def band_fact(quantiles: Quantiles) -> str:
    """What the live view's legend says of the bands."""
    outline, ribbon = _band_names(quantiles)
    return f"ribbons and bars: {ribbon}; dotted outlines: {outline}"


def band_keys(quantiles: Quantiles) -> list[Any]:
    """The same as legends."""
    outline, ribbon = _band_names(quantiles)
    return [
        keys.filled_key(ribbon, theme.RULE, "square"),
        keys.stroked_key(outline, theme.MUTED, keys.DASHES),
    ]


def _numbers(bands: Bands, axes: ChartAxes) -> Any:
    """Without colours, each centre line is told by its number, at its right end."""
    ends = axes.on_screen(bands.center[:, list(axes.order)])[:, -1]
    free = 1.0
    numbers = []
    for place in np.argsort(-ends):
        y = min(ends[place], free)
        free = y - axes.line
        numbers.append((len(axes.order) - 1, round(y, 4), bands.number[place]))
    texts = table_of(("x", "y", "cluster"), numbers).mark_text(
        align="left", dx=8, fontSize=11, fontWeight=600, color=theme.MUTED, aria=False
    )
    return texts.encode(axes.x(), axes.y(), text="cluster:N")


def _bars(bands: Bands, axes: ChartAxes, ribbon: np.ndarray) -> list[tuple[Any, ...]]:
    """At a discrete axis, each cluster's piece of each block; at any other, its ribbon."""
    step = min(min(BARS_ROOM - 4, 0.36 * axes.gap) / len(bands.number), _MAX_BAR_STEP)
    pixel = 1 / axes.size[1]
    bars = []
    for x, axis in enumerate(axes.order):
        cuts = bands.parts[axis]
        for place, cluster in enumerate(bands.number):
            if cuts is not None:
                pieces = axes.turned(x, cuts[:, place : place + 2])
                bars += [(cluster, x, *ends, BLOCK_WIDTH) for ends in pieces if ends[0] != ends[1]]
            elif step >= _LEAST_BAR_STEP and not np.isnan(bands.center[place, axis]):
                beside = round(x + (3 + (place + 0.5) * step) / axes.gap, 4)
                ends = (ribbon[:, place, x] + [-pixel, pixel]).round(4)
                bars.append((cluster, beside, *ends, round(step - 0.5, 2)))
    return bars
