"""A scatterplot whose marks carry more than position."""

from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, reduce
from typing import Any

import numpy as np

from ...data.column import Column
from ...data.row_mask import RowMask
from ...data.table import Table
from ...models.clustering.result import ClusterResult
from ...perception.cells import Cells, distinct
from ...perception.channels import (
    Channel,
    Color,
    Depth,
    Ellipse,
    Glyph,
    Hue,
    Length,
    Luminance,
    Position,
    Saturation,
    Shape,
    Size,
    Star,
    Tilt,
)
from ...perception.channels.gaps import Gapped
from ...perception.color import is_hex
from ...perception.distortion import ChannelSpace, Distortion
from ...perception.encoding import ChannelValues, Encoding, Legend
from ...perception.metric import blocks
from ...perception.minkowski import named_metric
from ...perception.scales import Scale
from ..base.axes import axis_scene
from ..base.filters import class_codes
from ..base.rows import MAX_ROW_MARKS
from ..base.ticks import RampTick, ramp_ticks
from ..base.titles import in_phrase
from .axes import AxisChoice, lay_out_axes, mask_axis, row_weights
from .overlap import reason_to_ignore
from .rows import ScatterRows
from .shading import Shading, shading_for
from .stand_ins import stand_ins

#: The options of a scatterplot that take a channel, and the channels that each can draw.
DRAWN_BY: dict[str, tuple[type[Any], ...]] = {
    "color": (Color, Hue, Luminance, Saturation),
    "luminance": (Luminance,),
    "size": (Size,),
    "shape": (Shape,),
    "tilt": (Tilt,),
    "depth": (Depth,),
    "ellipse": (Ellipse,),
    "glyph": (Glyph,),
}
#: Every row's outline goes to the browser, so that it can draw any of them after a zoom.
MAX_GLYPH_ROWS = MAX_ROW_MARKS
MAX_SENT_VERTICES = 5_000_000


@dataclass(frozen=True, eq=False)
class ChannelKey:
    """The legend of one option's channel. A click on one of its ``classes`` selects it."""

    option: str
    title: str
    legend: Legend
    column: str = ""
    classes: tuple[str, ...] = ()
    ticks: tuple[RampTick, ...] = ()  # of a colour bar

    def with_titles(self, texts: Mapping[str, str]) -> "ChannelKey":
        """A glyph of several columns names them in its labels."""
        if self.option != "glyph":
            return self
        labels = tuple(in_phrase(label, texts) for label in self.legend.labels)
        return replace(self, legend=replace(self.legend, labels=labels))


@dataclass(frozen=True)
class ChannelUse:
    """A channel's weight in a fit, and its share of the error."""

    option: str
    weight: float
    share: float


def channel_for(option: str, given: Any, table: Table) -> Channel:
    """The channel that an option's value stands for: itself, or the usual one for a column."""
    if isinstance(given, Channel):
        return given
    if option == "ellipse":
        return Ellipse(*given)
    if option == "glyph":
        names = given if isinstance(given, list) else [given]
        return Length(*names) if len(names) == 1 else Star(*names)
    column = table.column(given, option)
    named = column.kind in ("category", "text") and not all(map(is_hex, column.categories))
    return Hue(given) if option == "color" and named else DRAWN_BY[option][0](given)


@dataclass(frozen=True, eq=False)
class _Drawn:
    """One option's channel. A user's own is drawn by the usual channel for its columns."""

    option: str
    title: str
    axes: slice
    encoding: Encoding
    drawer: Encoding

    def channel_values(self, points: np.ndarray) -> ChannelValues:
        places = points.T[self.axes]
        if self.drawer is not self.encoding:
            places = self.drawer.place(self.encoding.read(places))
        return self.drawer.channel_values(places)


@dataclass(frozen=True, eq=False, kw_only=True)
class ChannelRows(ScatterRows):
    """Rows whose points go on, after x and y, with the axes of each channel.

    ``color_ignored`` says why the colour was given no weight, if it was.
    """

    channel_space: ChannelSpace
    distortion: Distortion
    drawn: tuple[_Drawn, ...]
    color_ignored: str | None
    shading: Shading | None

    @property
    def channels(self) -> dict[str, Channel]:
        """Those other than position, with the weights in force, by the option that draws each."""
        options = (each.option for each in self.drawn)
        return dict(zip(options, self.distortion.channels[1:], strict=True))

    @cached_property
    def n_distinct(self) -> int:
        """Rows that differ only in a channel of no weight count as one."""
        space = self.channel_space
        if all(channel.weight for channel in space.channels):
            return len(self.problem.cells)
        weighed = [axes for axes, c in zip(space.axes, space.channels, strict=True) if c.weight]
        points = self.problem.working_cells.points
        return len(distinct(np.hstack([points[:, axes] for axes in weighed]), None))

    @property
    def column_names(self) -> list[Hashable]:
        names = (name for channel in self.distortion.channels for name in channel.columns)
        return list(dict.fromkeys(names))

    @property
    def _is_clustered_by_position(self) -> bool:
        return not any(channel.weight for channel in self.channels.values())

    @cached_property
    def _cells(self) -> Cells:
        if self.groups is not None:
            return super()._cells
        assert self.problem.points is not None
        return stand_ins(self.problem.points, self.weights, self.problem.space.metric.discrete)

    def channel_values(self, points: np.ndarray) -> ChannelValues:
        values = {each.option: each.channel_values(points) for each in self.drawn}
        if self.shading is not None:
            values["color"] = self.shading.of_both(values["color"], values.pop("luminance"))
        return reduce(ChannelValues.__or__, values.values())

    def keys(self) -> tuple[ChannelKey, ...]:
        return tuple(map(self._key, self.drawn))

    def _key(self, drawn: _Drawn) -> ChannelKey:
        legend = drawn.drawer.legend()
        if self.shading is not None and drawn.option == "color":
            legend = replace(legend, samples=self.shading.of_hues(legend.samples))
        if legend.ramp and (quantity := drawn.drawer.quantity()):
            return ChannelKey(drawn.option, drawn.title, legend, ticks=_ticks(*quantity, legend))
        if drawn.option not in ("color", "shape"):
            return ChannelKey(drawn.option, drawn.title, legend)
        column = self.table.column(self.channels[drawn.option].columns[0])
        known = class_codes(column)
        classes = tuple(label for label in legend.labels if label in known)
        return ChannelKey(drawn.option, drawn.title, legend, str(column.name), classes)

    def uses(self, result: ClusterResult) -> tuple[ChannelUse, ...]:
        """Position first. The shares are all 0 where there is no error."""
        cells = self.problem.working_cells
        errors = np.zeros(len(self.channel_space.channels))
        for block in blocks(len(cells), len(result.centers)):
            points = cells.points[block]
            joint = result.memberships(points) * cells.mass[block]
            errors += self.channel_space.metric.errors(points, result.centers, joint)
        options = ["position", *(each.option for each in self.drawn)]
        parts = zip(options, self.channel_space.channels, errors / (errors.sum() or 1), strict=True)
        return tuple(ChannelUse(o, channel.weight, float(share)) for o, channel, share in parts)


def _ticks(column: Column, scale: Scale, legend: Legend) -> tuple[RampTick, ...]:
    """Categories have no round values, so their bar names its two ends."""
    if column.kind == "category":
        return RampTick(0, legend.labels[0]), RampTick(1, legend.labels[1])
    return ramp_ticks(axis_scene(column, scale))


def lay_out_channels(
    table: Table,
    axes: Sequence[AxisChoice],
    position: Position,
    weight: Hashable | None,
    channels: Mapping[str, Channel],
    integrality: float,
    centroid: str,
    weighs_color: bool,
) -> ChannelRows:
    """Lay a table out by position and by the channels of some options.

    With ``weighs_color``, the user has left the weight of a ``Hue`` to us.
    """
    mask = RowMask(table.require_rows().n_rows)
    weights = row_weights(table, weight, mask)
    columns = {o: [table.column(name, o) for name in c.columns] for o, c in channels.items()}
    for option, channel in channels.items():
        for reason, column, sound in channel.find_flaws(columns[option]):
            mask.keep(sound | np.isnan(column.values) if option == "color" else sound, reason)
    # Channels take their scales from rows outside the view too, so that a zoom keeps the colours.
    for axis in axes:
        column = axis.check(table.column(axis.name, axis.argument))
        mask_axis(replace(axis, domain=None), column, mask)
    anywhere = mask.kept.copy()
    metric = named_metric(position.distortion, centroid)
    screen, on_screen = lay_out_axes(table, axes, position.aspect, metric, mask)

    n_shown = len(on_screen)
    if "glyph" in channels and n_shown > MAX_GLYPH_ROWS:
        raise ValueError(
            f"glyph draws at most {MAX_GLYPH_ROWS:,} rows; found {n_shown:,}. Take a sample first."
        )
    encodings = {o: _encoding(o, c, _rows_of(columns[o], anywhere)) for o, c in channels.items()}
    places = {o: each.place(_rows_of(columns[o], mask.kept)) for o, each in encodings.items()}
    ignored = None
    if weighs_color and isinstance(channels["color"], Hue):
        classes = places["color"][0].astype(np.intp)
        ignored = reason_to_ignore(
            on_screen, classes, None if weights is None else mask.of(weights)
        )
    if ignored:
        channels = {**channels, "color": channels["color"].with_weight(0)}

    distortion = Distortion([position, *channels.values()], integrality)
    along = position.encoding_along(screen.columns, screen.scales)
    space = ChannelSpace(distortion, [along, *encodings.values()], centroid)
    drawn = []
    for (option, encoding), span in zip(encodings.items(), space.axes[1:], strict=True):
        drawer = encoding
        if not isinstance(channels[option], DRAWN_BY[option]):
            drawer = _drawer(option, table, _rows_of(columns[option], anywhere))
        title = ", ".join(column.title for column in columns[option])
        if option == "glyph":
            _check_vertices(drawer, n_shown)
            # The legend names several columns one by one.
            title = title if len(columns[option]) == 1 else ""
        drawn.append(_Drawn(option, title, span, encoding, drawer))
    points = np.concatenate([on_screen.T, *places.values()]).T
    more = {"channel_space": space, "distortion": distortion, "color_ignored": ignored}
    more["shading"] = _shading(drawn)
    return ChannelRows.of_points(
        table, mask, screen, space, points, weights, drawn=tuple(drawn), **more
    )


def _check_vertices(drawer: Encoding, n_rows: int) -> None:
    n_vertices = drawer.legend().samples.n_vertices or 0
    if n_rows * n_vertices > MAX_SENT_VERTICES:
        raise ValueError(
            f"glyph draws at most {MAX_SENT_VERTICES:,} vertices in all; found {n_rows:,} rows of "
            f"{n_vertices}. Take a sample first, or draw fewer vertices."
        )


def _shading(drawn: list[_Drawn]) -> Shading | None:
    by_option = {each.option: each for each in drawn}
    if not {"color", "luminance"} <= set(by_option):
        return None
    color = by_option["color"]
    if color.drawer.takes_gaps or not color.drawer.distance.discrete:
        raise ValueError(
            f"luminance goes with a color of classes, but {color.title!r} is drawn as a ramp, "
            "which has a lightness of its own. Use pc.channels.Hue, or size for one of the two."
        )
    return shading_for(color.drawer.legend(), color.title)


def _encoding(option: str, channel: Channel, columns: list[Column]) -> Encoding:
    """A colour has a place for a missing quantity too."""
    known = ~np.isnan(columns[0].values)
    if option != "color" or channel.is_nominal(columns) or known.all():
        return channel.make_encoding(columns)
    if not known.any():
        raise ValueError(
            f"color: column {columns[0].name!r} is missing in every row; choose another column."
        )
    return Gapped(channel.make_encoding(_rows_of(columns, known)))


def _drawer(option: str, table: Table, columns: list[Column]) -> Encoding:
    names = [column.name for column in columns]
    usual = channel_for(option, names if option in ("ellipse", "glyph") else names[0], table)
    if option == "tilt":
        usual = Tilt(names[0], period=None)
    for reason, column, sound in usual.find_flaws(columns):
        if not (sound | np.isnan(column.values) if option == "color" else sound).all():
            raise ValueError(f"{option}: column {column.name!r} is {reason} in some rows.")
    return _encoding(option, usual, columns)


def _rows_of(columns: Sequence[Column], kept: np.ndarray) -> list[Column]:
    return [replace(column, values=column.values[kept]) for column in columns]
