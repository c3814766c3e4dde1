"""Marks that carry colour, size, shape, tilt, depth or an outline, in an Altair chart.

Vega draws a path of radius 1 at a ``size`` of 4, and scales it with the root of the size.
"""

from typing import Any

import altair as alt
import numpy as np

from ...perception.channels.shape import SHAPES
from ...perception.encoding import OUTLINE_RADIUS, ChannelValues
from ..base import theme
from .colors import colors_of


def _path(corners: np.ndarray) -> str:
    """Corners are complex numbers, with the imaginary axis pointing down."""
    return "M" + "L".join(f"{z.real:.3f},{z.imag:.3f}" for z in corners) + "Z"


def oval(
    major: float, minor: float, degrees: float = 0, clockwise: bool = True, middle: complex = 0
) -> str:
    tip = major * np.exp(1j * np.radians(degrees))
    start, end = (f"{z.real:.3f},{z.imag:.3f}" for z in (middle + tip, middle - tip))
    arc = f"A{major:.3f},{minor:.3f},{degrees:.1f},0,{int(clockwise)},"
    return f"M{start}{arc}{end}{arc}{start}Z"


#: In the order of ``SHAPES``, whose first is the circle.
OUTLINES = (oval(1, 1), *(_path(np.array(theme.OUTLINES[name]) @ [1, 1j]) for name in SHAPES[1:]))
#: A polygon with so many corners passes for a circle.
_CORNERS = 36
#: In pixels, round a designer's polygon.
EDGE_WIDTH = 0.7


def shape_corners(shape: int) -> np.ndarray:
    """The outline of one of ``SHAPES`` at radius 1, as for ``_path``."""
    if shape:
        return np.array(theme.OUTLINES[SHAPES[shape]]) @ [1, 1j]
    return np.exp(2j * np.pi * np.arange(_CORNERS) / _CORNERS)


def corners_of(channel_values: ChannelValues, mark: int) -> np.ndarray:
    """A mark's outline at radius 1."""
    if channel_values.shape is not None and channel_values.shape[mark]:
        return shape_corners(channel_values.shape[mark])
    circle = shape_corners(0)
    if channel_values.ellipse is None:
        return circle
    xx, xy, yy = np.reshape(channel_values.ellipse, (-1, 3))[mark].astype(float)
    u, v = circle.real, -circle.imag
    return (xx + 0.04) * u + xy * v - 1j * (xy * u + (yy + 0.04) * v)


def _by_turn(corners: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The corners and their turns, clockwise from the top."""
    turns = (np.angle(corners * 1j) / (2 * np.pi)) % 1
    order = np.argsort(turns)
    return corners[order], turns[order]


def edge_at(corners: np.ndarray, turn: float) -> complex:
    """Where a ray from the middle meets an outline."""
    corners, turns = _by_turn(corners)
    after = int(np.searchsorted(turns, turn % 1))
    way = -1j * np.exp(2j * np.pi * turn)
    a = corners[after - 1] / way
    b = corners[after % len(corners)] / way
    return way * (a.real * b.imag - a.imag * b.real) / (b.imag - a.imag)


def wedge(corners: np.ndarray, start: float, end: float) -> str:
    """The part of an outline between two turns, clockwise from the top."""
    corners, turns = _by_turn(corners)
    between = corners[(turns > start) & (turns < end)]
    return _path(np.r_[0, edge_at(corners, start), between, edge_at(corners, end)])


def needle(turns: float = 0, length: float = 2.8) -> str:
    corners = np.array([-0.35, -0.1 - 1j * length, 0.1 - 1j * length, 0.35])
    return _path(corners * np.exp(2j * np.pi * turns))


def ellipses(matrices: np.ndarray) -> list[str]:
    """Outlines from rows of (xx, xy, yy), whose y points up. A flat one stays visible."""
    xx, xy, yy = np.reshape(matrices, (-1, 3)).astype(float).T
    middle, spread = (xx + yy) / 2 + 0.04, np.hypot((xx - yy) / 2, xy)
    degrees = -np.degrees(np.arctan2(2 * xy, xx - yy)) / 2
    return [oval(*row) for row in zip(middle + spread, middle - spread, degrees, strict=True)]


def polygons(outlines: np.ndarray) -> list[str]:
    """From marks by vertices by (x, y), whose y points up."""
    return [_path(corners) for corners in outlines @ [1, -1j] / OUTLINE_RADIUS]


def radii(
    channel_values: ChannelValues, largest: float | np.ndarray, count: int, least: float
) -> np.ndarray:
    if channel_values.size is None:
        return np.broadcast_to(largest, count).astype(float)
    return np.maximum(largest * np.sqrt(channel_values.size.astype(float)), least)


def channel_columns(channel_values: ChannelValues, radius: np.ndarray) -> dict[str, Any]:
    """The fields that ``glyph_layers`` reads."""
    columns: dict[str, Any] = {"size": np.round(4 * radius**2, 1)}
    if channel_values.color is not None:
        is_own = channel_values.palette is not None
        columns["color"] = colors_of(channel_values) if is_own else channel_values.color
    if channel_values.ellipse is not None:
        columns["shape"] = ellipses(channel_values.ellipse)
    elif channel_values.outline is not None:
        columns["shape"] = polygons(channel_values.outline)
    elif channel_values.shape is not None:
        columns["shape"] = channel_values.shape
    if channel_values.tilt is not None:
        columns["tilt"] = np.round(360 * channel_values.tilt.astype(float), 1)
    if channel_values.depth is not None:
        columns["depth"] = np.round(channel_values.depth.astype(float), 2)
    return columns


def color_of(channel_values: ChannelValues, plain: str, channel: Any = alt.Fill) -> Any:
    if channel_values.color is None:
        return alt.value(plain)
    colors = list(theme.CATEGORY_COLORS)
    scale = alt.Scale(domain=list(range(len(colors))), range=colors)
    return channel("color:N", scale=None if channel_values.palette else scale, legend=None)


def glyph_layers(
    base: Any, channel_values: ChannelValues, plain: str | None, shadow: float = 0, **style: Any
) -> list[alt.Chart]:
    """Shadows, needles and bodies for a chart of ``channel_columns``; ``style`` is the bodies'.

    ``plain`` is the colour where that carries no data; with None, the chart has its own fill.
    """
    shape: Any = alt.value("circle")
    if channel_values.ellipse is not None or channel_values.outline is not None:
        shape = alt.Shape("shape:N", scale=None)
    elif channel_values.shape is not None:
        outlines = alt.Scale(domain=list(range(len(OUTLINES))), range=list(OUTLINES))
        shape = alt.Shape("shape:N", scale=outlines, legend=None)
    base = base.encode(size=alt.Size("size:Q", scale=None))
    if plain is not None:
        base = base.encode(fill=color_of(channel_values, plain))
    mark = {"filled": True, "opacity": 1, "aria": False}
    layers = []
    if channel_values.depth is not None and shadow:
        offset = {"expr": f"datum.depth * {shadow:.2f}"}
        shadows = base.mark_point(**{**mark, "opacity": 0.3}, xOffset=offset, yOffset=offset)
        layers.append(shadows.encode(shape=shape, fill=alt.value(theme.DATA)))
    if channel_values.tilt is not None and channel_values.ellipse is None:
        needles = base.mark_point(**mark, shape=needle())
        layers.append(needles.encode(angle=alt.Angle("tilt:Q", scale=None)))
    if channel_values.outline is None:
        return [*layers, base.mark_point(**mark, **style).encode(shape=shape)]
    # An edge of its own colour keeps a flat polygon visible.
    edged = base.mark_point(**mark, strokeWidth=EDGE_WIDTH, strokeJoin="round")
    return [*layers, edged.encode(shape=shape, **_as_stroke(base.encoding))]


def _as_stroke(encoding: Any) -> dict[str, Any]:
    """The encodings of a fill, for the stroke."""
    found = encoding.to_dict(validate=False, context={"data": None})
    pairs = ("fill", "stroke"), ("fillOpacity", "strokeOpacity")
    return {stroke: found[fill] for fill, stroke in pairs if fill in found}
