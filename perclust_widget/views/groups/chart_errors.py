"""A classifier's errors in a chart. js/src/groups/joins.ts draws the same shapes."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import altair as alt
import numpy as np

from ..base import theme
from ..export import charts, keys
from ..export.lettering import shortened, text_width, text_zoom
from ..export.thinning import thin
from .bows import clear_bow
from .counts import N_CORNERS, place_counts
from .errors import Errors, pairs_of

_COLOR = theme.COLORS["danger"]
#: In pixels: the widest and the thinnest join, and how far the arc of missed rows lies from a disc.
_WIDEST = 5
_THINNEST = 1
_ARC_GAP = 2.5
#: A count's label: its height, and its room beside the digits.
_COUNT_HEIGHT = 13
_COUNT_PADDING = 6
#: The list of counts has at most so many pairs, and so many pixels for the name of a class.
_MAX_LISTED = 30
_NAME_ROOM = 90
#: Of a disc, a count keeps clear of a square with sides of this many radii.
_DISC_SIDE = 1.8
_CROSS = "M-1,-1L1,1M-1,1L1,-1"
_ARROW = "M-1,0L1,0M0.2,-0.6L1,0L0.2,0.6"
_ARC = "M-0.6,-0.8A1.5,1.5,0,0,1,0.8,0.8"
#: In pixels: the side of a square that gets one cross, and of one in which a crowd is counted.
_CROSS_SIDE = 4
_CROWD_SIDE = 24
#: Crosses are smaller where such a square has more than this many.
_FEW_CROSSES = 4
_LONE_CROSS = {"size": 36, "strokeWidth": 1.2, "opacity": 0.9}
_CROWDED_CROSS = {"size": 17, "strokeWidth": 1, "opacity": 0.75}


def error_notes(options: Mapping[str, Any]) -> list[str]:
    notes = {
        "Crosses: errors": options["show_errors"],
        "Arrows: rows of one class that are taken for another": options["n_joins"]
        or options["selected_errors"],
        "Red arc: the share of a class's rows that are missed": True,
    }
    return [note for note, is_drawn in notes.items() if is_drawn]


def error_keys(options: Mapping[str, Any]) -> list[Any]:
    """The same as legends."""
    found = [keys.stroked_key("error", theme.INK, _CROSS)] if options["show_errors"] else []
    if options["n_joins"] or options["selected_errors"]:
        found.append(keys.stroked_key("rows taken for another class", _COLOR, _ARROW))
    return [*found, keys.stroked_key("share of a class missed", _COLOR, _ARC, 2.5)]


@dataclass(frozen=True, eq=False)
class ErrorChart:
    """Places are in pixels with y up, and ``units`` turns them into the chart's fields.

    ``centers`` and ``radii`` are those of the drawn clusters, by number. ``name_boxes`` and the
    plot's ``frame`` are boxes, as ``place_counts`` takes them.
    """

    errors: Errors
    names: Sequence[str]
    centers: Mapping[int, np.ndarray]
    radii: Mapping[int, float]
    axes: list[Any]
    units: Callable[[np.ndarray], dict[str, Any]]
    name_boxes: np.ndarray
    frame: np.ndarray

    def crosses(self, places: np.ndarray, weights: np.ndarray | None) -> list[alt.Chart]:
        """Of the marks at ``places``; under a selection's ``weights``, of the selected ones."""
        marks = np.unique(self.errors.mark)
        marks = marks if weights is None else marks[weights[marks] > 0]
        if len(marks) == 0:
            return []
        extent = places.max()
        x, y = (places[marks] / extent).T
        at = places[marks[thin(x, y, None, charts.MAX_MARKS, _CROSS_SIDE / extent)[0]]]
        _, square, counts = np.unique(
            at // _CROWD_SIDE, axis=0, return_inverse=True, return_counts=True
        )
        is_crowded = counts[square.ravel()] > _FEW_CROSSES
        kinds: list[tuple[np.ndarray, Any]] = [
            (at[is_crowded], _CROWDED_CROSS),
            (at[~is_crowded], _LONE_CROSS),
        ]
        return [
            alt.Chart(charts.inline(**self.units(some)))
            .mark_point(shape=_CROSS, color=theme.INK, aria=False, **look)
            .encode(*self.axes)
            for some, look in kinds
            if len(some)
        ]

    def arcs(self) -> list[alt.Chart]:
        errors = self.errors
        numbers = [number for number in self.centers if errors.n_missed[number]]
        if not numbers:
            return []
        radii = np.array([self.radii[number] for number in numbers]) + _ARC_GAP
        data = charts.inline(
            **self.units(np.array([self.centers[number] for number in numbers])),
            end=(2 * np.pi * errors.n_missed[numbers] / errors.n_true[numbers]).round(3),
            inner=(radii - 1.5).round(1),
            outer=(radii + 1.5).round(1),
        )
        arcs = alt.Chart(data).mark_arc(
            color=_COLOR,
            opacity=0.6,
            theta=0,
            theta2=alt.ExprRef("datum.end"),
            radius=alt.ExprRef("datum.outer"),
            radius2=alt.ExprRef("datum.inner"),
            aria=False,
        )
        return [arcs.encode(*self.axes)]

    def joins(self, options: Mapping[str, Any]) -> list[alt.Chart]:
        errors = self.errors
        drawn = list(self.centers)
        possible = np.flatnonzero(np.isin(errors.true, drawn) & np.isin(errors.predicted, drawn))
        kinds = options["selected_errors"]
        named = pairs_of(errors, [kind for kind in kinds if None not in kind])
        pairs = np.union1d(possible[: options["n_joins"]], possible[named[possible]])
        if len(pairs) == 0:
            return []
        counts = errors.count[pairs]
        widths = np.maximum(_WIDEST * counts / errors.count[possible[0]], _THINNEST)
        curves = np.array([self._curve(*each) for each in zip(pairs, widths, strict=True)])
        opacity = np.where(pairs_of(errors, kinds)[pairs] | (not kinds), 1, 0.2)
        outlines = [self.units(curve) for curve in curves]
        look = {"width": widths.round(2), "opacity": opacity}
        lines = charts.inline(
            join=pairs,
            corner=[range(N_CORNERS)] * len(pairs),
            **{name: [outline[name] for outline in outlines] for name in "xy"},
            **look,
        )
        heads = charts.inline(
            **self.units(curves[:, -1]),
            angle=np.degrees(np.arctan2(*(curves[:, -1] - curves[:, -2]).T)).round() % 360,
            size=(_head_length(widths) ** 2 * 1.3).round(),
            **look,
        )
        faint: Any = alt.ExprRef("datum.opacity")
        shapes = alt.Chart(lines).transform_flatten(["corner", "x", "y"])
        strokes = shapes.mark_line(
            color=_COLOR, strokeWidth=alt.ExprRef("datum.width"), opacity=faint, aria=False
        )
        tips = alt.Chart(heads).mark_point(
            shape="triangle",
            filled=True,
            color=_COLOR,
            size=alt.ExprRef("datum.size"),
            angle=alt.ExprRef("datum.angle"),
            opacity=faint,
            aria=False,
        )
        # The worst arrow and the selected ones always get their counts.
        is_required = named[pairs] | (pairs == pairs[0])
        return [
            strokes.encode(*self.axes, detail="join:N", order="corner:Q"),
            tips.encode(*self.axes),
            *self._counts(pairs, curves, opacity, is_required, text_zoom(options)),
        ]

    def _counts(
        self,
        pairs: np.ndarray,
        curves: np.ndarray,
        opacity: np.ndarray,
        is_required: np.ndarray,
        zoom: float,
    ) -> list[alt.Chart]:
        """Each on a label of its own, which hides the rows under it. If one has no room, a list."""
        order = np.argsort(-opacity, kind="stable")  # the selected arrows choose first
        pairs = pairs[order]
        bare = [f"{self.errors.count[pair]:,.0f}" for pair in pairs]
        named = [
            f"{'→'.join(self._classes(pair))} {count}"
            for pair, count in zip(pairs, bare, strict=True)
        ]
        discs = [[*at, *[_DISC_SIDE * self.radii[n]] * 2] for n, at in self.centers.items()]
        obstacles = np.vstack([discs, self.name_boxes])
        sizes = _label_sizes(bare, zoom), _label_sizes(named, zoom)
        boxes, is_named, leaders = place_counts(
            curves[order], *sizes, obstacles, self.frame, is_required[order]
        )
        placed = ~np.isnan(boxes[:, 0])
        texts = np.where(is_named, named, bare)[placed].tolist()
        labels = self._labels(boxes[placed], texts, opacity[order][placed], zoom) if texts else []
        labels = [*self._leaders(leaders, opacity[order]), *labels]
        return labels if placed.all() else [*labels, self._list(pairs)]

    def _leaders(self, leaders: np.ndarray, opacity: np.ndarray) -> list[alt.Chart]:
        is_led = ~np.isnan(leaders[:, 0, 0])
        if not is_led.any():
            return []
        far = self.units(leaders[is_led, 1])
        ends = charts.inline(
            **self.units(leaders[is_led, 0]), x2=far["x"], y2=far["y"], opacity=opacity[is_led]
        )
        rules = alt.Chart(ends).mark_rule(
            color=theme.INK, strokeWidth=1, opacity=alt.ExprRef("datum.opacity"), aria=False
        )
        return [rules.encode(*self.axes, x2="x2:Q", y2="y2:Q")]

    def _list(self, pairs: np.ndarray) -> alt.Chart:
        """A legend with the arrows' counts, since a figure has no tooltips."""
        entries = []
        for pair in pairs[:_MAX_LISTED]:
            classes = " → ".join(shortened(name, _NAME_ROOM) for name in self._classes(pair))
            entries.append(f"{classes}: {self.errors.count[pair]:,.0f}")
        if len(pairs) > _MAX_LISTED:
            entries.append(f"and {len(pairs) - _MAX_LISTED} more")
        return keys.text_list("Errors, true → predicted", entries)

    def _classes(self, pair: int) -> tuple[str, str]:
        return self.names[self.errors.true[pair]], self.names[self.errors.predicted[pair]]

    def _labels(
        self, boxes: np.ndarray, texts: list[str], opacity: np.ndarray, zoom: float
    ) -> list[alt.Chart]:
        middles, sizes = np.hsplit(boxes, 2)
        far = self.units(middles + sizes / 2)
        corners = charts.inline(
            **self.units(middles - sizes / 2), x2=far["x"], y2=far["y"], opacity=opacity
        )
        words = charts.inline(**self.units(middles), text=texts, opacity=opacity)
        style: dict[str, Any] = {"opacity": alt.ExprRef("datum.opacity"), "aria": False}
        labels = alt.Chart(corners).mark_rect(
            fill=theme.PAPER, stroke=_COLOR, strokeWidth=0.75, cornerRadius=4 * zoom, **style
        )
        digits = alt.Chart(words).mark_text(fill=_COLOR, fontSize=10, fontWeight=700, **style)
        return [
            labels.encode(*self.axes, x2="x2:Q", y2="y2:Q"),
            digits.encode(*self.axes, text="text:N"),
        ]

    def _ends(self, pair: int) -> tuple[np.ndarray, np.ndarray]:
        return self.centers[self.errors.true[pair]], self.centers[self.errors.predicted[pair]]

    def _curve(self, pair: int, width: float) -> np.ndarray:
        """From the true class's disc to the middle of the arrowhead. It keeps to its right."""
        numbers = int(self.errors.true[pair]), int(self.errors.predicted[pair])
        start, end = self._ends(pair)
        length = float(np.hypot(*(end - start)))
        ahead = (end - start) / length if length else np.array([np.sign(np.subtract(*numbers)), 0])
        right = [ahead[1], -ahead[0]]
        to_start = self.radii[numbers[0]]
        to_tip = self.radii[numbers[1]] + _ARC_GAP
        head = _head_length(width)
        bow = clear_bow(length, (to_start, to_tip + head), width)
        return start + bow.points((to_start, to_tip + head / 2), N_CORNERS) @ np.array(
            [ahead, right]
        )


def _label_sizes(texts: list[str], zoom: float) -> np.ndarray:
    return zoom * np.array([[text_width(text) + _COUNT_PADDING, _COUNT_HEIGHT] for text in texts])


def _head_length(width: Any) -> Any:
    return 5 + 1.2 * width
