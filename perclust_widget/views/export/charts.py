"""What the Altair charts of all views share: colours, axes, data, selection and titles.

Users' names never become field names, and nothing here needs a top-level ``config`` or a global
setting, so that the charts compose with ``|`` and ``&``.
"""

import itertools
import json
import math
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

import altair as alt
import numpy as np

from ...perception.scales import Scale
from ..base.axes import AxisScene, scaled_title
from ..base.status import Caution
from ..base.theme import ACCENT, COLORS, GRID, INK, MUTED, PADDING, PAPER, RULE, SUMMARY
from ..base.ticks import number_ticks
from .legend_rows import lay_out_legends
from .lettering import USUAL_FONT, magnify_text, printable, properties, text_zoom, wrapped
from .membership_key import MEMBERSHIP_TITLE, show_key_while, with_key_last

#: A chart holds about this many of the data's marks at most; beyond it, cells or a sample.
MAX_MARKS = 5_000
WIDEST = 720
# In pixels, for text of the usual size.
#: What an x axis takes with a title of one line, and what each further line of text takes.
_AXIS_HEIGHT = 42
LINE_HEIGHT = 13
#: Text is never wrapped to less than this width.
_NARROWEST_TEXT = 200
#: Beside a plot narrower than this, legends would take too much of the figure.
WIDE_PLOT = 440
_LONGEST_KEY = 320
#: The font of an axis's title is so much wider than that of its labels.
BOLD_TITLE = 1.2

_numbers = itertools.count(1)


def unique(stem: str) -> str:
    """A parameter name that no other chart has."""
    return f"{stem}_{next(_numbers)}"


def inline(**columns: Any) -> dict[str, Any]:
    """Chart data from columns of one length. Altair's row limit does not apply to it.

    Round the numbers first to keep it small. Encodings must state their types, as in ``"x:Q"``.
    """
    lists = [_plain(values) for values in columns.values()]
    return {"values": [dict(zip(columns, row, strict=True)) for row in zip(*lists, strict=True)]}


def _plain(value: Any) -> Any:
    if isinstance(value, np.ndarray | np.generic):
        value = value.tolist()
    if isinstance(value, list | tuple | range):
        return [_plain(item) for item in value]
    if isinstance(value, float) and not math.isfinite(value):
        return None
    return printable(value) if isinstance(value, str) else value


def plot_size(width: float, height: float, options: Mapping[str, Any]) -> tuple[int, int]:
    """Pixels for a screen of this shape, no higher than the view's ``height``."""
    scale = min(options["height"] / height, max(WIDEST, options["height"]) / width)
    return max(round(width * scale), 1), max(round(height * scale), 1)


def axis_values(axis: AxisScene, shares: np.ndarray) -> np.ndarray:
    """The data's values at places from 0 to 1 along an axis, with no more digits than show."""
    values = Scale(axis.low, axis.high, axis.scale).read(np.asarray(shares, float))
    if axis.scale != "linear":
        return np.array([float(f"{value:.6g}") for value in values.tolist()])
    places = 4 - math.floor(math.log10(abs(axis.high - axis.low)))
    return np.array([round(value, places) for value in values.tolist()])


def label_lookup(labels: Sequence[object], index: str = "datum.value") -> str:
    """A ``labelExpr`` that shows ``labels[i]`` for the value ``i``; they are string literals."""
    return f"{json.dumps([printable(label) for label in labels])}[{index}]"


def axis_style(title: str | None, **more: Any) -> alt.Axis:
    style = {
        "title": None if title is None else printable(title),
        "titleColor": INK,
        "titleFontSize": 12,
        "titleFontWeight": 600,
        "titlePadding": 8,
        "labelColor": MUTED,
        "labelFontSize": 11,
        "labelPadding": 6,
        "labelLimit": 120,
        "labelOverlap": "greedy",
        "labelSeparation": 6,
        "labelFlush": False,
        "gridColor": GRID,
        "domain": False,
        "ticks": False,
    }
    return alt.Axis(**{**style, **more})


def legend_style(title: str | None, **more: Any) -> alt.Legend:
    style = {
        "title": None if title is None else printable(title),
        "titleColor": INK,
        "titleFontSize": 11,
        "titleFontWeight": 400,
        "labelColor": MUTED,
        "labelFontSize": 11,
        "labelLimit": _LONGEST_KEY,
        "titleLimit": _LONGEST_KEY,
    }
    return alt.Legend(**{**style, **more})


def padded_ends(axis: AxisScene) -> list[float]:
    """The values at the two edges of the plot."""
    margin = PADDING / (1 - 2 * PADDING)
    scale = Scale(axis.low, axis.high, axis.scale)
    return scale.read(np.array([-margin, 1 + margin])).tolist()


def _axis_title(axis: AxisScene, pixels: float, zoom: float) -> list[str]:
    return wrapped(scaled_title(axis), pixels / zoom / BOLD_TITLE, cuts_words=False)


def axis_height(axis: AxisScene, pixels: float, zoom: float) -> float:
    """What an x axis of this length takes below the plot."""
    return zoom * (_AXIS_HEIGHT + LINE_HEIGHT * (len(_axis_title(axis, pixels, zoom)) - 1))


def position(
    channel: str, field: str, axis: AxisScene, pixels: float, zoom: float, **more: Any
) -> Any:
    """The ``"x"`` or ``"y"`` encoding of a field of ``axis_values``; ``more`` goes to the axis."""
    spacing = zoom * (80 if channel == "x" else 64)
    ticks: dict[str, Any] = {"tickCount": max(round(pixels / spacing), 3)}
    largest = max(abs(axis.low), abs(axis.high))
    if axis.kind == "category":
        ticks = {"values": list(range(len(axis.categories)))}
        ticks["labelExpr"] = label_lookup(axis.categories)
    elif axis.kind == "number" and axis.scale != "linear":
        ends = padded_ends(axis)
        found = number_ticks(replace(axis, low=ends[0], high=ends[1]), ticks["tickCount"])
        values = [value for value, _ in found]
        ticks["values"] = values
        ticks["tickCount"] = 10 * len(values)  # fewer would drop some
        ticks["labelExpr"] = label_lookup(
            [text for _, text in found], f"indexof({values}, datum.value)"
        )
    elif axis.kind == "number":  # four-digit numbers are often years, which take no comma
        ticks["format"] = "~e" if not 1e-4 <= largest < 1e15 else "f" if largest < 1e4 else ",f"
    title = _axis_title(axis, pixels, zoom)
    style = axis_style(title[0], **{"titleLimit": pixels, **ticks, **more})
    if len(title) > 1:
        style.title = title
    scale = alt.Scale(
        type="utc" if axis.kind == "date" else axis.scale,  # type: ignore[arg-type]
        domain=sorted([float(axis.low), float(axis.high)]),
        reverse=bool(axis.low > axis.high),
        padding=round(pixels * PADDING, 2),
        nice=False,
        constant=axis.constant if axis.scale == "symlog" else alt.Undefined,
        **({"zero": False} if axis.kind != "date" and axis.scale != "log" else {}),  # type: ignore[arg-type]
    )
    return {"x": alt.X, "y": alt.Y}[channel](
        field=field,
        type="temporal" if axis.kind == "date" else "quantitative",
        scale=scale,
        axis=style,
    )


def tooltip(field: str, title: str, number_format: str | None = None) -> alt.Tooltip:
    """A line of a tooltip: text, or a number in a d3 format. The title may be a user's."""
    # Vega-Lite pastes the title into an expression, and escapes its quotes but not its backslashes.
    title = printable(title).replace("\\", "\\\\")
    if number_format is None:
        return alt.Tooltip(field=field, type="nominal", title=title)
    return alt.Tooltip(field=field, type="quantitative", title=title, format=number_format)


def cluster_selection(selected: Sequence[int]) -> Any:
    """Click and Shift-click on marks with a ``cluster`` field. Add it to that layer alone."""
    start = {"value": [{"cluster": int(number)} for number in selected]} if len(selected) else {}
    return alt.selection_point(name=unique("selected"), fields=["cluster"], empty=False, **start)  # type: ignore[arg-type]


def any_selected(selection: Any) -> str:
    """An expression that is true while the selection holds a cluster."""
    return f"length(data('{selection.name}_store')) > 0"


def membership_columns(
    p: np.ndarray, numbers: np.ndarray | None = None, least: float = 0.01
) -> dict[str, list[list[Any]]]:
    """Columns for ``inline``, from p(c|x) as marks by clusters: each mark's clusters and its p."""
    numbers = np.arange(p.shape[1]) if numbers is None else np.asarray(numbers)
    kept, rounded = p >= least, np.round(p.astype(float), 3)
    return {
        "cluster": [numbers[row].tolist() for row in kept],
        "p": [values[row].tolist() for values, row in zip(rounded, kept, strict=True)],
    }


def lit(chart: Any, selection: Any, keep: Sequence[str]) -> Any:
    """Of data with ``membership_columns``, the selected clusters' marks, with ``p`` summed.

    ``keep`` names the fields that remain; together they must tell the marks apart.
    """
    return (
        chart.transform_flatten(["cluster", "p"])
        .transform_filter(selection)
        .transform_aggregate(p="sum(p)", groupby=list(keep))
    )


def membership_opacity(legend: bool = True, color: str = ACCENT) -> alt.Opacity:
    """The field ``p`` as opacity."""
    key = legend_style(
        MEMBERSHIP_TITLE,
        values=[0.25, 0.5, 0.75, 1],
        format=".2~f",
        symbolType="circle",
        symbolFillColor=color,
        symbolStrokeWidth=0,
    )
    scale = alt.Scale(domain=[0, 1], range=[0, 1], clamp=True)
    return alt.Opacity("p:Q", scale=scale, legend=key if legend else None)


def round_shares(largest: float) -> list[float]:
    """Up to three round shares for a legend, the largest no greater than ``largest``."""
    ladder = [float(f"{step}e{-power}") for power in range(8) for step in (1, 0.5, 0.2)]
    return [share for share in ladder if share <= largest * (1 + 1e-9)][:5:2][::-1]


def weight_area(
    largest: float, unit_radius: float, title: str = "Area: share of rows", least: float = 0
) -> alt.Size:
    """The field ``weight`` as the area of discs whose radius is ``unit_radius`` pixels at 1.

    The legend shows no share below ``least``.
    """
    shares = round_shares(min(largest, (24 / unit_radius) ** 2))
    key = legend_style(
        title,
        values=[share for share in shares if share >= least] or [least],
        format=".2~p",
        symbolFillColor=SUMMARY,
        symbolStrokeWidth=0,
        symbolOpacity=0.82,
    )
    # Vega's size is the area of the square around a symbol.
    scale = alt.Scale(domain=[0, 1], range=[0, round(4 * unit_radius**2, 2)])
    return alt.Size("weight:Q", scale=scale, legend=key)


def disc_style(selection: Any, color: Any = SUMMARY) -> dict[str, Any]:
    """Encodings for a ``mark_circle(opacity=1)`` of clusters: rings while any is selected."""
    some = any_selected(selection)

    def by_state(selected: Any, other: Any, at_rest: Any) -> dict[str, Any]:
        states = [{"param": selection.name, "empty": False, "value": selected}]
        return {"condition": [*states, {"test": some, "value": other}], "value": at_rest}

    return {
        "fillOpacity": by_state(0, 0.08, 0.82),
        "stroke": by_state(INK, color, PAPER),
        "strokeOpacity": by_state(1, 0.6, 1),
        "strokeWidth": by_state(2, 1, 0.75),
    }


def sentences(notes: Sequence[str]) -> list[str]:
    """The status line's notes, as lines of their own."""
    return [note[0].upper() + note[1:] if note[0].isascii() else note for note in notes]


def text_room(width: float, options: Mapping[str, Any]) -> float:
    """What a figure of this width has for a line, in pixels of the usual text."""
    return max(width / text_zoom(options), _NARROWEST_TEXT)


def title_of(
    options: Mapping[str, Any], facts: Sequence[str], notes: Sequence[str], width: float
) -> Any:
    """The view's title over its caption; undefined if it has neither."""
    zoom = text_zoom(options)
    room = text_room(width, options)
    caption = options["caption"]
    lines = [" · ".join(facts), *notes] if caption is True else (caption or "").splitlines()
    if caption is True and options["font_size"] is None:
        room = math.inf  # the legends at the side leave room for the status line
    lines = [part for line in lines if line for part in wrapped(line, room)]
    size = USUAL_FONT * zoom
    heading: dict[str, Any] = {"text": lines, "color": MUTED, "fontSize": size, "fontWeight": 400}
    if options["title"]:
        title = wrapped(options["title"], room * USUAL_FONT / 14 / BOLD_TITLE)
        heading = {"text": title if title[1:] else title[0], "color": INK, "fontSize": 14 * zoom}
        if lines:
            heading |= {"subtitle": lines, "subtitleColor": MUTED, "subtitleFontSize": size}
    shown = alt.Title(**heading, anchor="start", frame="group", offset=8 * zoom)
    return shown if heading["text"] else alt.Undefined


def has_legends_below(width: float, options: Mapping[str, Any]) -> bool:
    return options["font_size"] is not None and width < WIDE_PLOT * text_zoom(options)


def finish(
    layers: Sequence[Any],
    size: tuple[int, int],
    options: Mapping[str, Any],
    facts: Sequence[str] = (),
    notes: Sequence[str] = (),
    *,
    keys: Sequence[Any] = (),
    frame: bool = True,
    warnings: Sequence[Caution] = (),
    axis_height: float = 0,
    legends_below: bool | None = None,
) -> alt.LayerChart:
    """One chart of the layers, at the view's ``font_size``, under its title and its caption.

    The usual caption is ``facts`` and ``notes``, with ``warnings`` below the plot and its x axis.
    With any other, ``keys`` are the legends that say what the notes said of the marks.
    """
    zoom = text_zoom(options)
    is_usual = options["caption"] is True
    layers = with_key_last([*layers] if is_usual else [*layers, *keys])
    bottom = size[1] + axis_height + 10 * zoom
    room = text_room(size[0], options)
    if warnings and is_usual:
        lines = [line for each in warnings for line in wrapped(each.text, room)]
        words = alt.Chart(inline(line=[0])).mark_text(
            text=lines, align="left", baseline="top", color=COLORS["warning"], fontSize=USUAL_FONT
        )
        layers.append(words.encode(x=alt.value(0), y=alt.value(bottom)))
        bottom += (LINE_HEIGHT * len(lines) + 8) * zoom
    if zoom != 1:
        magnify_text(layers, zoom)
    if has_legends_below(size[0], options) if legends_below is None else legends_below:
        lay_out_legends(layers, bottom, room * zoom, zoom)
    # A scale that the layers shared would also be shared with the charts set beside this one.
    scales: tuple[str, ...] = ("color", "fill", "stroke", "opacity", "size", "shape", "angle")
    scales += ("strokeWidth", "strokeDash")
    # All in one step, as each of Altair's later steps would copy the data.
    chart = alt.LayerChart(
        layer=layers,
        width=size[0],
        height=size[1],
        title=title_of(options, facts, notes, size[0]),
        view=alt.ViewBackground(stroke=RULE if frame else None, strokeOpacity=0.6),
        resolve=alt.Resolve(scale=dict.fromkeys(scales, "independent")),
    )
    params = chart.params if isinstance(chart.params, list) else []
    selections = [each for each in params if "select" in properties(each)]
    show_key_while(chart.layer, " || ".join(map(any_selected, selections)) or "false")
    return chart
