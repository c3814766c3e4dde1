"""From the panel's choices of columns, kinds and weights to a scatterplot's channels."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from ...data.checks import check_choice, check_integer
from ...perception.channels import Channel, Hue, Length, Size, Star, Tilt, Volume
from ..scatter.channels import DRAWN_BY, channel_for
from ..scatter.widget import Scatter

_SOLIDS = {"Length": Length, "Volume": Volume}


def kind_of(channel: Channel) -> str:
    if channel.holds_own_code:
        return "Own"
    return f"Tilt {channel.period or 0:g}" if isinstance(channel, Tilt) else type(channel).__name__


def changed_glyph(view: Scatter, own: Channel | None, change: Mapping[str, Any]) -> Channel | None:
    """``glyph`` lists its columns, and comes with every ``glyph_kind`` but "Own" and None."""
    glyph = view.picture.channels.get("glyph")
    weight = change.get("glyph_weight", 1 if glyph is None else glyph.weight)
    if "glyph_kind" in change:
        kind = check_choice("glyph", change["glyph_kind"], (None, "Own", "Star", *_SOLIDS))
        names = [name_at(view, position) for position in change.get("glyph") or ()]
        if kind in _SOLIDS and names:
            glyph = _SOLIDS[kind](names[0], domain=_domain_below_zero(view, names[0]))
        else:
            glyph = Star(*names) if kind == "Star" else own if kind == "Own" else None
    return glyph if glyph is None or glyph.weight == weight else glyph.with_weight(weight)


def changed_channel(
    view: Scatter, option: str, channel: Channel | None, change: Mapping[str, Any]
) -> Any:
    # A bare name leaves the weight to the scatterplot, which may give overlapping classes none.
    given = getattr(view, option)
    weight = change.get(f"{option}_weight", given.weight if isinstance(given, Channel) else None)
    if option in change:
        channel = None if change[option] is None else _usual(view, option, change[option])
    if channel is None:
        return None
    name, kind = channel.columns[0], change.get(f"{option}_kind")
    if kind is not None and option == "tilt":
        channel = Tilt(name, period=float(kind.removeprefix("Tilt ")) or None)
    elif kind is not None:
        kinds = {each.__name__: each for each in DRAWN_BY[option]}
        channel = kinds[check_choice(option, kind, tuple(kinds))](name)
    if weight is not None:
        channel = channel.with_weight(weight)
    # A bare name makes the shortest code.
    plain = option != "ellipse" and channel == channel_for(option, name, view.picture.rows.table)
    return name if plain and not (isinstance(channel, Hue) and weight is not None) else channel


def _usual(view: Scatter, option: str, position: Any) -> Channel:
    """A channel that can draw the column, whatever its values."""
    name = name_at(view, position)
    if option == "tilt":
        return Tilt(name, period=None)
    if option == "size" and (domain := _domain_below_zero(view, name)):
        return Size(name, domain=domain)
    return channel_for(option, name, view.picture.rows.table)


def name_at(view: Scatter, position: Any) -> Any:
    names = view.picture.rows.table.names
    return names[check_integer("column", position, 0, len(names) - 1)]


def _domain_below_zero(view: Scatter, name: Any) -> tuple[float, float] | None:
    """An amount is drawn from 0, unless some of its values are lower."""
    column = view.picture.rows.table.column(name)
    values = column.values[np.isfinite(column.values)]
    is_signed = column.kind == "number" and values.min() < 0
    return (float(values.min()), float(values.max())) if is_signed else None
