"""A picture that misleads says so, and offers the click that would mend it."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from ...data.checks import counted
from ...data.column import Column
from ...models.sampling import sample_by_mass, sample_rows
from ...perception.scales import Scale, ScaleKind
from ..base.status import Caution, Remedy
from .channels import ChannelRows
from .overlap import is_scattered
from .rows import ScatterRows

#: Fewer rows are no crowd. More than the second number are judged on a sample.
_FEW_ROWS = 30
_JUDGES = 20_000
#: The share of an axis in use is 2 ** entropy of its histogram, over the number of bins.
_BINS = 64
#: An axis is squeezed if less than this share is in use (a Gaussian uses about half), and another
#: scale would use so many times more. The other axis then goes along for the smaller gain.
_SQUEEZED = 0.4
_GAIN = 1.6
_LESSER_GAIN = 1.3
#: A symlog axis is harder to read, so it must gain more.
_SYMLOG_GAIN = 2.5
#: The core is all but this share of the rows at each end. A far row is a core's width beyond it.
_TRIMMED = 0.01
#: Leaving far rows out must stretch the axis at least so many times.
_LEAST_STRETCH = 2.5


@dataclass(frozen=True, eq=False)
class AxisUse:
    """A linear axis with no domain. ``sample`` has the sorted values of some rows."""

    name: str
    column: Column
    scale: Scale
    sample: np.ndarray

    @property
    def other_kind(self) -> ScaleKind:
        return "log" if self.scale.low > 0 else "symlog"

    def in_use(self, kind: ScaleKind = "linear") -> float:
        places = Scale(self.scale.low, self.scale.high, kind).place(self.sample)
        counts = np.bincount((places * _BINS).astype(np.intp).clip(0, _BINS - 1))
        shares = counts[counts > 0] / len(places)
        return math.exp(-shares @ np.log(shares)) / _BINS

    def gains(self, least: float) -> bool:
        """Whether the other kind of scale would use so many times more of the axis."""
        least = least if self.other_kind == "log" else _SYMLOG_GAIN
        return self.column.kind == "number" and self.in_use(self.other_kind) > least * self.in_use()

    def near_range(self) -> tuple[float, float] | None:
        """Round ends that leave the far rows out, if that would stretch the axis enough."""
        trimmed = math.ceil(_TRIMMED * len(self.sample))
        low, high = self.sample[[trimmed, -1 - trimmed]].tolist()
        width = high - low
        if width <= 1e-9 * max(abs(low), abs(high)):
            return None
        low = max(low - width, self.scale.low)
        high = min(high + width, self.scale.high)
        if (high - low) * _LEAST_STRETCH > self.scale.span:
            return None
        power = math.floor(math.log10(width / 5))
        step = 10.0**power
        return float(f"{math.floor(low / step)}e{power}"), float(
            f"{math.ceil(high / step)}e{power}"
        )

    def crowding(self) -> str:
        low, high = np.quantile(self.sample, [0.25, 0.75])
        percent = 100 * (high - low) / self.scale.span
        return f"{'under 1' if percent < 1 else round(percent)}% of the {self.column.title} axis"


def warnings_for(rows: ScatterRows, domains: Sequence[object]) -> list[Caution]:
    return [*_squeeze_warnings(rows, domains), *_color_warnings(rows)]


def _color_warnings(rows: ScatterRows) -> list[Caution]:
    """A colour that keeps its weight although it lies on top of itself."""
    if not isinstance(rows, ChannelRows) or "color" not in rows.channels:
        return []
    if rows.channels["color"].weight == 0:
        return []
    assert rows.problem.points is not None
    drawn = next(each for each in rows.drawn if each.option == "color")
    chosen = sample_rows(rows.n_shown, min(rows.n_shown, _JUDGES))
    points = rows.problem.points[chosen]
    colors = drawn.channel_values(points).color
    assert colors is not None
    is_quantity = drawn.encoding.takes_gaps or not drawn.encoding.distance.discrete
    weights = None if rows.weights is None else rows.weights[chosen]
    if not is_scattered(points[:, :2], colors, is_quantity, weights):
        return []
    text = (
        f"Position says almost nothing about {drawn.title}, so colour pushes the discs apart. "
        "A ring or patches of discs may not be in the data."
    )
    return [Caution(text, [Remedy("Give colour no weight", {"color": {"weight": 0}})])]


def _squeeze_warnings(rows: ScatterRows, domains: Sequence[object]) -> list[Caution]:
    """An axis whose scale or domain the user has chosen is left alone."""
    if rows.n_shown < _FEW_ROWS:
        return []
    sample = _sample(rows)
    parts = zip("xy", rows.screen.columns, rows.screen.scales, sample.T, domains, strict=True)
    axes = [
        AxisUse(name, column, scale, np.sort(scale.read(places)).clip(scale.low, scale.high))
        for name, column, scale, places, domain in parts
        if column.kind != "category" and scale.kind == "linear" and domain is None and scale.span
    ]
    rescaled = []
    if any(axis.in_use() < _SQUEEZED and axis.gains(_GAIN) for axis in axes):
        rescaled = [axis for axis in axes if axis.gains(_LESSER_GAIN)]
    cropped = {axis: ends for axis in axes if (ends := axis.near_range())}
    remedies = [_rescaling(rescaled)] if rescaled else []
    remedies += [_cropping(rows, cropped)] if cropped else []
    if not remedies:
        return []
    crowded = " and ".join(axis.crowding() for axis in axes if axis in rescaled or axis in cropped)
    cures = ", or ".join(remedy.label[0].lower() + remedy.label[1:] for remedy in remedies)
    return [
        Caution(f"Half of the rows lie within {crowded}. To spread them out, {cures}.", remedies)
    ]


def _sample(rows: ScatterRows) -> np.ndarray:
    points = rows.problem.points
    size = min(rows.n_shown, _JUDGES)
    if points is not None:
        return points[sample_rows(len(points), size), :2]
    cells = rows.problem.cells
    return cells.points[np.repeat(*sample_by_mass(cells.mass, size)), :2]


def _rescaling(axes: list[AxisUse]) -> Remedy:
    kinds = " and ".join(dict.fromkeys(axis.other_kind for axis in axes))
    label = f"Use {kinds} axes" if len(axes) > 1 else f"Use a {kinds} {axes[0].name} axis"
    return Remedy(label, {f"{axis.name}_scale": axis.other_kind for axis in axes})


def _cropping(rows: ScatterRows, ranges: dict[AxisUse, tuple[float, float]]) -> Remedy:
    options = {f"{a.name}_domain": _as_option(a.column, ends) for a, ends in ranges.items()}
    if rows.engine is not None:  # counting them would take another query
        return Remedy("Leave out the far rows", options)
    is_far = np.zeros(rows.n_shown, bool)
    for axis, (low, high) in ranges.items():
        values = rows.of_shown(rows.values(axis.column.name)[0])
        is_far |= (values < low) | (values > high)
    return Remedy(f"Leave out {counted(int(is_far.sum()), 'far row')}", options)


def _as_option(column: Column, ends: tuple[float, float]) -> list[Any]:
    if column.kind == "date":
        return [f"{np.datetime64(round(end * 1000), 'us')}Z" for end in ends]
    return list(ends)
