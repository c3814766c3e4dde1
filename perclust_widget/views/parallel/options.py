"""The types of the options of parallel coordinates, and the checks of those that name axes."""

import re
from collections.abc import Hashable, Iterable, Mapping, Sequence
from typing import Any, Literal

from ...data.checks import check_choice, check_number, listing, suggestion
from ...perception.axis_weights import AxisWeights, weights_in_order
from ...perception.scales import SCALE_KINDS, ScaleKind
from ..base.options import ColumnNames, column_name, column_names, pair
from ..base.table_view import TableViewOptions
from .brushes import Brush
from .fits import LineDistance

TRANSFER = ((0, 0.45), (0.3, 0.7), (0.6, 0.9), (0.9, 1))
_MAX_POINTS = 16
_USUAL_COLORS = {"bands": "cluster", "lines": "plain", "bundles": "density"}

Mode = Literal["bands", "lines", "bundles"]
Order = Literal["auto"]
ColorBy = Literal["cluster", "density", "plain"]
#: Points of (density, opacity), each with an optional colour.
Transfer = Sequence[Sequence[float | str]]
# The keys are names of columns. A dict of text is no dict of anything hashable, hence Any.
Brushes = Mapping[Any, Any] | None
Scales = Mapping[Any, ScaleKind] | None


class ParallelOptions(TableViewOptions, total=False):
    """The options of ``Parallel``."""

    columns: Iterable[Hashable] | None
    order: Order | None
    n_clusters: int | None
    mode: Mode
    brushes: Brushes
    flipped: ColumnNames
    scales: Scales
    quantiles: Sequence[float]
    hard: bool
    beta: float | None
    distortion: LineDistance
    axis_weights: AxisWeights
    straightness: float
    angle_power: float
    distance_power: float
    n_controls: int
    color: Hashable | None
    color_by: ColorBy | None
    transfer: Transfer
    hover: ColumnNames | None
    random_state: int


def color_rule(options: Mapping[str, Any]) -> str:
    """What the lines' colour shows, unless it is a column."""
    return str(options["color_by"] or _USUAL_COLORS[options["mode"]])


def axis_names(name: str, value: Any) -> list[Hashable]:
    return [] if value is None else column_names(name, value)


def as_text(value: Any, _view: Any = None) -> Any:
    """Names for the browser, which knows each column by its text."""
    if isinstance(value, list):
        return [str(name) for name in value]
    return None if value is None else str(value)


def spelled(name: Hashable, known: Sequence[Hashable]) -> Hashable:
    """The known name that this is, or that this is the text of; otherwise the name itself."""
    if name in known:
        return known[list(known).index(name)]
    return next((each for each in known if isinstance(name, str) and str(each) == name), name)


def on_axes(
    argument: str, names: Iterable[Hashable], axes: Sequence[Hashable], strict: bool
) -> dict[Hashable, Hashable]:
    """Each name's axis. A name that is none is refused if ``strict``, and otherwise dropped."""
    found = {name: spelled(name, axes) for name in names}
    for name, axis in found.items():
        if strict and axis not in axes:
            advice = suggestion(name, axes) or f" The axes are {listing(axes)}."
            raise ValueError(f"{argument}: {name!r} is not an axis.{advice}")
    return {name: axis for name, axis in found.items() if axis in axes}


def weights_on_axes(weights: Any, axes: Sequence[Hashable], strict: bool) -> dict[Hashable, float]:
    """By axis, the weights that are not 1. A list has one for each of ``axes``."""
    if isinstance(weights, dict):
        known = on_axes("axis_weights", weights, axes, strict)
        weights = {axis: weights[name] for name, axis in known.items()}
    listed = weights_in_order(weights, axes) or [1] * len(axes)
    return {axis: weight for axis, weight in zip(axes, listed, strict=True) if weight != 1}


def axis_scales(name: str, value: Any) -> dict[Hashable, str]:
    if not isinstance(value, Mapping | None):
        raise ValueError(f"{name} must be a dict such as {{'price': 'log'}}; found {value!r}.")
    return {
        column_name(name, key): check_choice(f"{name}[{key!r}]", kind, SCALE_KINDS)
        for key, kind in (value or {}).items()
    }


def axis_brushes(name: str, value: Any) -> dict[Hashable, Any]:
    """By axis: the user's entry, to be read once its column is known, or the browser's Brush."""
    if isinstance(value, Mapping | None):
        return {column_name(name, key): items for key, items in (value or {}).items()}
    try:
        if isinstance(value, list):
            return {each["axis"]: _drawn(name, **each) for each in value}
    except (TypeError, KeyError, IndexError):
        pass
    raise ValueError(f"{name} must be a dict such as {{'price': [(10, 20)]}}; found {value!r}.")


def _drawn(name: str, axis: str, ranges: Any, missing: bool) -> Brush:
    def end(value: Any) -> float | None:
        return None if value is None else check_number(name, value, float("-inf"))

    return Brush(axis, [(end(low), end(high)) for low, high in ranges], bool(missing))


def quantile_pair(name: str, value: Any) -> tuple[float, float]:
    low, high = (check_number(f"Each of {name}", share, 0, 1) for share in pair(name, value))
    if low >= high:
        raise ValueError(f"{name} must rise, as (0.25, 0.75) does; found {value!r}.")
    return low, high


def transfer_points(name: str, value: Any) -> list[tuple[Any, ...]]:
    """Points of (density, opacity) or (density, opacity, colour), by increasing density."""
    try:
        points = [tuple(point) for point in value]
    except TypeError:
        points = []
    if not 2 <= len(points) <= _MAX_POINTS or any(len(point) not in (2, 3) for point in points):
        raise ValueError(
            f"{name} must be 2 to {_MAX_POINTS} points of (density, opacity) or "
            f"(density, opacity, '#rrggbb'); found {value!r}."
        )
    for color in (point[2] for point in points if len(point) == 3):
        if not isinstance(color, str) or not re.fullmatch("#[0-9a-fA-F]{6}", color):
            raise ValueError(f"{name}: a colour must be written as '#rrggbb'; found {color!r}.")
    checked = [
        (
            check_number(f"Each density of {name}", density, 0, 1),
            check_number(f"Each opacity of {name}", opacity, 0, 1),
            *color,
        )
        for density, opacity, *color in points
    ]
    return sorted(checked, key=lambda point: point[0])
