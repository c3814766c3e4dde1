"""Legends in rows under a plot. Vega would put them all in one row, however wide that gets."""

import itertools
import json
import math
from typing import Any

from .lettering import RUNNING, SYMBOL_SIZE, USUAL_FONT, properties, text_width, unit_charts

# In pixels, for text of the usual size.
_BETWEEN_LEGENDS = 12
_BETWEEN_ROWS = 6
_COLUMN_PADDING = 8
_ROW_PADDING = 2
_LABEL_OFFSET = 3
_TITLE_PADDING = 3
_SHORTEST_BAR = 80
#: Vega's own width of a sample's edge.
_SYMBOL_EDGE = 1.5


def lay_out_legends(layers: list[Any], top: float, width: float, zoom: float) -> None:
    """Move the layers' legends, whose text is already magnified, to below ``top``."""
    keyed = [
        (name, channel, legend)
        for unit in unit_charts(layers)
        for name, encoding in properties(unit["encoding"]).items()
        if (legend := properties((channel := properties(encoding)).get("legend")))
    ]
    x = 0.0
    y = bottom = top
    heading = 0.0
    for name, channel, legend in keyed:
        size = _shape(name, properties(channel["scale"]), legend, width, zoom)
        if x and x + size[0] > width:
            x = 0
            y = bottom + _BETWEEN_ROWS * zoom
        if legend["title"] or not x:
            heading = bool(legend["title"]) * (USUAL_FONT + _TITLE_PADDING) * zoom
        # One with no title lines up with the samples beside it.
        lowered = y if legend["title"] else y + heading
        legend.update(orient="none", legendX=round(x), legendY=round(lowered))
        x += size[0] + _BETWEEN_LEGENDS * zoom
        bottom = max(bottom, lowered + size[1])


def _shape(
    name: str, scale: dict[str, Any], legend: dict[str, Any], room: float, zoom: float
) -> tuple[float, float]:
    """Make a legend horizontal, and return its width and height."""
    values = legend["values"] if isinstance(legend.get("values"), list) else scale["domain"]
    labels = [str(value) for value in values]
    if isinstance(legend.get("labelExpr"), str):
        labels = json.JSONDecoder().raw_decode(legend["labelExpr"])[0]
    widths = [RUNNING * zoom * text_width(label) for label in labels]
    legend.update(direction="horizontal", titlePadding=_TITLE_PADDING * zoom)
    legend["labelLimit"] = max(legend["labelLimit"], room)
    if isinstance(legend.get("gradientLength"), int | float):
        closest = min((b - a for a, b in itertools.pairwise(values) if b > a), default=1)
        needed = (max(widths) + _COLUMN_PADDING * zoom) / closest
        width = legend["gradientLength"] = min(max(needed, _SHORTEST_BAR * zoom), room)
        height = legend["gradientThickness"] + (USUAL_FONT + _ROW_PADDING) * zoom
    else:
        sample = math.sqrt(_symbol_size(name, scale, legend, values)) + _SYMBOL_EDGE
        # A lookup may list labels that are not shown; the widest then stand in.
        if len(widths) != len(values):
            widths = sorted(widths)[-len(values) :]
        width, height = _grid(legend, widths, sample, room, zoom)
    if not legend["title"]:
        return width, height
    title = RUNNING * zoom * text_width(legend["title"])
    return max(width, title), height + (USUAL_FONT + _TITLE_PADDING) * zoom


def _symbol_size(name: str, scale: dict[str, Any], legend: dict[str, Any], values: Any) -> float:
    if name == "size":
        is_share = values is legend.get("values")
        return max(scale["range"]) * (max(values) if is_share else 1)
    size = legend.get("symbolSize")
    return size if isinstance(size, int | float) else SYMBOL_SIZE


def _grid(
    legend: dict[str, Any], labels: list[float], sample: float, room: float, zoom: float
) -> tuple[float, float]:
    """Set as many columns as fit, given the labels' widths."""

    def width_of(n_columns: int) -> float:
        widest = sum(max(labels[column::n_columns]) for column in range(n_columns))
        gaps = (n_columns - 1) * _COLUMN_PADDING + n_columns * _LABEL_OFFSET
        return widest + n_columns * sample + gaps * zoom

    n_columns = next((n for n in range(len(labels), 1, -1) if width_of(n) <= room), 1)
    legend.update(
        columns=n_columns,
        symbolLimit=0,
        columnPadding=_COLUMN_PADDING * zoom,
        rowPadding=_ROW_PADDING * zoom,
        labelOffset=_LABEL_OFFSET * zoom,
    )
    row = max(sample, USUAL_FONT * zoom) + _ROW_PADDING * zoom
    return width_of(n_columns), math.ceil(len(labels) / n_columns) * row
