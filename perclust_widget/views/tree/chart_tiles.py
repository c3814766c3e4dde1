"""An icicle or a treemap as an Altair chart."""

import math
from collections.abc import Mapping
from typing import Any

import altair as alt
import numpy as np

from ..base import theme
from ..export import charts
from ..export.lettering import text_zoom
from .amounts import amount
from .chart_parts import (
    caption_keys,
    captions,
    framing,
    held_names,
    holds_text,
    linked_fills,
    node_colors,
    node_tooltips,
)
from .icicle import icicle
from .index import TreeMarks
from .outline import Outline
from .scene import KINDS, TreeScene
from .tile_text import TextLine, tile_text
from .tiles import LINE, Tile, Tiling
from .treemap import treemap

#: Pixels left free on each side of a tile.
_GAP = 1
#: How strongly a tile has its colour: a treemap's frame, a node shown alone, a contracted one.
_FRAME_TINT = 0.07
_ALONE_TINT = 0.24
_CONTRACTED_TINT = 0.34


def tile_chart(
    marks: TreeMarks,
    scene: TreeScene,
    count: int,
    options: Mapping[str, Any],
    linked: np.ndarray | None,
) -> Any:
    """Clicking a tile outlines it.

    Positions are in pixels for text of the usual size, and the scales magnify them.
    """
    outline = Outline.of(scene, count)
    is_nested = options["style"] == "treemap"
    zoom = text_zoom(options)
    room = charts.WIDEST / zoom, options["height"] / zoom
    tiling = (treemap if is_nested else icicle)(outline, *room)
    size = math.ceil(tiling.width - 0.5), math.ceil(tiling.height - 0.5)
    kinds = scene.items.kind[outline.item]
    held = held_names(marks, scene, outline.item)
    keys, scale, legend = node_colors(scene, outline.item, options["color_by"])
    is_frame = [is_nested and bool(children) for children in outline.children]
    edge_colors = dict(zip(scale["domain"], scale["range"], strict=True))
    fills = [
        _fill(edge_colors[key], bool(kind), framed, options["color_by"])
        for key, kind, framed in zip(keys, kinds, is_frame, strict=True)
    ]
    if linked is not None:
        fills = linked_fills(linked)
    data = charts.inline(
        cluster=range(count),
        name=outline.labels,
        kind=[KINDS[kind] for kind in kinds],
        key=keys,
        weight=outline.weights,
        total=outline.totals,
        share=np.round(outline.totals / outline.totals[0], 6),
        size=scene.items.size[outline.item],
        holds=[holds_text(names) for names in held],
        fill=fills,
        ground=[theme.PAPER if t.fill < 1 else c for t, c in zip(tiling.tiles, fills, strict=True)],
        is_enlarged=[bool(tile.fill < 1) for tile in tiling.tiles],
        **_edges(tiling.tiles),
    )
    base = alt.Chart(data)
    selection = charts.cluster_selection(options["selected"])
    x_scale = alt.Scale(domain=[0, size[0]], nice=False)
    y_scale = alt.Scale(domain=[size[1], 0], nice=False)
    corner: dict[str, Any] = {
        "x": alt.X("left:Q", scale=x_scale, axis=None),
        "y": alt.Y("top:Q", scale=y_scale, axis=None),
    }
    box = {**corner, "x2": "right:Q", "y2": "bottom:Q"}
    is_chosen = alt.when(selection, empty=False)
    # The tiles are opaque, so that frames' tints do not add up. This layer only gives the legend.
    keyed = base.mark_rect(opacity=0).encode(
        **box, color=alt.Color("key:N", scale=scale, legend=legend)
    )
    tiles = base.mark_rect(cornerRadius=2, strokeWidth=0.75).encode(
        **box,
        fill=alt.Fill("ground:N", scale=None),
        stroke=alt.Stroke("key:N", scale=scale, legend=None),
    )
    parts = base.transform_filter("datum.is_enlarged").mark_rect(
        xOffset=0.5, yOffset=0.5, x2Offset=-0.5, y2Offset=-0.5
    )
    parts = parts.encode(
        **corner, x2="filled_right:Q", y2="filled_bottom:Q", fill=alt.Fill("fill:N", scale=None)
    )
    layers = [keyed, tiles, parts]
    layers += _words(_lines(outline, scene, tiling, held, is_frame), corner)
    # It lies over the words, which would otherwise take the clicks.
    targets = base.mark_rect(cornerRadius=2, fillOpacity=0, cursor="pointer", stroke=theme.ACCENT)
    targets = targets.encode(
        **box,
        strokeWidth=is_chosen.then(alt.value(2)).otherwise(alt.value(0)),
        tooltip=node_tooltips(),
    )
    facts, notes = captions(scene, count, linked is not None)
    key = f"{'Area' if is_nested else 'Height'}: {scene.measure}"
    words = [key]
    if any(tile.fill < 1 for tile in tiling.tiles):
        words.append("Partly empty: only the colour is to scale")
        key += ". A tile that is partly empty is enlarged; its coloured part is to scale"
    layers.append(targets.add_params(selection))
    return charts.finish(
        layers,
        (round(zoom * size[0]), round(zoom * size[1])),
        options,
        facts,
        [*notes, key],
        keys=caption_keys(scene, linked is not None, words),
        **framing(options),
    )


def _edges(tiles: list[Tile]) -> dict[str, np.ndarray]:
    """Each tile's sides, and those of its coloured part, which runs along its longer side."""
    x, y, width, height, fill = np.array([(t.x, t.y, t.width, t.height, t.fill) for t in tiles]).T
    is_wide = width >= height
    edges = {
        "left": x + _GAP,
        "top": y + _GAP,
        "right": x + width - _GAP,
        "bottom": y + height - _GAP,
        "filled_right": x + _GAP + (width - 2 * _GAP) * np.where(is_wide, fill, 1),
        "filled_bottom": y + _GAP + (height - 2 * _GAP) * np.where(is_wide, 1, fill),
    }
    return {name: np.round(values, 2) for name, values in edges.items()}


def _fill(edge: str, is_contracted: bool, is_frame: bool, color_by: str) -> str:
    if is_frame:
        return theme.on_ramp([theme.PAPER, edge], _FRAME_TINT)
    if color_by == "kind":
        return theme.COLORS["contracted" if is_contracted else "alone"]
    return theme.on_ramp([theme.PAPER, edge], _CONTRACTED_TINT if is_contracted else _ALONE_TINT)


def _lines(
    outline: Outline, scene: TreeScene, tiling: Tiling, held: list[list[str]], is_frame: list[bool]
) -> list[tuple[Tile, TextLine, bool]]:
    """Each line of text, with its tile and whether it is bold."""
    items = scene.items
    lines = []
    for node, tile in enumerate(tiling.tiles):
        if outline.is_fork(node):
            continue
        item = outline.item[node]
        is_bold = bool(items.kind[item])
        amounts = [outline.amounts[node], outline.shares[node]]
        is_group = KINDS[items.kind[item]] == "group"
        parent = outline.parents[node]
        if is_group and outline.labels[parent] and outline.totals[node] == outline.totals[parent]:
            amounts = []  # its parent has just said the same
        size = tile.width, LINE if is_frame[node] else tile.height
        n_held = int(items.n_held[item])
        found = tile_text(outline.labels[node], is_bold, amounts, held[node], n_held, size)
        lines += [(tile, line, is_bold and line.role == "label") for line in found]
    for node, tile in tiling.own.items():
        if tile.height >= LINE:
            own = [f"its own: {amount(float(outline.weights[node]), scene.amounts)}"]
            found = tile_text("", False, own, [], 0, (tile.width, tile.height))
            lines += [(tile, line, False) for line in found]
    return lines


def _words(lines: list[tuple[Tile, TextLine, bool]], corner: dict[str, Any]) -> list[Any]:
    data = charts.inline(
        text=[line.text for _, line, _ in lines],
        left=[round(tile.x + line.x, 1) for tile, line, _ in lines],
        top=[round(tile.y + line.y + 0.5, 1) for tile, line, _ in lines],
        look=["bold" if is_bold else line.role for _, line, is_bold in lines],
    )
    looks: dict[str, dict[str, Any]] = {
        "label": {"color": theme.INK},
        "bold": {"color": theme.INK, "fontWeight": 700},
        "weight": {"color": theme.INK, "opacity": 0.8},
        "holds": {"color": theme.INK, "opacity": 0.7, "fontStyle": "italic"},
    }
    return [
        alt.Chart(data)
        .transform_filter(alt.datum.look == look)
        .mark_text(align="left", baseline="middle", fontSize=11, **style)
        .encode(**corner, text="text:N")
        for look, style in looks.items()
    ]
