"""A summary tree as an Altair chart."""

from collections.abc import Mapping
from typing import Any

import altair as alt
import numpy as np

from ..base import theme
from ..export import charts
from ..export.lettering import text_width, text_zoom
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
from .index import TreeMarks
from .outline import Outline
from .scene import KINDS, TreeScene

# In pixels.
_ROW = 22
_PILL = 18
_DOT = 10
_PADDING = 7
_GAP = 26
_INDENT = 22
_LONGEST_LABEL = 36
_LINK = theme.COLORS["link"]


def _positions(outline: Outline, widths: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The middle of each node's left side: a row for each leaf, and a parent amid its children."""
    parents = outline.parents
    children = outline.children
    x = np.full(len(parents), 2.0)
    y = np.zeros(len(parents))
    for node, parent in enumerate(parents[1:], 1):
        x[node] = x[parent] + widths[parent] + (_GAP if widths[parent] > _DOT else _GAP / 2)
    leaves = [node for node in outline.from_top() if not children[node]]
    y[leaves] = _ROW * (np.arange(len(leaves)) + 0.5)
    for node in reversed(range(len(parents))):
        if children[node]:
            y[node] = (y[children[node][0]] + y[children[node][-1]]) / 2
    return x, y


def _indented(outline: Outline) -> tuple[np.ndarray, np.ndarray]:
    """As ``_positions``, but with a row for each node, a little to the right of its parent."""
    y = np.zeros(len(outline.parents))
    y[outline.from_top()] = _ROW * (np.arange(len(y)) + 0.5)
    return 2 + _INDENT * np.array(outline.depths, float), y


def tree_chart(
    marks: TreeMarks,
    scene: TreeScene,
    count: int,
    options: Mapping[str, Any],
    linked: np.ndarray | None,
) -> Any:
    """Clicking a node outlines it, and writes out what it holds.

    Positions are in pixels for text of the usual size, and the scales magnify them.
    """
    outline = Outline.of(scene, count)
    items = scene.items
    item = outline.item
    kinds = items.kind[item]
    weights = items.weight[item]
    names = outline.labels
    labels = [n if len(n) <= _LONGEST_LABEL else n[: _LONGEST_LABEL - 1] + "…" for n in names]
    is_dot = np.array([not label for label in labels]) & (weights == 0) & (kinds == 0)
    amounts = np.where(
        is_dot, "", [" · ".join(pair) for pair in zip(outline.amounts, outline.shares, strict=True)]
    )
    texts = [
        text_width(label) * (1.06 if kind else 0.96) + text_width(amount) + 6 * bool(label)
        for label, amount, kind in zip(labels, amounts, kinds, strict=True)
    ]
    widths = np.where(is_dot, _DOT, np.round(texts) + 2 * _PADDING)
    x, y = _positions(outline, widths)
    # A chosen size of text is meant for a column, which would shrink a wide tree again.
    is_indented = options["font_size"] is not None and (x + widths).max() > charts.WIDE_PLOT
    if is_indented:
        x, y = _indented(outline)
    half = np.where(is_dot, _DOT, _PILL) / 2
    below = outline.totals / outline.totals[0]
    keys, scale, legend = node_colors(scene, item, options["color_by"])
    zoom = text_zoom(options)
    # The last row is for what a selected node holds.
    has_last_row = options["caption"] is True or bool(options["selected"])
    size = max(int((x + widths).max()) + 2, 320), int(y.max() + _ROW / 2) + _ROW * has_last_row

    def at(channel: Any, field: str) -> Any:
        domain = [0, size[0]] if channel is alt.X else [size[1], 0]
        return channel(f"{field}:Q", scale=alt.Scale(domain=domain, nice=False), axis=None)

    data = charts.inline(
        cluster=range(count),
        name=names,
        label=labels,
        amount=amounts,
        kind=[KINDS[kind] for kind in kinds],
        key=keys,
        weight=weights,
        total=outline.totals,
        share=np.round(below, 6),
        size=items.size[item],
        holds=[holds_text(names) for names in held_names(marks, scene, item)],
        fill=[""] * count if linked is None else linked_fills(linked),
        left=x,
        right=x + widths,
        middle=y,
        top=y - half,
        bottom=y + half,
    )
    base, selection = alt.Chart(data), charts.cluster_selection(options["selected"])

    def if_selected(value: Any, otherwise: Any) -> dict[str, Any]:
        return {"condition": {"param": selection.name, "empty": False, "value": value}, **otherwise}

    place = {"x": at(alt.X, "left"), "x2": "right:Q", "y": at(alt.Y, "top"), "y2": "bottom:Q"}
    pills = base.mark_rect(cornerRadius=4).encode(
        **place,
        color=alt.Color("key:N", scale=scale, legend=legend),
        stroke=alt.Stroke("key:N", scale=scale, legend=None),
        strokeWidth=if_selected(2.5, {"value": 0.75}),
        fillOpacity=alt.when(alt.datum.kind == "node")
        .then(alt.value(0.16))
        .otherwise(alt.value(0.28)),
        tooltip=node_tooltips(),
    )
    tinted = base.mark_rect(cornerRadius=4, xOffset=1, x2Offset=-1, yOffset=1, y2Offset=-1)
    tints = [] if linked is None else [tinted.encode(**place, fill=alt.Fill("fill:N", scale=None))]
    style: dict[str, Any] = {"fontSize": 11, "baseline": "middle", "color": theme.INK}
    name = {"x": at(alt.X, "left"), "y": at(alt.Y, "middle"), "text": "label:N"}
    words = [
        base.transform_filter(test)
        .mark_text(align="left", dx=_PADDING, **{**style, "fontWeight": weight})
        .encode(**name)
        for test, weight in (("datum.kind == 'node'", 400), ("datum.kind != 'node'", 700))
    ]
    amount = base.mark_text(align="right", dx=-_PADDING, **{**style, "color": theme.MUTED}).encode(
        x=at(alt.X, "right"), y=at(alt.Y, "middle"), text="amount:N"
    )
    caption = (
        base.transform_filter(selection)
        .transform_window(place="row_number()")
        .transform_filter("datum.place == 1 && datum.holds != ''")
        .transform_calculate(text="datum.label + ' holds ' + datum.holds")
        .mark_text(align="left", limit=size[0], **{**style, "color": theme.ACCENT})
        .encode(x=alt.value(2), y=alt.value(zoom * (size[1] - _ROW / 2 + 2)), text="text:N")
    )
    # A layer that only takes clicks lies over the words, which would otherwise take them.
    targets = base.mark_rect(opacity=0, cursor="pointer").encode(
        **place, tooltip=pills.encoding.tooltip
    )
    links = _links(outline.parents, x, y, widths, zoom * below, is_indented)
    links = links.encode(x=at(alt.X, "x"), y=at(alt.Y, "y"))
    layers = [links, pills, *tints, *words, amount, *[caption] * has_last_row]
    return charts.finish(
        [*layers, targets.add_params(selection)],
        (round(zoom * size[0]), round(zoom * size[1])),
        options,
        *captions(scene, count, linked is not None),
        keys=caption_keys(scene, linked is not None, [f"Numbers and line width: {scene.measure}"]),
        **framing(options),
    )


def _links(
    parents: list[int],
    x: np.ndarray,
    y: np.ndarray,
    widths: np.ndarray,
    below: np.ndarray,
    is_indented: bool,
) -> Any:
    """A line through four points for each link, as wide as the weight below it."""
    above = np.array(parents[1:], int)
    start, end = (x + widths)[above], x[1:]
    middle = (start + end) / 2
    top = y[above]
    if is_indented:  # from under the parent, and round one corner
        start = middle = x[above] + _PADDING
        top = top + _PILL / 2
    data = charts.inline(
        link=np.repeat(np.arange(len(above)), 4),
        step=np.tile(np.arange(4), len(above)),
        x=np.column_stack([start, middle, middle, end]).ravel(),
        y=np.column_stack([top, top, y[1:], y[1:]]).ravel(),
        width=np.repeat(np.round(np.maximum((6 if is_indented else 12) * below[1:], 1), 2), 4),
    )
    shape: Any = "linear" if is_indented else "basis"
    line = alt.Chart(data).mark_line(interpolate=shape, color=_LINK, strokeCap="butt")
    return line.encode(
        detail="link:N", order="step:Q", strokeWidth=alt.StrokeWidth("width:Q", scale=None)
    )
