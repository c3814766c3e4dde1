"""A panel of the studio, and the translation between its controls and a scatterplot's options."""

from collections.abc import Callable, Mapping
from typing import Any

import numpy as np
import traitlets

from ...data.checks import check_choice, check_integer
from ...perception.channels import Channel, Hue, Size, Tilt
from ..base.interrupts import interruptible
from ..base.options import OptionError
from ..base.sync import Synced
from ..base.wire import to_wire
from ..scatter.channels import DRAWN_BY, channel_for
from ..scatter.widget import Scatter
from .scene import ChannelChoice, ColumnChoice, DesignScene, ReportScene

_SETTINGS = (
    *("x_scale", "y_scale", "distortion", "integrality", "hard", "n_clusters"),
    *("centroid", "init", "beta", "centroid_style", "show_points"),
)


class Panel(Synced):
    """Draws a record, and hands each change from the browser to a function."""

    _part = traitlets.Unicode().tag(sync=True)
    _change = traitlets.Any().tag(sync=True)

    def __init__(self, part: str, on_change: Callable[[Mapping[str, Any]], None]) -> None:
        super().__init__("studio", _part=part)
        self._on_change = on_change

    def show(self, scene: DesignScene | ReportScene) -> None:
        self._scene = to_wire(scene)

    def _apply(self, changes: Mapping[str, Any]) -> None:
        super()._apply(changes)
        try:
            with interruptible():
                self._on_change(changes.get("_change") or {})
        except ValueError as refusal:
            raise OptionError(str(refusal)) from refusal


def design_scene(view: Scatter, columns: tuple[ColumnChoice, ...], pinned: bool) -> DesignScene:
    table = view.picture.rows.table
    scene = view.picture.scene
    shares = view.error_shares
    channels = {
        option: ChannelChoice(
            table.position(channel.columns[0]) if len(channel.columns) == 1 else None,
            _kind_of(channel),
            channel.weight,
            shares[option],
        )
        for option, channel in view.picture.channels.items()
    }
    settings = {name: getattr(view, name) for name in _SETTINGS}
    settings.update(n_clusters=scene.n_clusters, beta=scene.beta or view.beta)
    try:
        code, problem = view.to_code(), None
    except ValueError as error:
        code, problem = None, str(error)
    return DesignScene(
        columns=columns,
        x=table.position(view.x),
        y=table.position(view.y),
        channels=channels,
        position_share=shares["position"],
        settings=settings,
        max_clusters=scene.max_clusters,
        beta_range=scene.beta_range,
        pinned=pinned,
        code=code,
        code_problem=problem,
    )


def _kind_of(channel: Channel) -> str:
    if channel.holds_own_code:
        return "Own"
    return f"Tilt {channel.period or 0:g}" if isinstance(channel, Tilt) else type(channel).__name__


def options_for(view: Scatter, change: Mapping[str, Any]) -> dict[str, Any]:
    """The options that a change asks for. Columns come as positions, since names may be anything.

    An option's channel changes by the keys ``<option>``, ``<option>_kind`` and ``<option>_weight``.
    """
    options = {name: change[name] for name in _SETTINGS if name in change}
    if view.rate is not None and {"beta", "hard"} & set(options):
        options.setdefault("n_clusters", view.model.n_clusters)
    for axis in "xy":
        if axis in change:
            fresh = {axis: _name_at(view, change[axis]), f"{axis}_scale": "linear"}
            options = {**fresh, f"{axis}_domain": None, **options}
    current = view.picture.channels
    for option in DRAWN_BY:
        if {option, f"{option}_kind", f"{option}_weight"} & set(change):
            options[option] = _changed(view, option, current.get(option), change)
    return options


def _changed(view: Scatter, option: str, channel: Channel | None, change: Mapping[str, Any]) -> Any:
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
    name = _name_at(view, position)
    column = view.picture.rows.table.column(name)
    if option == "tilt":
        return Tilt(name, period=None)
    values = column.values[np.isfinite(column.values)]
    if option == "size" and column.kind == "number" and values.min() < 0:
        return Size(name, domain=(values.min(), values.max()))
    return channel_for(option, name, view.picture.rows.table)


def _name_at(view: Scatter, position: Any) -> Any:
    names = view.picture.rows.table.names
    return names[check_integer("column", position, 0, len(names) - 1)]
