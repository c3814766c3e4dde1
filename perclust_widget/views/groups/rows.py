"""The marks of a group map: its rows, or its cells once rows are too many to draw one by one."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from ...data.column import Column
from ...data.progress import progress
from ...data.table import Table
from ...models.embedding.placement import modeled
from ...models.embedding.target import Target
from ...perception.cells import Grid
from ...perception.metric import blocks
from ...perception.zorder import z_keys
from ..base.rows import MAX_ROW_MARKS, Rows
from ..base.tooltips import Details, row_details
from ..base.wire import Float32, Uint16
from .level import Level
from .screen import Screen
from .strip import strip_places

#: Marks × clusters, which bounds the memberships that are sent to the browser.
_MAX_ENTRIES = 12_000_000
#: A tooltip lists this many clusters.
_LISTED = 4


@dataclass(frozen=True, eq=False)
class TooltipData:
    """Each mark's leading clusters, with their probabilities in ten-thousandths, and its KL."""

    names: list[str] | None
    cluster: Uint16
    target: Uint16
    modeled: Uint16
    kl: Float32
    #: More columns, where marks are rows.
    details: Details


@dataclass(frozen=True, eq=False, kw_only=True)
class GroupRows(Rows):
    """The rows of one level. Marks are in an order that keeps neighbours together.

    ``of_row`` is each shown row's mark. ``counts`` has each mark's rows, or is None if it is one.
    ``places`` has where each input row is drawn, in the embedding's units.
    """

    level: Level
    places: np.ndarray
    of_row: np.ndarray
    counts: np.ndarray | None

    @property
    def n_marks(self) -> int:
        return len(self.of_row if self.counts is None else self.counts)

    @cached_property
    def order(self) -> np.ndarray:
        """Each mark's position among the shown rows, where marks are rows."""
        return np.argsort(self.of_row)

    @cached_property
    def points(self) -> np.ndarray:
        return np.column_stack([self.at_marks(axis) for axis in self.places.T])

    @cached_property
    def kl(self) -> np.ndarray:
        return self.at_marks(self.level.model.row_kl_divergence_)

    def at_marks(self, row_values: np.ndarray) -> np.ndarray:
        values = self.of_shown(row_values)
        if self.counts is None:
            return values[self.order]
        return np.bincount(self.of_row, values) / self.counts

    def read(self, marks: slice | np.ndarray) -> np.ndarray:
        """The target memberships, as all clusters by these marks."""
        if self.counts is None:
            return self.level.read(self.order[marks])
        return self._cell_memberships[:, marks]

    def tooltips(self, marks: np.ndarray, hover: Sequence[Column] = ()) -> TooltipData:
        """Target beside fitted probabilities, among the clusters that are drawn."""
        level = self.level
        parts = []
        for run in blocks(len(marks), level.target.n_clusters):
            target = self.read(marks[run])[level.numbers]
            target /= target.sum(axis=0)
            fitted = modeled(self.points[marks[run]].T, level.prototypes)
            listed = np.argsort(-np.maximum(target, fitted), axis=0, kind="stable")[:_LISTED]
            shares = (np.take_along_axis(p, listed, axis=0) for p in (target, fitted))
            rounded = (p.T * 10_000 + 0.5 for p in shares)
            parts.append(np.array([level.numbers[listed].T, *rounded], np.uint16))
        cluster, target, fitted = np.concatenate(parts, axis=1)
        details = Details((), ())
        if self.counts is None:
            details = row_details(hover, self.in_table(self.order[marks]))
        kl = self.kl[marks].astype("f4")
        return TooltipData(self._names(marks), cluster, target, fitted, kl, details)

    def _names(self, marks: np.ndarray) -> list[str] | None:
        if self.counts is not None:
            return None
        rows = self.in_table(self.order[marks])
        index = self.level.target.index
        labels = (rows if index is None else index[rows]).tolist()
        return [f"Row {label}" if isinstance(label, int) else str(label) for label in labels]

    @cached_property
    def _cell_memberships(self) -> np.ndarray:
        target = self.level.target
        sums = np.zeros((target.n_clusters, self.n_marks))
        for rows in progress(list(blocks(len(self.of_row), len(sums), 2**19)), "Drawing"):
            block = self.level.read(rows)
            marks = self.of_row[rows].astype(np.intp)
            for cluster in np.flatnonzero(target.weights):
                np.add.at(sums[cluster], marks, block[cluster])
        sums /= np.bincount(self.of_row)
        return sums


def lay_out_level(table: Table, level: Level) -> tuple[GroupRows, Screen]:
    if len(level.numbers) == 2:
        places, screen = strip_places(level)
        return _rows_at(places, table, level), screen
    rows = _rows_at(level.model.embedding_, table, level)
    return rows, Screen.around(rows.points, level.prototypes, rows.counts)


def _rows_at(places: np.ndarray, table: Table, level: Level) -> GroupRows:
    points = places if level.shown is None else places[level.shown]
    most = min(MAX_ROW_MARKS, _MAX_ENTRIES // level.target.n_clusters)
    counts = None
    if len(points) <= most:
        of_row = np.argsort(np.argsort(z_keys(points, ()), kind="stable"))
    else:
        keys = Grid.around(points, int(most ** (1 / points.shape[1]))).keys(points)
        in_cell = np.bincount(keys)
        of_row = (np.cumsum(in_cell > 0, dtype=np.int32) - 1)[keys]
        counts = in_cell[in_cell > 0]
    reasons = {
        "by the model": table.n_rows - level.target.n_rows,
        "by the drill": level.target.n_rows - len(points),
    }
    return GroupRows(
        table=table,
        shown=level.shown,
        set_aside={reason: count for reason, count in reasons.items() if count},
        level=level,
        places=places,
        of_row=of_row,
        counts=counts,
    )


class MembershipTable(Table):
    """A model's memberships, which stand for the rows that it was fitted on."""

    def __init__(self, target: Target) -> None:
        n_rows = target.n_rows if target.kept is None else len(target.kept)
        super().__init__(target, list(target.names or range(target.n_clusters)), n_rows)
        self._target = target

    def read(self, position: int) -> Column:
        return Column(self.names[position], "number", self._target.membership([position]))

    def take(self, rows: np.ndarray) -> Any:
        import pandas as pd

        target = self._target
        positions = rows if target.kept is None else target.kept.cumsum()[rows] - 1
        values = target.read(positions).T if len(rows) else np.empty((0, target.n_clusters))
        index = rows if target.index is None else target.index[rows]
        return pd.DataFrame(values, index, self.names)
