"""The types of a scatterplot's options, and the checks of those that take a channel."""

from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Literal

from ...data.checks import check_choice
from ...data.table import Table
from ...models.clustering.base import InitName
from ...perception.channels import Channel, Position
from ...perception.channels.position import Aspect
from ...perception.distortion import Distortion
from ...perception.minkowski import METRIC_NAMES, CentroidRule, MetricName
from ...perception.scales import ScaleKind
from ..base.options import ColumnNames, column_name, column_names
from ..base.region import RegionLike
from ..base.table_view import TableViewOptions
from .channels import DRAWN_BY

CentroidStyle = Literal["area", "ring", "plain"]
FacetStyle = Literal["panels", "differences"]
#: The name of a column, or a channel that draws one.
Drawn = Hashable | Channel | None
Tensor = Sequence[Hashable] | Channel | None
#: The name of a column for a bar, several for a star, or a channel.
Glyphs = ColumnNames | Channel | None
Domain = Sequence[Any] | None


class ScatterDesign(TableViewOptions, total=False):
    """The options of ``Scatter`` but for its two columns."""

    n_clusters: int | None
    beta: float | None
    rate: float | None
    hard: bool
    weight: Hashable | None
    x_scale: ScaleKind
    y_scale: ScaleKind
    aspect: Aspect
    x_domain: Domain
    y_domain: Domain
    hover: ColumnNames | None
    color: Drawn
    size: Drawn
    shape: Drawn
    tilt: Drawn
    depth: Drawn
    ellipse: Tensor
    glyph: Glyphs
    luminance: Drawn
    facet: Hashable | None
    facet_style: FacetStyle
    facet_group: Hashable | None
    integrality: float
    distortion: MetricName
    centroid: CentroidRule
    init: InitName
    random_state: int
    centroid_style: CentroidStyle
    show_points: bool
    region: RegionLike


class ScatterOptions(ScatterDesign, total=False):
    """The options of ``Scatter``."""

    x: Hashable
    y: Hashable


@dataclass(frozen=True)
class Reweighing:
    """A new weight for the channel that an option has. The browser sends ``{"weight": w}``."""

    weight: Any

    def of(self, option: str, channel: Channel | None) -> Channel:
        if channel is None:
            raise ValueError(f"{option} has no channel to weigh; give it a column first.")
        return channel.with_weight(self.weight)


def channel_option(name: str, value: Any) -> Any:
    if isinstance(value, Mapping) and list(value) == ["weight"]:
        return Reweighing(value["weight"])
    if isinstance(value, list | tuple) and any(isinstance(each, Channel) for each in value):
        raise ValueError(
            f"{name} takes one channel; found {len(value)} in a list. For hue and luminance "
            "together, give color= and luminance=."
        )
    count = 3 if name == "ellipse" else 1
    if name == "glyph" and not isinstance(value, Channel):
        if callable(value):
            raise ValueError(
                "glyph found a function alone; give it as pc.channels.Glyph(columns, outline)."
            )
        is_several = isinstance(value, Iterable) and not isinstance(value, str)
        return column_names(name, value) if is_several else column_name(name, value)
    if not isinstance(value, Channel):
        if count == 1:
            return column_name(name, value)
        if isinstance(value, str) or not isinstance(value, Sequence) or len(value) != count:
            raise ValueError(f"{name} must name three columns, (xx, xy, yy); found {value!r}.")
        return tuple(column_name(name, each) for each in value)
    homes = [option for option, kinds in DRAWN_BY.items() if isinstance(value, kinds)]
    if isinstance(value, Position) or (homes and name not in homes):
        kinds = " or ".join(kind.__name__ for kind in DRAWN_BY[name])
        advice = f"Give it as {homes[0]}=" if homes else "Name its columns as x and y"
        raise ValueError(f"{name} draws a {kinds}; found a {type(value).__name__}. {advice}.")
    if name != "glyph" and len(value.columns) != count:
        raise ValueError(
            f"{name} draws {count} of the columns; {value!r} has {len(value.columns)}."
        )
    return value


def group_option(name: str, value: Any) -> Hashable:
    if not isinstance(value, Hashable):
        raise ValueError(f"{name} must be one value of the facet column; found {value!r}.")
    return value


def position_distance(name: str, value: Any) -> str:
    if isinstance(value, Distortion):
        raise ValueError(
            f"{name} names the distance between positions; found a Distortion. A scatterplot draws "
            "what it clusters by: give the channels as color=, size=, shape=, tilt= or depth=."
        )
    return check_choice(name, value, METRIC_NAMES)


def check_drawable(table: Table, used: list[str], hover: list[Hashable] | None) -> None:
    """Refuse options that cannot be drawn together, or not from this table."""
    if table.lazy and (used or hover):
        raise ValueError(
            f"{used[0] if used else 'hover'} needs its rows in memory, but the table is lazy. "
            "Draw it by x and y alone, or take a sample in its engine first."
        )
    for whole in ("glyph", "ellipse"):
        clashes = [o for o in used if o != whole and o in ("size", "shape", "tilt", "ellipse")]
        if whole in used and clashes:
            raise ValueError(
                f"{whole} sets a mark's size, shape and tilt, so {clashes[0]} cannot be drawn too; "
                "use color or depth for that column."
            )
