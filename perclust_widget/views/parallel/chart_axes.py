"""The axes of a parallel-coordinates chart. Vega-Lite has one y axis, so these are marks."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import altair as alt
import numpy as np

from ...perception.scales import Scale
from ..base import theme
from ..base.ticks import number_ticks
from ..export import charts
from .brushes import Brush
from .scene import AxisMarks

#: The height at which a missing value is drawn.
SLOT = -0.08
#: Pixels between ticks, about.
_TICK_SPACING = 75
_DATE_UNITS = (("Y", 3.15576e10), ("M", 2.6298e9), ("D", 8.64e7), ("m", 6e4), ("s", 1e3), ("ms", 1))


@dataclass(frozen=True)
class ChartAxes:
    """The axes from left to right. Field ``x`` counts them from 0, and ``y`` runs from 0 to 1."""

    axes: list[AxisMarks]
    flipped: list[bool]
    size: tuple[int, int]

    def on_screen(self, heights: np.ndarray) -> np.ndarray:
        """Heights by axis, after the flips and with gaps in their slot."""
        return np.nan_to_num(np.where(self.flipped, 1 - heights, heights), nan=SLOT).round(4)

    @property
    def gap(self) -> float:
        return (self.size[0] - 80) / (len(self.axes) - 1)

    def x(self) -> alt.X:
        scale = alt.Scale(domain=[0, len(self.axes) - 1], padding=40, nice=False, zero=False)
        titles = [
            a.axis.title + ("" if a.axis.scale == "linear" else f" ({a.axis.scale})")
            for a in self.axes
        ]
        slanted = 7.2 * max(map(len, titles)) > self.gap
        axis = charts.axis_style(
            None,
            orient="top",
            values=list(range(len(titles))),
            labelExpr=charts.label_lookup(titles),
            labelColor=theme.INK,
            labelFontSize=12,
            labelFontWeight=600,
            labelLimit=160,
            labelOverlap=False,
            labelAngle=-35 if slanted else 0,
            grid=False,
        )
        return alt.X("x:Q", scale=scale, axis=axis)

    def y(self, field: str = "y") -> alt.Y:
        bottom = SLOT if any(axis.n_gaps for axis in self.axes) else 0
        scale = alt.Scale(domain=[bottom, 1], padding=8, nice=False, zero=False)
        return alt.Y(f"{field}:Q", scale=scale, axis=None)

    def layers(self, brushes: Sequence[Brush]) -> list[Any]:
        count = len(self.axes)
        spines = alt.Chart(charts.inline(x=range(count), y=[0] * count, y2=[1] * count))
        layers = [
            spines.mark_rule(color=theme.MUTED, aria=False).encode(self.x(), self.y(), y2="y2:Q")
        ]
        if spans := self._spans(brushes):
            boxes = alt.Chart(charts.inline(**_columns(("x", "y", "y2"), spans)))
            style: dict[str, Any] = {"color": theme.INK, "strokeWidth": 14, "opacity": 0.25}
            layers.append(boxes.mark_rule(**style).encode(self.x(), self.y(), y2="y2:Q"))
        ticks = [
            (x, round(1 - at if flipped else at, 4), label)
            for x, (axis, flipped) in enumerate(zip(self.axes, self.flipped, strict=True))
            for at, label in axis_ticks(axis, max(round(self.size[1] / _TICK_SPACING), 2))
        ]
        ticks += [(x, SLOT, "missing") for x, axis in enumerate(self.axes) if axis.n_gaps]
        labels = alt.Chart(charts.inline(**_columns(("x", "y", "label"), ticks)))
        text: dict[str, Any] = {"align": "right", "dx": -8, "fontSize": 11, "aria": False}
        text["limit"] = round(max(self.gap - 10, 36))
        halo: dict[str, Any] = {"stroke": theme.PAPER, "strokeWidth": 3, "strokeJoin": "round"}
        for look in ({**halo, "opacity": 0.85}, {"color": theme.INK}):
            layers.append(
                labels.mark_text(**text, **look).encode(self.x(), self.y(), text="label:N")
            )
        return layers

    def _spans(self, brushes: Sequence[Brush]) -> list[tuple[Any, ...]]:
        spans: list[tuple[Any, ...]] = []
        for brush in brushes:
            x = [axis.name for axis in self.axes].index(brush.axis)
            axis = self.axes[x].axis
            for low, high in brush.ranges:
                ends = np.array(
                    [axis.low if low is None else low, axis.high if high is None else high]
                )
                pad = np.array([-0.015, 0.015]) * (axis.kind == "category")
                at = _scale(self.axes[x]).place(ends.astype(float).clip(axis.low, axis.high)) + pad
                spans.append((x, *(1 - at if self.flipped[x] else at).round(4)))
            if brush.missing and self.axes[x].n_gaps:
                spans.append((x, SLOT - 0.015, SLOT + 0.015))
        return spans


def _columns(names: Sequence[str], rows: Sequence[tuple[Any, ...]]) -> dict[str, Any]:
    return dict(zip(names, zip(*rows, strict=True), strict=True))


def _scale(marks: AxisMarks) -> Scale:
    return Scale(marks.axis.low, marks.axis.high, marks.axis.scale)


def axis_ticks(marks: AxisMarks, count: int) -> list[tuple[float, str]]:
    """About ``count`` heights with their labels."""
    axis = marks.axis
    if marks.constant is not None:
        return [(0.5, marks.constant)]
    if axis.kind == "category":
        step = math.ceil((axis.high - axis.low + 1) / (6 * count))
        values = np.arange(axis.low, axis.high + 1, step)
        labels = [axis.categories[int(code)] for code in values]
    elif axis.kind == "date":
        span = axis.high - axis.low
        unit, length = next((each for each in _DATE_UNITS if span >= 2 * each[1]), _DATE_UNITS[-1])
        first, last = np.array([axis.low, axis.high]).astype("M8[ms]").astype(f"M8[{unit}]")
        dates = np.arange(first, last + 1, max(round(span / length / count), 1))
        values = dates.astype("M8[ms]").astype(float)
        labels = [str(date).replace("T", " ") for date in dates]
    else:
        whole = marks.whole and axis.scale == "linear"
        ticks = number_ticks(axis, min(count, axis.high - axis.low) if whole else count)
        values = np.array([value for value, _ in ticks])
        labels = [label for _, label in ticks]
    heights = _scale(marks).place(values).tolist()
    return [(at, text) for at, text in zip(heights, labels, strict=True) if -1e-9 <= at <= 1 + 1e-9]
