"""The lines of a parallel-coordinates chart: the crowd, then the rare and the far."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import altair as alt
import numpy as np

from ...models.bundling import Bundles
from ..base import theme
from ..base.selection import USUAL_THRESHOLD
from ..export import charts, raster
from .chart_axes import BLOCK_WIDTH, ChartAxes, table_of
from .chart_colors import color_column, coloring, image_colors, line_colors
from .chart_raster import line_image
from .extremes import extremes_of
from .heights import decoded
from .options import color_rule
from .scene import AxisMarks, ParallelMarks, ParallelScene

#: A chart holds at most this many lines, and about this many of their points. More are an image.
MAX_LINES = 1_000
_MAX_POINTS = 40_000
_CURVE_STEPS = 8
#: What is left of an image's opacity behind a selection, and behind the extreme lines.
_BEHIND_SELECTION = 0.25
_BEHIND_EXTREMES = 0.6
#: A discrete axis shows its lines' colours in about this many stripes.
_STRIPES = 140
#: Stripes overlap by this share of an axis, so that no paper shows between them.
_SEAM = 0.0008
#: The width, the opacity and the dashes of each kind of extreme line.
_LOOKS: dict[str, tuple[float, float, list[int]]] = {
    "lowest": (1, 0.6, [1, 0]),
    "highest": (1.75, 1, [1, 0]),
    "rare": (1, 1, [1, 0]),
    "missing": (1.25, 1, [5, 3]),
}


@dataclass(frozen=True, eq=False)
class ChartLines:
    """``weights`` has each drawn line's weight in the brushes or in a ``linked`` selection."""

    marks: ParallelMarks
    scene: ParallelScene
    options: Mapping[str, Any]
    axes: ChartAxes
    bundles: Bundles | None
    weights: np.ndarray | None
    linked: bool

    @property
    def column(self) -> AxisMarks | None:
        return color_column(self.marks, self.scene, self.options)

    @property
    def in_sight(self) -> bool:
        """Whether lines are drawn when nothing is selected."""
        return self.options["mode"] != "bands" or self.column is not None

    @cached_property
    def sample(self) -> np.ndarray:
        """The drawn lines are shuffled, so the first are a sample. Selected ones get their own."""
        most = min(MAX_LINES, _MAX_POINTS // (self._steps * len(self.axes.axes)))
        n_lines = len(self.scene.fit.labels)
        if self.weights is None or n_lines <= most:
            return np.arange(min(n_lines, most))
        chosen = self.weights >= min(USUAL_THRESHOLD, self.weights.max() / 2 or 1)
        inside = np.flatnonzero(chosen)[: most // 2]
        return np.r_[inside, np.flatnonzero(~chosen)[: most - len(inside)]]

    def crowd(self, selection: Any) -> list[Any]:
        """Images show all of many lines. A sample takes the clicks, and shows what they select."""
        layers = self._sampled(selection)
        if len(self.sample) == len(self.scene.fit.labels):
            return layers
        is_as_saved = raster.is_as_saved(selection, self.options["selected"])
        images = [image.transform_filter(is_as_saved) for image in self._images()]
        targets = []
        if self.in_sight:
            shown = {"test": f"!{is_as_saved} && {self._is_dimmed(selection)}", "value": 0.07}
            targets = [layers.pop(0).encode(strokeOpacity={"condition": shown, "value": 0})]
        if not self._samples_all_lit:
            layers = [layer.transform_filter(f"!{is_as_saved}") for layer in layers]
        return [*images, *map(raster.live_only, targets), *layers]

    @cached_property
    def _samples_all_lit(self) -> bool:
        """A few selected lines stay vectors."""
        return not np.delete(self._membership, self.sample).any()

    def _is_dimmed(self, selection: Any) -> str:
        return "true" if self.weights is not None else charts.any_selected(selection)

    def _images(self) -> list[Any]:
        is_lit = self.weights is not None or bool(self.options["selected"])
        if not (is_lit or self.in_sight):
            return []
        colors = image_colors(self.marks, self.scene, self.options)
        weights = self._membership
        if self.linked and self.column is None:
            colors = None
        elif self.column is None and color_rule(self.options) == "density":
            assert self.scene.density is not None
            transfer = np.array([point[:2] for point in self.options["transfer"]])
            weights = weights * np.interp(self.scene.density / 255, *transfer.T)
        layers = []
        if is_lit and self.in_sight:
            context = self._image(np.ones(len(weights)), theme.DATA)
            layers.append(context.encode(opacity=alt.value(_BEHIND_SELECTION)))
        if weights.any() and not self._samples_all_lit:
            plain = theme.ACCENT if is_lit else theme.SUMMARY
            lines = self._image(weights, plain if colors is None else colors)
            opacity = _BEHIND_EXTREMES if self._extremes and not is_lit else 1
            layers.append(lines.encode(opacity=alt.value(opacity)))
        return layers

    def _image(self, weights: np.ndarray, colors: np.ndarray | str) -> Any:
        axes = self.axes
        rows = np.flatnonzero(weights)
        low, high = axes.ends
        heights = (high - self._paths(rows)) / (high - low)
        levels = raster.levels_of([colors]) if isinstance(colors, str) else colors[rows]
        pixels = line_image(heights, self._steps, weights[rows], levels, axes.inner_size)
        return raster.image_layer(pixels, [axes.x(), axes.y()], [0, len(axes.axes) - 1], axes.ends)

    def _sampled(self, selection: Any) -> list[Any]:
        rows = self.sample
        fit = self.scene.fit
        weights = np.ones(len(rows)) if self.weights is None else self.weights[rows]
        values, color = coloring(self.marks, self.scene, self.options, rows)
        if self.linked and self.column is None:
            color = None
        alpha = float(np.clip(6 / np.sqrt(max(weights.sum(), 1)), 0.14, 0.75))
        opacities = alpha * weights
        if self.weights is None and self._extremes:
            opacities /= 2
        if color is not None and self.column is None and color_rule(self.options) == "density":
            transfer = np.array([point[:2] for point in self.options["transfer"]])
            opacities *= np.interp(values, transfer[:, 0], transfer[:, 1])
        data = charts.inline(
            mark=range(len(rows)),
            y=self._paths(rows),
            value=fit.labels[rows] if values is None else values,
            alpha=opacities.round(3),
            inside=weights > 0,
            **charts.membership_columns(self._p(rows) * weights[:, None], fit.bands.number),
        )
        if values is not None and values.dtype.kind == "f":
            data["values"].sort(key=lambda line: line["alpha"])  # dense lines go on top

        base = alt.Chart(data)
        some = charts.any_selected(selection)
        # Renderers give each path with an ``opacity`` a bitmap of its own, which is very slow.
        ours: dict[str, Any] = {"strokeOpacity": alt.StrokeOpacity("alpha:Q", scale=None)}
        accent = alt.value(theme.ACCENT)
        layers = []
        if self.in_sight:
            dimmed = {"condition": {"test": self._is_dimmed(selection), "value": 0.07}, "value": 0}
            context = base.transform_calculate(cluster="datum.cluster[0]")
            context = self._lines(context, color=alt.value(theme.DATA), strokeOpacity=dimmed)
            banded = self.options["mode"] == "bands"
            layers.append(context if banded else context.add_params(selection))
        lit = charts.lit(base, selection, ["mark", "y", "value", "alpha"])
        least = min(2 * alpha, 0.75)
        lit = lit.transform_calculate(alpha=f"datum.p * max(datum.alpha, {least:.3f})")
        layers.append(self._lines(lit, color=accent if color is None else color(False), **ours))
        if self.weights is not None or self.in_sight:
            plain = alt.value(theme.SUMMARY) if self.weights is None else accent
            resting = base.transform_filter(f"datum.inside && !({some})")
            paint = plain if color is None else color(self.in_sight)
            layers.append(self._lines(resting, color=paint, **ours))
        return layers

    def extremes(self) -> list[Any]:
        """The lines with the rarest colours, from all that the view draws."""
        layers = []
        for kind, found in self._extremes.items():
            assert self.column is not None
            rows = found[self._selected[found]]
            if len(rows) == 0:
                continue
            colors = line_colors(self.column, rows)
            width, opacity, dashes = _LOOKS[kind]
            if kind == "rare":
                opacity *= _rare_opacity(len(found))
            label = "missing" if kind == "missing" else f"{kind} {len(found)}"
            chart = alt.Chart(charts.inline(mark=rows, y=self._paths(rows), color=colors))
            key = None if kind == "rare" else _key(colors[0], width)
            scale = alt.Scale(domain=[label], range=[dashes])
            layers.append(
                self._lines(
                    chart.transform_calculate(kind=f"'{label}'"),
                    color=alt.Color("color:N", scale=None),
                    strokeDash=alt.StrokeDash("kind:N", scale=scale, legend=key),
                    strokeWidth=alt.value(width),
                    strokeOpacity=alt.value(opacity),
                )
            )
        return layers

    def outliers(self, inside: np.ndarray | None) -> list[Any]:
        """Straight in every mode. Those that are not ``inside`` a selection recede."""
        far = self.scene.outliers
        count = len(far.labels)
        if count == 0:
            return []
        inside = np.ones(count, bool) if inside is None else inside
        opacity = np.clip(3.5 / np.sqrt(inside.sum() or count), 0.2, 0.85)
        heights = np.array([decoded(far.heights[axis]) for axis in self.axes.order]).T
        label = f"{far.status.facts[0]}, far from every cluster"
        data = charts.inline(
            mark=range(count),
            y=self.axes.on_screen(heights),
            alpha=np.where(inside, opacity, 0.05).round(3),
        )
        scale = alt.Scale(domain=[label], range=[theme.INK])
        lines = self._lines(
            alt.Chart(data).transform_calculate(kind=f"'{label}'"),
            steps=1,
            color=alt.Color("kind:N", scale=scale, legend=_key(theme.INK, 1)),
            strokeOpacity=alt.StrokeOpacity("alpha:Q", scale=None),
        )
        return [lines]

    def stripes(self) -> list[Any]:
        """The blocks of the discrete axes, filled with the colours of a column's lines."""
        stripes = []
        for x, axis in enumerate(self.axes.order):
            levels = self.marks.axes[axis].levels
            if levels is None or self.column is None:
                continue
            heights = self._heights(axis)
            ranked = np.argsort(heights)
            for low, high in zip(levels.low, levels.high, strict=True):
                first, end = np.searchsorted(heights[ranked], [low - 1e-4, high + 1e-4])
                count = min(end - first, int(np.ceil((high - low) * _STRIPES)))
                if count == 0:
                    continue
                shown = ranked[
                    first + ((np.arange(count) + 0.5) * (end - first) / count).astype(int)
                ]
                cuts = self.axes.turned(x, np.linspace(low, high, count + 1))
                colors = line_colors(self.column, shown)
                ends = np.sort([cuts[:-1], cuts[1:]], axis=0) + np.array([[-_SEAM], [_SEAM]])
                stripes += [(x, *each) for each in zip(*ends.round(4), colors, strict=True)]
        if not stripes:
            return []
        rules = table_of(("x", "y", "y2", "color"), stripes).mark_rule(
            strokeWidth=BLOCK_WIDTH, aria=False, strokeOpacity=1 if self._selected.all() else 0.28
        )
        color = alt.Color("color:N", scale=None)
        return [rules.encode(self.axes.x(), self.axes.y(), color, y2="y2:Q")]

    @property
    def _steps(self) -> int:
        return 1 if self.bundles is None else _CURVE_STEPS

    @cached_property
    def _extremes(self) -> dict[str, np.ndarray]:
        return {} if self.column is None else extremes_of(self.column)

    @property
    def _selected(self) -> np.ndarray:
        return self._membership >= USUAL_THRESHOLD

    @cached_property
    def _membership(self) -> np.ndarray:
        """How much each drawn line is in the selection; wholly, if there is none."""
        fit = self.scene.fit
        weights = np.ones(len(fit.labels)) if self.weights is None else self.weights
        if self.options["selected"]:
            chosen = np.isin(fit.bands.number, self.options["selected"])
            weights = weights * self._p(np.arange(len(weights)))[:, chosen].sum(axis=1)
        return weights

    def _p(self, rows: np.ndarray) -> np.ndarray:
        """p(c|x), lines by clusters."""
        fit = self.scene.fit
        if fit.memberships is None:
            return (fit.labels[rows, None] == fit.bands.number).astype(float)
        return np.array([fit.memberships.of(c, len(fit.labels))[rows] for c in fit.bands.number]).T

    def _heights(self, axis: int) -> np.ndarray:
        spread = self.scene.spread[axis]
        return decoded(self.marks.axes[axis].heights if spread is None else spread)

    def _paths(self, rows: np.ndarray) -> np.ndarray:
        ends = self.axes.on_screen(np.array([self._heights(a)[rows] for a in self.axes.order]).T)
        if self.bundles is None:
            return ends
        bundles = self.bundles
        some = replace(bundles, controls=bundles.controls[rows], ends=bundles.ends[rows])
        x, curves = some.curves(_CURVE_STEPS)
        places = range(ends.shape[1])
        straight = ends @ np.array([np.interp(x, places, axis) for axis in np.eye(len(places))])
        unbent = np.isnan(curves) | np.isin(rows, self.scene.outliers.marks)[:, None]
        return np.where(unbent, straight, curves).clip(self.axes.slot, 1).round(4)

    def _lines(self, chart: Any, steps: int | None = None, **encodings: Any) -> Any:
        return (
            chart.transform_calculate(step="sequence(length(datum.y))")
            .transform_flatten(["y", "step"])
            .transform_calculate(x=f"datum.step / {steps or self._steps}")
            .mark_line(strokeWidth=1, strokeJoin="round", aria=False)
            .encode(self.axes.x(), self.axes.y(), detail="mark:N", **encodings)
        )


def _key(color: str, width: float) -> alt.Legend:
    look = {"symbolStrokeColor": color, "symbolStrokeWidth": width, "symbolOpacity": 1}
    return charts.legend_style(None, symbolSize=400, **look)


def _rare_opacity(count: int) -> float:
    """A lone line of a rare class is strong. Many are paler, or they would look selected."""
    return round(float(np.clip(2 / np.sqrt(count), 0.3, 0.8)), 3)
