"""The outliers as lines of their own, which neither a sample nor a bundle can hide."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from ...data.checks import counted
from ...data.column import Column
from ...models.clustering.outliers import Outliers
from ..base.status import Status
from ..base.tooltips import Details, row_details
from ..base.wire import Int32, Uint8, Uint16
from .fits import Fit
from .heights import coded
from .levels import Levels, level_codes

#: The worst are drawn, up to this many lines and this many of their values.
MAX_OUTLIER_LINES = 300
_MAX_VALUES = 20_000


@dataclass(frozen=True, eq=False)
class OutlierLines:
    """The worst of ``count`` outliers. ``heights`` has an array for each axis.

    ``marks`` has each one's place among the drawn lines, or -1 if the sample lacks it.
    """

    count: int
    heights: list[Uint16]
    labels: Uint8
    marks: Int32
    details: Details
    status: Status


@dataclass(frozen=True, eq=False)
class WorstRows:
    """The worst of ``count`` outliers: their points, and the axes' columns at them.

    ``positions`` are their places in ``Rows.points``; it is empty if an engine found them.
    """

    count: int
    points: np.ndarray
    columns: list[Column]
    positions: np.ndarray

    def values(self, name: Hashable) -> tuple[np.ndarray, np.ndarray]:
        """An axis's numbers, and which of them have a place on it."""
        axis = [str(column.name) for column in self.columns].index(str(name))
        return self.columns[axis].values, ~np.isnan(self.points[:, axis])


def worst_rows(fit: Fit, outliers: Outliers) -> WorstRows:
    rows = fit.rows
    most = min(MAX_OUTLIER_LINES, _MAX_VALUES // len(rows.columns))
    if len(rows.points) < rows.n_shown:
        return _in_engine(fit, outliers, most)
    positions = outliers.worst(min(outliers.count, most))
    in_table = rows.in_table(positions)
    columns = [replace(column, values=column.values[in_table]) for column in rows.columns]
    return WorstRows(outliers.count, rows.points[positions], columns, positions)


def outlier_lines(
    fit: Fit,
    worst: WorstRows,
    levels: Sequence[Levels | None],
    spread: np.ndarray,
    hover: Sequence[Column],
) -> OutlierLines:
    """``spread`` has the heights of the drawn lines."""
    rows = fit.rows
    points = worst.points
    heights = points.copy()
    for axis, own in enumerate(levels):
        if own:
            middles = np.r_[(own.low + own.high) / 2, np.nan]
            heights[:, axis] = middles[level_codes(rows, axis, own, points)]
    marks = np.full(len(points), -1, np.int32)
    if len(worst.positions) < len(points):
        details = row_details(worst.columns, np.arange(len(points)))
    else:
        mark_of = np.full(len(rows.points), -1, np.int32)
        mark_of[rows.drawn] = np.arange(rows.n_marks)
        marks = mark_of[worst.positions]
        heights[marks >= 0] = spread[marks[marks >= 0]]
        details = rows.details(rows.in_table(worst.positions), hover)
    labels = fit.result.label(points) if len(points) else np.empty(0)
    lines = [coded(own) for own in heights.T]
    return OutlierLines(worst.count, lines, labels.astype(np.uint8), marks, details, _status(worst))


def _status(worst: WorstRows) -> Status:
    n_drawn = len(worst.points)
    notes = [f"only the worst {n_drawn} outliers are marked"] if n_drawn < worst.count else []
    return Status([counted(worst.count, "outlier")] if worst.count else [], notes)


def _in_engine(fit: Fit, outliers: Outliers, most: int) -> WorstRows:
    from ...data.lazy import count_rows, fetch
    from ...models.clustering import query

    engine = fit.rows.engine
    assert engine is not None
    frame = query.worst_rows(engine, fit.result, outliers, most)
    numbers = {f"number{axis}": number for axis, number in enumerate(engine.numbers)}
    found = fetch(frame.select(*engine.axes, "error", **numbers))
    beyond = found["error"] > outliers.fence
    points = np.array([found[axis][beyond] for axis in engine.axes]).T
    columns = [
        replace(column, values=found[name][beyond])
        for column, name in zip(fit.rows.columns, numbers, strict=True)
    ]
    count = len(points)
    if count == most:
        count = count_rows(query.outlying(engine, fit.result, outliers))
    return WorstRows(count, points, columns, np.empty(0, np.intp))
