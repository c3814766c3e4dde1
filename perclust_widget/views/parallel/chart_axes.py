"""The axes of a parallel-coordinates chart. Vega-Lite has one y axis, so these are marks."""

import itertools
import json
import math
import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import altair as alt
import numpy as np

from ...perception.scales import Scale
from ..base import theme
from ..base.axes import scaled_title
from ..base.ticks import placed_ticks
from ..export import charts
from ..export.keys import text_key
from ..export.lettering import RUNNING, printable, text_width
from .brushes import Brush
from .bundles import Arrangement
from .scene import AxisMarks, ParallelMarks

#: A missing value is drawn at this height, or lower.
_SLOT = -0.08
#: In pixels: a discrete axis's blocks, the room for bars beside another axis, and a line of text.
BLOCK_WIDTH = 10
BARS_ROOM = 32
_LINE = 12
#: Pixels between an axis and its labels.
_LABEL_OFFSET = 9
#: The room over the axes, which holds the correlations.
_HEADROOM = 0.05
#: From this size on, a correlation is written in bold.
_STRONG = 0.5
_FLIP_NOTE = "one axis is flipped, so the lines show the opposite sign"
#: Pixels between ticks, about.
_TICK_SPACING = 75
#: Pixels beside the outer axes, and above and below all of them.
_MARGIN = 40
_PADDING = 8
#: A title that needs more lines than this is slanted instead.
_MAX_TITLE_LINES = 3
_LONGEST_TITLE = 240
#: Pixels that a title on one line leaves before its neighbor, so that the two do not read as one.
_TITLE_SPACE = 6
_TITLE_PIECE = re.compile(r"[^\s_./-]*[\s_./-]+|[^\s_./-]+")

#: A place along the axes, a height, and a text.
Label = tuple[float, float, str]


@dataclass(frozen=True)
class ChartAxes:
    """The axes from left to right. Field ``x`` counts them from 0, and ``y`` runs from 0 to 1."""

    marks: ParallelMarks
    arrangement: Arrangement
    size: tuple[int, int]
    zoom: float

    @property
    def order(self) -> tuple[int, ...]:
        return self.arrangement.order

    @cached_property
    def axes(self) -> list[AxisMarks]:
        return [self.marks.axes[axis] for axis in self.order]

    @cached_property
    def flipped(self) -> list[bool]:
        return [axis in self.arrangement.flipped for axis in self.order]

    def turned(self, x: int, heights: Any) -> Any:
        """Heights on one axis, after its flip."""
        return np.round(1 - heights if self.flipped[x] else heights, 4)

    def on_screen(self, heights: np.ndarray) -> np.ndarray:
        """Heights by axis, after the flips and with gaps in their slot."""
        return np.nan_to_num(np.where(self.flipped, 1 - heights, heights), nan=self.slot).round(4)

    @property
    def gap(self) -> float:
        return (self.size[0] - 2 * _MARGIN * self.zoom) / (len(self.axes) - 1)

    def x(self) -> alt.X:
        margin = _MARGIN * self.zoom
        scale = alt.Scale(domain=[0, len(self.axes) - 1], padding=margin, nice=False, zero=False)
        titles, is_slanted = self._titles
        axis = charts.axis_style(
            None,
            orient="top",
            values=list(range(len(titles))),
            labelExpr=f"{json.dumps(titles)}[datum.value]",
            labelColor=theme.INK,
            labelFontSize=12,
            labelFontWeight=600,
            labelLimit=_LONGEST_TITLE,
            labelOverlap=False,
            labelAngle=-35 if is_slanted else 0,
            # Vega hangs a label's further lines below its first.
            labelLineHeight=charts.LINE_HEIGHT,
            labelPadding=6 + charts.LINE_HEIGHT * (len(titles[0]) - 1),
            grid=False,
        )
        return alt.X("x:Q", scale=scale, axis=axis)

    @cached_property
    def _whole_titles(self) -> list[str]:
        return [printable(title) for title in map(_title, self.axes, self.flipped)]

    @cached_property
    def _titles(self) -> tuple[list[list[str]], bool]:
        """The same number of lines for each axis, and whether they must be slanted to fit."""
        titles = self._whole_titles
        room = min(self.gap / self.zoom, _LONGEST_TITLE) / charts.BOLD_TITLE
        lines = _fewest_lines(titles, room)
        widths = np.array([max(map(_width, each)) for each in lines])
        n_lines = max(map(len, lines))
        if n_lines > _MAX_TITLE_LINES or (widths[1:] + widths[:-1] > 2 * room).any():
            return [[title] for title in titles], True
        return [[""] * (n_lines - len(each)) + each for each in lines], False

    @property
    def ends(self) -> tuple[float, float]:
        """The lowest and the highest ``y``."""
        lowest = self.slot if any(axis.n_gaps for axis in self.axes) else 0
        return lowest, 1 + _HEADROOM * max(self.zoom, 1)

    def y(self, field: str = "y") -> alt.Y:
        padding = _PADDING * self.zoom
        scale = alt.Scale(domain=list(self.ends), padding=padding, nice=False, zero=False)
        return alt.Y(f"{field}:Q", scale=scale, axis=None)

    @property
    def inner_size(self) -> tuple[int, int]:
        """The pixels from the first axis to the last, and between the ``ends``."""
        width = self.gap * (len(self.axes) - 1)
        return max(round(width), 1), max(round(self.size[1] - 2 * _PADDING * self.zoom), 1)

    @property
    def line(self) -> float:
        """The height of a line of text, in units of ``y``."""
        return _LINE * self.zoom / self.inner_size[1] * (self.ends[1] - self.ends[0])

    @property
    def slot(self) -> float:
        """The height at which a missing value is drawn, clear of the lowest tick's label."""
        return round(min(_SLOT, -1.3 * _LINE * self.zoom / self.inner_size[1]), 4)

    def layers(self, brushes: Sequence[Brush]) -> list[Any]:
        spines = [(x, 0, 1) for x, axis in enumerate(self.axes) if axis.levels is None]
        half = BLOCK_WIDTH / 2 / self.gap
        blocks = [
            (round(x - half, 4), round(x + half, 4), *self.turned(x, np.array(ends)))
            for x, axis in enumerate(self.axes)
            if axis.levels
            for ends in zip(axis.levels.low, axis.levels.high, strict=True)
        ]
        place = self.x(), self.y()
        layers = [self._descriptions()]
        if spines:
            rules = table_of(("x", "y", "y2"), spines).mark_rule(color=theme.MUTED, aria=False)
            layers.append(rules.encode(*place, y2="y2:Q"))
        if blocks:
            boxes = table_of(("x", "x2", "y", "y2"), blocks).mark_rect(
                filled=False, stroke=theme.INK, strokeOpacity=0.7, strokeWidth=1, aria=False
            )
            layers.append(boxes.encode(*place, x2="x2:Q", y2="y2:Q"))
        if spans := self._spans(brushes):
            style: dict[str, Any] = {"color": theme.INK, "strokeWidth": 16, "opacity": 0.25}
            rules = table_of(("x", "y", "y2"), spans).mark_rule(**style)
            layers.append(rules.encode(*place, y2="y2:Q"))
        names, counts = self._labels()
        limit = round(max(self.gap / self.zoom - 10, 36))
        before: dict[str, Any] = {"align": "right", "dx": -_LABEL_OFFSET}
        after: dict[str, Any] = {"align": "left", "dx": _LABEL_OFFSET}
        layers += self._texts(names, theme.INK, **before, fontSize=11, limit=limit)
        layers += self._texts(counts["right"], theme.MUTED, **before, fontSize=10)
        layers += self._texts(counts["left"], theme.MUTED, **after, fontSize=10)
        for strong, color, weight in ((False, theme.MUTED, 400), (True, theme.INK, 600)):
            found = [each[:3] for each in self._correlations if each[3] == strong]
            layers += self._texts(found, color, fontSize=11, fontWeight=weight)
        return layers

    def _descriptions(self) -> alt.Chart:
        """Each axis's whole title, to be searched for and read aloud where the drawn one wraps.

        Unseen rules carry them, since Vega leaves an axis's own description out of an SVG.
        """
        rows = [(x, 0, 1, f"Axis: {title}") for x, title in enumerate(self._whole_titles)]
        rules = table_of(("x", "y", "y2", "title"), rows).mark_rule(opacity=0)
        return rules.encode(self.x(), self.y(), y2="y2:Q", description="title:N")

    def correlation_key(self) -> list[str]:
        if not self._correlations:
            return []
        opposed = any(text.endswith("*") for _, _, text, _ in self._correlations)
        return [f"ρ: rank correlation{f' (* {_FLIP_NOTE})' if opposed else ''}"]

    def keys(self) -> list[Any]:
        """The same as legends."""
        opposed = any(text.endswith("*") for _, _, text, _ in self._correlations)
        texts = ["ρ: rank correlation"] * bool(self._correlations)
        return [text_key(text) for text in texts + ["* one axis is flipped"] * opposed]

    @cached_property
    def _correlations(self) -> list[tuple[float, float, str, bool]]:
        """Each gap's place, its text, and whether it is strong. The sign is the data's."""
        found = []
        for x, pair in enumerate(itertools.pairwise(self.order)):
            rho = float(self.marks.correlations.rho[pair])
            if not math.isnan(rho):
                number = f"{rho:+.2f}".replace("-", "−") if round(rho, 2) else "0.00"
                star = "*" if self.flipped[x] != self.flipped[x + 1] else ""
                found.append((x + 0.5, self.ends[1], f"ρ {number}{star}", abs(rho) >= _STRONG))
        return found

    def _labels(self) -> tuple[list[Label], dict[str, list[Label]]]:
        """The ticks' texts, and the counts by their alignment."""
        names: list[Label] = []
        counts: dict[str, list[Label]] = {"right": [], "left": []}
        line = self.line
        for x, axis in enumerate(self.axes):
            if axis.n_gaps:
                names.append((x, self.slot, "missing"))
                counts["right"].append((x, self.slot - line, f"n={axis.n_gaps:,}"))
            levels = axis.levels
            if levels is None:
                ticks = axis_ticks(axis, max(round(self.size[1] / self.zoom / _TICK_SPACING), 2))
                names += [(x, self.turned(x, at), label) for at, label in ticks]
                continue
            middles = self.turned(x, (levels.low + levels.high) / 2)
            taken: list[float] = []
            for block in np.argsort(-levels.counts, kind="stable"):
                y = middles[block]
                if any(abs(y - other) < 0.9 * line for other in taken):
                    continue
                taken.append(y)
                stacked = np.count_nonzero(np.abs(middles - y) < 2 * line) == 1
                shift = line / 2 * stacked
                names.append((x, y + shift, levels.labels[block]))
                count = f"n={levels.counts[block]:,.0f}"
                counts["right" if stacked else "left"].append((x, y - shift, count))
        counts["right"] = [each for each in counts["right"] if self._fits(each, [])]
        before = [*names, *counts["right"]]
        counts["left"] = [each for each in counts["left"] if self._fits(each, before, side=1)]
        return names, counts

    def _fits(self, count: Label, others: Sequence[Label], side: int = -1) -> bool:
        """Whether a count is clear of the next axis on that side, and of that axis's labels."""
        x, _, text = count
        if not 0 <= x + side < len(self.axes):
            return True
        facing = [_LABEL_OFFSET + _width(label) for at, _, label in others if at == x + side]
        taken = max(facing, default=BLOCK_WIDTH / 2)
        return _LABEL_OFFSET + _width(text) + taken <= self.gap / self.zoom

    def _texts(self, labels: Sequence[Label], color: str, **style: Any) -> list[Any]:
        """Text over a halo, which keeps it readable on lines."""
        if not labels:
            return []
        chart = table_of(("x", "y", "label"), labels)
        halo: dict[str, Any] = {"stroke": theme.PAPER, "strokeWidth": 3, "strokeJoin": "round"}
        return [
            chart.mark_text(aria=False, **style, **look).encode(self.x(), self.y(), text="label:N")
            for look in (halo, {"color": color})
        ]

    def _spans(self, brushes: Sequence[Brush]) -> list[tuple[Any, ...]]:
        spans: list[tuple[Any, ...]] = []
        for brush in brushes:
            x = [axis.name for axis in self.axes].index(brush.axis)
            axis = self.axes[x].axis
            levels = self.axes[x].levels
            for low, high in brush.ranges:
                ends = np.array(
                    [axis.low if low is None else low, axis.high if high is None else high], float
                )
                if levels is None:
                    pad = np.array([-0.015, 0.015]) * (axis.kind == "category")
                    at = _scale(self.axes[x]).place(ends.clip(axis.low, axis.high)) + pad
                    spans.append((x, *self.turned(x, at)))
                elif (held := (levels.values >= ends[0]) & (levels.values <= ends[1])).any():
                    at = np.array([levels.low[held][0] - 0.005, levels.high[held][-1] + 0.005])
                    spans.append((x, *self.turned(x, at)))
            if brush.missing and self.axes[x].n_gaps:
                spans.append((x, self.slot - 0.015, self.slot + 0.015))
        return spans


def table_of(names: Sequence[str], rows: Sequence[tuple[Any, ...]]) -> alt.Chart:
    return alt.Chart(charts.inline(**dict(zip(names, zip(*rows, strict=True), strict=True))))


def number_room(marks: AxisMarks) -> int:
    """The pixels that an axis needs at its left for its numbers or dates, which cannot be cut."""
    if marks.axis.kind == "category":
        return 0
    labels = marks.levels.labels if marks.levels else [text for _, text in axis_ticks(marks, 6)]
    return math.ceil(max(map(_width, labels), default=0) + _LABEL_OFFSET + BLOCK_WIDTH / 2)


def _width(label: str) -> float:
    return RUNNING * text_width(label)


def _scale(marks: AxisMarks) -> Scale:
    return Scale(marks.axis.low, marks.axis.high, marks.axis.scale)


def axis_ticks(marks: AxisMarks, count: int) -> list[tuple[float, str]]:
    """About ``count`` heights with their labels."""
    axis = marks.axis
    if marks.constant is not None:
        return [(0.5, marks.constant)]
    whole = marks.whole and axis.kind == "number" and axis.scale == "linear"
    most = min(count, axis.high - axis.low) if whole else count
    # One tick tells no scale.
    tries = [placed_ticks(axis, most + more) for more in (0, 1, 3)]
    return next((ticks for ticks in tries if len(ticks) > 1), tries[0])


def _fewest_lines(titles: list[str], room: float) -> list[list[str]]:
    """Each title's lines. One wider than ``room`` stays whole if its neighbors leave it space."""
    lines = [_title_lines(title, room) for title in titles]
    for x in sorted(range(len(titles)), key=lambda x: _width(titles[x])):
        beside = [
            line for other in (x - 1, x + 1) if 0 <= other < len(lines) for line in lines[other]
        ]
        free = 2 * (room - _TITLE_SPACE) - max(map(_width, beside))
        if _width(titles[x]) <= min(free, _LONGEST_TITLE / charts.BOLD_TITLE):
            lines[x] = [titles[x]]
    return lines


def _title_lines(title: str, room: float) -> list[str]:
    """Broken where the live view breaks it: after a space, an underscore or the like."""
    lines: list[str] = []
    for piece in _TITLE_PIECE.findall(title):
        if lines and RUNNING * text_width((lines[-1] + piece).rstrip()) <= room:
            lines[-1] += piece
        else:
            lines.append(piece)
    return [printable(line.rstrip()) for line in lines] or [""]


def _title(marks: AxisMarks, is_flipped: bool) -> str:
    """A figure has no button to show a flip, and a falling series must not seem to rise."""
    axis = marks.axis
    notes = ["flipped"] if is_flipped and axis.kind != "category" else []
    return scaled_title(axis, *notes)
