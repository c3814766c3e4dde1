"""Legends for the channels of a scatterplot. Each is a layer with a scale and no marks."""

import math
from collections.abc import Sequence
from typing import Any

import altair as alt

from ..base import theme
from ..base.axes import AxisScene
from ..base.ticks import RampTick, ramp_ticks
from ..export import charts
from ..export.keys import bare, ramp_key, sample_key
from . import chart_glyphs as glyphs
from .channels import ChannelKey
from .colors import colors_of

_MAX_IN_COLUMN = 20
_SAMPLE_RADIUS = 10
_NAMES = {"color": "Colour"}


def channel_key(key: ChannelKey, row_radius: float) -> Any:
    samples, labels = key.legend.samples, key.legend.labels
    title = f"{_NAMES.get(key.option, key.option.capitalize())}: {key.title}".removesuffix(": ")
    if key.legend.ramp:
        return ramp_key(title, colors_of(samples), key.ticks)
    if samples.color is not None:
        columns = 1 if len(labels) <= _MAX_IN_COLUMN else 2
        return sample_key(title, labels, alt.Fill, colors_of(samples), columns=columns)
    if samples.size is not None:
        sizes = 4 * glyphs.radii(samples, row_radius, len(labels), 0.7) ** 2
        return sample_key(title, labels, alt.Size, sizes.round(1).tolist())
    if samples.outline is not None:
        # Two empty moves give every sample the same box, so that the labels line up.
        drawn = [f"M-1,-1M1,1{path}" for path in glyphs.polygons(samples.outline)]
        edge: dict[str, Any] = {
            "symbolStrokeWidth": glyphs.EDGE_WIDTH,
            "symbolStrokeColor": theme.MUTED,
        }
        return sample_key(
            title,
            labels,
            alt.Shape,
            drawn,
            symbolSize=4 * _SAMPLE_RADIUS**2,
            **edge,
        )
    if samples.ellipse is not None:
        outlines, size = glyphs.ellipses(samples.ellipse), 4 * row_radius**2
    elif samples.shape is not None:
        outlines, size = [glyphs.OUTLINES[i] for i in samples.shape.tolist()], 64
    elif samples.tilt is not None:
        turns = samples.tilt.tolist()
        outlines, size = [glyphs.oval(1, 1) + glyphs.needle(turn) for turn in turns], 28
    else:
        depths = [] if samples.depth is None else samples.depth.tolist()
        outlines, size = [glyphs.oval(1, 1) + _crescent(depth) for depth in depths], 64
    return sample_key(
        title, labels, alt.Shape, outlines, symbolSize=size, rowPadding=5, labelOffset=8
    )


def missing_key(color: str) -> Any:
    return sample_key("", ["missing"], alt.Fill, [color])


def membership_key(color: str) -> Any:
    return bare(charts.membership_opacity(color=color), color)


def density_key(ramp: Sequence[str], peak: float | None) -> Any:
    """``peak`` is the rows that the darkest shade takes; None if each panel has its own."""
    if peak is None:
        return ramp_key("Rows", ramp, [RampTick(0, "one"), RampTick(1, "densest")])
    return ramp_key("Rows in a spot", ramp, ramp_ticks(AxisScene("", "number", "log", 1, peak, ())))


def outlier_key(is_ring: bool) -> Any:
    outline = glyphs.oval(1, 1) + (glyphs.oval(0.7, 0.7, clockwise=False) if is_ring else "")
    size = 64 if is_ring else 16
    return sample_key("", ["outlier"], alt.Shape, [outline], theme.OUTLIER, symbolSize=size)


def verdict_key(title: str, colors: dict[str, str]) -> Any:
    return sample_key(title, list(colors), alt.Fill, list(colors.values()))


def usual_key() -> Any:
    outline = glyphs.oval(1, 1) + glyphs.oval(0.8, 0.8, clockwise=False)
    return sample_key("", ["ring: the size for all rows"], alt.Shape, [outline], symbolSize=100)


def _crescent(depth: float) -> str:
    """The rim of a shadow, as a key cannot draw in two tones."""
    middle = complex(depth, depth)
    return glyphs.oval(1, 1, middle=middle) + glyphs.oval(0.8, 0.8, clockwise=False, middle=middle)


def ring_key(heaviest: float, unit_radius: float, title: str) -> Any:
    shares = charts.round_shares(min(heaviest, (20 / unit_radius) ** 2))
    outers = [math.hypot(6, unit_radius * math.sqrt(share)) for share in shares]
    widest = max(outers)
    hole = glyphs.oval(6 / widest, 6 / widest, clockwise=False)
    rings = [glyphs.oval(outer / widest, outer / widest) + hole for outer in outers]
    labels = [f"{100 * share:g}%" for share in shares]
    return sample_key(title, labels, alt.Shape, rings, symbolSize=4 * widest**2)
