"""Parallel coordinates."""

import itertools
from collections.abc import Hashable, Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
import traitlets

from ...data.checks import check_flag, check_positive, counted
from ...data.table import as_table
from ...models.bundling import lines as bundling
from ..base.cluster_table import cluster_frame
from ..base.cluster_view import ClusterView
from ..base.options import Option, choice, column_name, column_names, integer, number
from ..base.view import Options
from ..base.wire import to_wire
from ..export.preview import Preview
from .brushes import Brush, as_brush, drawn_items, standard_items
from .columns import Choice, axis_column, default_choice, named_choice
from .fits import MAX_CLUSTERS
from .options import (
    TRANSFER,
    as_text,
    axis_brushes,
    axis_names,
    axis_scales,
    on_axes,
    quantile_pair,
    spelled,
    transfer_points,
)
from .picture import ParallelPicture, paint
from .scene import center_values, line_details

_MODES = ("bands", "lines", "bundles")
#: A page saved as bundles holds those of every order and flip, up to this many axes.
_MAX_SPARE_AXES = 8
_MAX_PAGE_DETAILS = 400_000


class Parallel(ClusterView[ParallelPicture]):
    """Parallel coordinates, summarised by k-median bands or by bundling.

    Drag along an axis to brush it, and drag its title to move it. Every option is a trait: set
    it and the picture follows.

    Parameters
    ----------
    data : a pandas, Polars or PyArrow table, a dict of columns, a 2-D array, or a lazy table.
    columns : the axes from left to right; None takes every column but free text.
    n_clusters : the number of clusters; None picks one from the number of rows.
    mode : "bands", "lines" or "bundles".
    brushes : by axis, a list of (low, high) ranges in the data's units, or of categories. None
        is an open end in a range, and the missing slot in a list.
    flipped : the axes that are upside down.
    scales : "log" or "symlog" by axis. Distances are measured after the scale.
    quantiles : the ends of each band; (0, 1) is from its minimum to its maximum.
    hard, beta : with ``hard=False``, selecting a band shows p(c|x) at this β as opacity.
    distortion : "manhattan" for medians, or "sqeuclidean" for means.
    straightness, angle_power, distance_power, n_controls : as in ``bundle_lines``.
    color : the name of a column to colour the lines by.
    color_by : in place of ``color``: "cluster", "density" or "plain". None suits the mode.
    transfer : how density is drawn: points of (density, opacity), each with an optional colour.
    hover : the names of more columns for the tooltip.
    random_state : as in ``KMedians``.
    selected : the numbers of the selected clusters.
    title, height, show_controls : a heading, the plot's height in pixels, and whether the
        controls are shown.

    Examples
    --------
    >>> import perclust_widget as pc
    >>> view = pc.Parallel(pc.datasets.iris(), n_clusters=3)
    >>> view.brushes = {"petal_length": [(1, 2)]}
    >>> len(view.selected_rows())
    50
    """

    _bundle = "parallel"

    columns = Option(None, column_names).tag(to_json=as_text)
    n_clusters = Option(None, integer(1, MAX_CLUSTERS))
    mode = Option("bands", choice(*_MODES))
    brushes = Option({}, axis_brushes, recomputes=False).tag(
        to_json=lambda _value, view: to_wire(view._brushes())
    )
    flipped = Option((), axis_names).tag(to_json=as_text)
    scales = Option({}, axis_scales, sync=False)
    quantiles = Option((0, 1), quantile_pair)
    hard = Option(True, check_flag)
    beta = Option(None, check_positive)
    distortion = Option("manhattan", choice("manhattan", "sqeuclidean"))
    straightness = Option(bundling.STRAIGHTNESS, number(0, 1))
    angle_power = Option(bundling.ANGLE_POWER, number(0, bundling.MAX_POWER))
    distance_power = Option(bundling.DISTANCE_POWER, number(0, bundling.MAX_POWER))
    n_controls = Option(bundling.N_CONTROLS, integer(1, bundling.MAX_CONTROLS))
    color = Option(None, column_name).tag(to_json=as_text)
    color_by = Option(None, choice("cluster", "density", "plain"))
    transfer = Option(TRANSFER, transfer_points, recomputes=False)
    hover = Option(None, column_names, sync=False)
    random_state = Option(0, integer(0))

    # How many rows the selection and the brushes hold, which a sample cannot tell the browser.
    _tally = traitlets.Any().tag(sync=True)

    def __init__(
        self,
        data: Any,
        columns: Sequence[Hashable] | None = None,
        *,
        n_clusters: int | None = None,
        mode: str = "bands",
        brushes: Mapping[Hashable, Any] | None = None,
        **options: Any,
    ) -> None:
        self._table = as_table(data).require_rows()
        self._default: Choice | None = None
        super().__init__(
            columns=columns, n_clusters=n_clusters, mode=mode, brushes=brushes, **options
        )
        self._recount()

    @property
    def manhattan_errors(self) -> dict[str, float]:
        """For each ``distortion``: the mean Manhattan distance from a line to its band's centre."""
        with self._lock:
            fits, shown = self._picture.fits, self._picture.choice
            return {
                name: fits.of(replace(shown, distortion=name)).manhattan_error
                for name in ("manhattan", "sqeuclidean")
            }

    def update(self, **options: Any) -> None:
        """Set several options with one refit. If any is refused, none changes."""
        with self._lock, self.hold_sync():
            super().update(**options)
            self._recount()

    def to_frame(self, *, bands: bool = False) -> Any:
        """One row a cluster number: its centre in the data's units, p(c), and where it merged.

        With ``bands=True`` each axis has the columns ``low``, ``center`` and ``high``, after the
        cluster's number of rows.
        """
        import pandas as pd

        picture = self._picture
        lines, order = picture.lines, picture.arrangement.order
        centers = center_values(picture.fit, self.quantiles)
        if not check_flag("bands", bands):
            return cluster_frame(picture.model, [(lines.columns[a], centers[:, a]) for a in order])
        statistics = picture.fit.statistics(self.quantiles)
        table: dict[tuple[Hashable, str], Any] = {("rows", "count"): statistics.counts}
        for axis in order:
            column, scale = lines.columns[axis], lines.scales[axis]
            low, high = (scale.read(ends[:, axis]) for ends in (statistics.low, statistics.high))
            for part, values in (("low", low), ("center", centers[:, axis]), ("high", high)):
                table[column.name, part] = column.from_numbers(values)
        return pd.DataFrame(table).rename_axis("cluster")

    def _choice(self, columns: list[Hashable] | None) -> Choice:
        if columns is None:
            self._default = self._default or default_choice(self._table)
            return self._default
        named = self._stage("choice", columns, lambda: named_choice(self._table, columns))
        # Moving an axis names them all, and what was left out still is.
        return self._default if self._default and self._default.names == named.names else named

    def _reconcile(self, options: Options, given: Options) -> Options:
        known, settled = self._table.names, dict(options)
        if given.get("columns") is not None:
            settled["columns"] = [spelled(name, known) for name in options["columns"]]
        if given.get("color") is not None:
            settled |= {"color": spelled(options["color"], known), "color_by": None}
        elif given.get("color_by") is not None:
            settled["color"] = None
        axes = self._choice(settled["columns"]).names
        flipped, scales, brushes = (
            on_axes(name, options[name], axes, strict=name in given)
            for name in ("flipped", "scales", "brushes")
        )
        settled["flipped"] = list(dict.fromkeys(flipped.values()))
        settled["scales"] = {axis: options["scales"][name] for name, axis in scales.items()}
        settled["brushes"] = {}
        for name, axis in brushes.items():
            items = options["brushes"][name]
            if "brushes" in given:
                read = drawn_items if isinstance(items, Brush) else standard_items
                items = read(axis_column(self._table, axis, "brushes"), items)
            if items:
                settled["brushes"][axis] = items
        return settled

    def _paint(self, options: Options) -> ParallelPicture:
        chosen = self._choice(options["columns"])
        return paint(self._stage, self._table, chosen.names, chosen.left_out, options)

    def _brushes(self) -> list[Brush]:
        """The brushes as numbers. One whose axis has just gone is about to go too."""
        columns = {column.name: column for column in self._picture.lines.columns}
        return [as_brush(columns[n], items) for n, items in self.brushes.items() if n in columns]

    def _recount(self) -> None:
        fit, selected, brushes = self._picture.fit, self.selected, self._brushes()
        if not (selected or brushes):
            self._tally = None
            return
        key = fit, list(selected), brushes
        count = self._stage("tally", key, lambda: fit.lines.count(fit.model, selected, brushes))
        scene = self._picture.scene.fit
        self._tally = to_wire(
            {"selected": selected, "brushes": brushes, "of": scene.distortion, "count": count}
        )

    def _membership(self, clusters: list[int]) -> np.ndarray:
        fit = self._picture.fit
        return fit.lines.membership(fit.model, clusters, self._brushes())

    def _rows_from(self, least: float) -> Any:
        fit = self._picture.fit
        return fit.lines.rows(fit.model, self.selected, self._brushes(), least)

    def _per_mark(self, row_values: np.ndarray) -> np.ndarray:
        return row_values[self._picture.lines.drawn_rows]

    def _respond(self, question: Mapping[str, Any]) -> Any:
        picture, mark = self._picture, question.get("mark")
        current = question.get("marks_id") == picture.marks.id
        if current and isinstance(mark, int) and 0 <= mark < len(picture.lines.drawn):
            return line_details(picture.lines, picture.hover, np.array([mark]))
        return None

    def _chart(self) -> Any:
        from .chart import ChartSource, parallel_chart

        picture, brushes = self._picture, self._brushes()
        lines = picture.lines
        source = ChartSource(
            picture.marks,
            picture.scene,
            picture.arrangement,
            None if self.mode != "bundles" else picture.bundler.bundles(picture.arrangement),
            brushes,
            lines.inside(brushes)[lines.drawn_rows] if brushes else None,
            None if self._tally is None else self._tally["count"],
        )
        return parallel_chart(source, self._options())

    def _page_options(self) -> Mapping[str, Any]:
        return {"mode": list(_MODES)}

    def _page_marks(self, picture: ParallelPicture) -> Any:
        lines, marks = picture.lines, picture.marks
        n_axes = len(lines.columns)
        n_values = len(lines.drawn) * (n_axes + len(picture.hover))
        if marks.details is None and n_values <= _MAX_PAGE_DETAILS:
            marks = replace(marks, details=line_details(lines, picture.hover, slice(None)))
        if self.mode == "bundles" and n_axes <= _MAX_SPARE_AXES and lines is self._picture.lines:
            axes = itertools.combinations(range(n_axes), 2)
            pairs = [(a, b, opposed) for a, b in axes for opposed in (False, True)]
            marks = replace(marks, spare=self._picture.bundler.scene(pairs))
        return marks

    def _fallback(self) -> Preview:
        picture = self._picture
        titles = [picture.lines.columns[axis].title for axis in picture.arrangement.order]
        rows, clusters = picture.lines.n_shown, len(picture.scene.fit.bands.number)
        summary = f"{counted(rows, 'row')} in {counted(clusters, 'cluster')}, as {self.mode}"
        return Preview(self.title or "Parallel coordinates", (", ".join(titles), summary))
