"""Which of a scatterplot's marks each line of parallel coordinates is.

A saved page links its views over this bridge, and so do the views of a lazy table: neither has
the table's rows.
"""

from collections.abc import Hashable
from typing import Any

import numpy as np

from ..base.cluster_view import ClusterView
from ..base.link import Link
from ..base.wire import quantized, to_wire
from ..parallel.rows import ParallelRows
from ..parallel.widget import Parallel
from ..scatter.linked import LinkedSelection
from ..scatter.rows import ScatterRows
from ..scatter.widget import Scatter

#: In the bridge, a line whose row the scatterplot does not show.
NO_MARK = -1


def places_of_lines(points: ScatterRows, lines: ParallelRows) -> np.ndarray:
    """On the scatterplot's screen; NaN for a row that it does not show."""
    places = np.full((lines.n_marks, 2), np.nan)
    fetched = {column.name for column in lines.columns}
    for axis, (column, scale) in enumerate(
        zip(points.screen.columns, points.screen.scales, strict=True)
    ):
        if column.name in fetched or not lines.table.lazy:
            values = lines.column(column.name, "x").values[lines.drawn_rows]
            low, high = sorted((scale.low, scale.high))
            is_shown = (values >= low) & (values <= high)
            places[is_shown, axis] = scale.place(values[is_shown])
    return places


def marks_of_lines(points: ScatterRows, lines: ParallelRows) -> np.ndarray:
    """The line's own row, or else the cell that is nearest to it."""
    if points.draws_rows:
        marks = np.full(points.table.n_rows, NO_MARK, np.int32)
        marks[points.mark_rows] = np.arange(points.n_marks)
        return marks[lines.drawn_rows]
    from scipy.spatial import KDTree

    places = places_of_lines(points, lines)
    is_shown = np.isfinite(places).all(axis=1)
    marks = np.full(lines.n_marks, NO_MARK, np.int32)
    marks[is_shown] = KDTree(points.marks.points[:, :2]).query(places[is_shown])[1]
    return marks


class SampleLink(Link):
    """A link between views of a lazy table. It lights the rows that are drawn as lines."""

    def __init__(self, scatter: Scatter, parallel: Parallel) -> None:
        self._scatter = scatter
        self._parallel = parallel
        super().__init__([scatter, parallel])

    def _changed(self, change: Any) -> None:
        super()._changed(change)
        is_follower = self.source is not None and change["owner"] is not self.source
        if change["name"] == "_scene" and is_follower and not self._passing:
            self._pass_on()

    def _show(self, source: ClusterView[Any] | None) -> None:
        scatter = self._scatter
        parallel = self._parallel
        lines = parallel.picture.rows
        on_points: object = None
        on_lines = None
        if source is not None:
            places = places_of_lines(scatter.picture.rows, lines)
        if source is scatter:
            on_lines = quantized(self._weights(scatter, places), np.uint8)
        elif source is parallel:
            on_points = self._at_points(self._weights(parallel, lines.drawn_points), places)
        scatter.show_linked_marks(to_wire(on_points))
        parallel.show_linked_marks(to_wire(on_lines))

    def _weights(self, view: Scatter | Parallel, points: np.ndarray) -> np.ndarray:
        """A view's selection at the lines, which are ``points`` on its screen."""
        lines = self._parallel.picture.rows
        selection = view.selection
        is_placed = np.isfinite(points).all(axis=1) | (view is self._parallel)
        weights = 1.0 * is_placed
        if not is_placed.any():
            return weights

        def read(name: Hashable) -> tuple[np.ndarray, np.ndarray]:
            values, is_present = lines.fetched_values(name)
            return values[lines.drawn_rows], is_present[lines.drawn_rows]

        if selection.clusters:
            result = view.picture.clusters
            is_selected = np.isin(result.numbers, selection.clusters)
            weights[is_placed] = result.memberships(points[is_placed])[is_selected].sum(axis=0)
        return weights * selection.passes(read) if selection.predicates else weights

    def _at_points(self, weights: np.ndarray, places: np.ndarray) -> LinkedSelection:
        picture = self._scatter.picture
        marks = marks_of_lines(picture.rows, self._parallel.picture.rows)
        is_shown = marks != NO_MARK
        opacity = np.zeros(picture.rows.n_marks)
        np.maximum.at(opacity, marks[is_shown], weights[is_shown])
        memberships = picture.clusters.memberships(places[is_shown])
        whole = memberships.sum(axis=1)
        shares = memberships @ weights[is_shown] / np.where(whole > 0, whole, 1)
        return LinkedSelection.of(opacity, shares)
