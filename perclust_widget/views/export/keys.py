"""Legends that stand alone. Each is a layer with a scale and no marks."""

from collections.abc import Sequence
from typing import Any

import altair as alt

from ..base import theme
from ..base.ticks import RampTick
from . import charts
from .lettering import text_width

_MAX_LISTED = 40
#: In pixels: a colour bar's length for each of its ticks, and its thickness.
_TICK_ROOM = 22
_THICKNESS = 10
LINE = "M-1,0L1,0"
DASHES = "M-1,0L-0.6,0M-0.2,0L0.2,0M0.6,0L1,0"


def bare(encoding: Any, color: str = theme.MUTED) -> Any:
    nothing = alt.Chart(charts.inline(sample=[]))
    return nothing.mark_point(filled=True, color=color, opacity=1, aria=False).encode(encoding)


def sample_key(
    title: str,
    labels: Sequence[str],
    channel: Any,
    samples: Sequence[Any],
    color: str = theme.MUTED,
    **more: Any,
) -> Any:
    """Each label beside the sample that a channel makes of its value in ``samples``."""
    style = {"symbolOpacity": 1, "symbolStrokeWidth": 0, "symbolLimit": _MAX_LISTED, **more}
    legend = charts.legend_style(title, labelExpr=charts.label_lookup(labels), **style)
    scale = alt.Scale(domain=list(range(len(labels))), range=list(samples))
    return bare(channel("sample:O", scale=scale, legend=legend), color)


def filled_key(label: str, color: str, shape: str = "circle", **more: Any) -> Any:
    return sample_key("", [label], alt.Shape, [shape], color, **more)


def stroked_key(label: str, color: str, shape: str = LINE, width: float = 1.25) -> Any:
    look = {"symbolStrokeColor": color, "symbolStrokeWidth": width}
    return filled_key(label, "transparent", shape, **look)


def text_key(label: str) -> Any:
    """Words with no sample."""
    return filled_key(label, "transparent", symbolSize=0, labelLimit=text_width(label))


def text_list(title: str, labels: Sequence[str]) -> Any:
    """Several texts with no samples, under a title."""
    shapes = ["circle"] * len(labels)
    widest = max(map(text_width, labels))
    return sample_key(title, labels, alt.Shape, shapes, symbolSize=0, labelLimit=widest)


def color_bar(title: str, ticks: Sequence[RampTick]) -> alt.Legend:
    """For a scale from 0 to 1."""
    places = [round(tick.at, 5) for tick in ticks]
    labels = [tick.label for tick in ticks]
    return charts.legend_style(
        title,
        values=places,
        labelExpr=charts.label_lookup(labels, f"indexof({places}, datum.value)"),
        gradientLength=_TICK_ROOM * max(len(ticks), 3),
        gradientThickness=_THICKNESS,
        gradientOpacity=1,
    )


def ramp_scale(ramp: Sequence[str], **more: Any) -> alt.Scale:
    domain = [i / (len(ramp) - 1) for i in range(len(ramp))]
    return alt.Scale(domain=domain, range=list(ramp), **more)


def ramp_key(title: str, ramp: Sequence[str], ticks: Sequence[RampTick]) -> Any:
    scale = ramp_scale(ramp, interpolate="rgb")
    return bare(alt.Fill("sample:Q", scale=scale, legend=color_bar(title, ticks)))
