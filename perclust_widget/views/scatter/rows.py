"""A table laid out on a scatterplot's screen: which rows are shown, and where."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, cast

import numpy as np

from ...data.checks import counted
from ...data.column import Column
from ...data.table import Table
from ...models.clustering.base import Clustering
from ...models.clustering.problem import Problem
from ...perception.cells import SCREEN_RESOLUTION, Grid
from ...perception.metric import Metric
from ...perception.scales import Scale, ScaleKind
from ...perception.space import AxisSpace, Space
from .marks import MAX_ROW_MARKS, Marks

MISSING = "missing or infinite"
WEIGHTLESS = "with zero weight"


@dataclass(frozen=True)
class AxisChoice:
    """What the user asked of one axis. ``argument`` is ``"x"`` or ``"y"``."""

    argument: str
    name: Hashable
    scale: ScaleKind
    domain: Sequence[Any] | None

    def check(self, column: Column) -> Column:
        column.require(self.argument, "number", "date", "category")
        if self.scale != "linear":
            column.require(f"{self.argument}_scale={self.scale!r}", "number")
        return column

    def limits(self, column: Column) -> tuple[float, float] | None:
        """The domain as numbers, in the order given; high before low reverses the axis."""
        if self.domain is None:
            return None
        name = f"{self.argument}_domain"
        if any(value is None for value in self.domain):
            raise ValueError(f"{name} needs both ends, or None for all; found {self.domain!r}.")
        start, end = (column.to_number(name, value) for value in self.domain)
        if not (np.isfinite(start) and np.isfinite(end)) or start == end:
            raise ValueError(f"{name} must be two different finite values; found {self.domain!r}.")
        if self.scale == "log" and min(start, end) <= 0:
            raise ValueError(f"{name} must be above 0 on a log scale; found {self.domain!r}.")
        return start, end

    def tests(self, column: Column, values: Any) -> list[tuple[str, Any]]:
        """What finite values, an array or an expression, must pass; each with its failure."""
        tests = [("not positive on a log axis", values > 0)] if self.scale == "log" else []
        if limits := self.limits(column):
            tests.append(("outside the view", (values >= min(limits)) & (values <= max(limits))))
        return tests


def screen_scales(x: Scale, y: Scale, aspect: float | str) -> tuple[Scale, Scale]:
    """Give the axes their lengths on a screen whose longer side is 1."""
    if isinstance(aspect, str):
        spans = [abs(x.span), abs(y.span)]
        aspect = spans[0] / spans[1] if all(spans) else 1.0
    return replace(x, length=min(aspect, 1.0)), replace(y, length=min(1 / aspect, 1.0))


class RowMask:
    """Sets rows aside, each for the first reason that applies, and counts them."""

    def __init__(self, n_rows: int) -> None:
        self.kept = np.ones(n_rows, bool)
        self.reasons: dict[str, int] = {}

    def keep(self, good: np.ndarray, reason: str) -> None:
        lost = int(np.count_nonzero(self.kept & ~good))
        if lost:
            self.kept &= good
            self.reasons[reason] = self.reasons.get(reason, 0) + lost

    def of(self, values: np.ndarray) -> np.ndarray:
        """The values of the rows that remain."""
        return values[self.kept] if self.reasons else values


def require_shown(n_shown: int, reasons: dict[str, int]) -> None:
    if n_shown == 0:
        why = ", ".join(f"{counted(n, 'row')} {reason}" for reason, n in reasons.items())
        advice = " A symlog scale can show those." if any("log" in r for r in reasons) else ""
        raise ValueError(f"No row is left to draw: {why or 'the table is empty'}.{advice}")


def row_weights(table: Table, weight: Hashable | None, mask: RowMask) -> np.ndarray | None:
    """The weight column, with the rows that have no weight set aside."""
    if weight is None:
        return None
    values = table.column(weight, "weight").require("weight", "number").values
    negative = np.flatnonzero((values < 0) & np.isfinite(values))
    if len(negative):
        raise ValueError(
            f"weight: column {weight!r} must not be negative; "
            f"found {values[negative[0]]:g} at position {negative[0]}."
        )
    mask.keep(np.isfinite(values), MISSING)
    mask.keep(values > 0, WEIGHTLESS)
    return values


def mask_axis(choice: AxisChoice, column: Column, mask: RowMask) -> None:
    mask.keep(np.isfinite(column.values), MISSING)
    for reason, good in choice.tests(column, column.values):
        mask.keep(good, reason)


@dataclass(frozen=True, eq=False)
class Frame:
    """Everything about a scatterplot that a change of β or of the number of clusters keeps.

    ``screen`` holds the two axes; they are also the first two axes of ``problem.space``.
    """

    screen: AxisSpace
    problem: Problem
    n_rows: int
    set_aside: dict[str, int]
    shown: np.ndarray | None  # a mask of the rows that are drawn and fitted; None if all are

    @classmethod
    def of_points(
        cls,
        screen: AxisSpace,
        space: Space,
        points: np.ndarray,
        weights: np.ndarray | None,
        mask: RowMask,
    ) -> "Frame":
        """From the points of the rows that the sieve kept, and the weights of all rows."""
        problem = Problem.from_rows(space, points, None if weights is None else mask.of(weights))
        shown = mask.kept if mask.reasons else None
        return cls(screen, problem, len(mask.kept), mask.reasons, shown)

    @property
    def n_shown(self) -> int:
        return self.n_rows - sum(self.set_aside.values())

    @property
    def draws_rows(self) -> bool:
        return self.problem.points is not None and self.n_shown <= MAX_ROW_MARKS

    @cached_property
    def marks(self) -> Marks:
        points = self.problem.points if self.draws_rows else self.problem.cells.points
        assert points is not None
        return Marks(self.problem.space.metric, points)

    @property
    def mark_counts(self) -> np.ndarray | None:
        """How many rows of average weight each mark stands for; None if each is one row."""
        if self.draws_rows:
            return None
        return (self.problem.cells.mass[self.marks.order] * self.n_shown).astype(np.float32)

    @cached_property
    def mark_rows(self) -> np.ndarray:
        """Each mark's position in the table, where marks are rows."""
        order = self.marks.order
        return order if self.shown is None else np.flatnonzero(self.shown)[order]

    def membership(self, model: Clustering, clusters: list[int]) -> np.ndarray:
        """p(any of these clusters | row), for every row of the table."""
        assert self.problem.points is not None
        values = model._membership(self.problem.points, clusters)
        if self.shown is None:
            return values
        result = np.zeros(self.n_rows)
        result[self.shown] = values
        return result

    def rows_from(self, table: Table, model: Clustering, clusters: list[int], least: float) -> Any:
        """The rows whose membership is above 0 and at least ``least``, in a table of their kind."""
        membership = self.membership(model, clusters)
        return table.take(np.flatnonzero((membership >= least) & (membership > 0)))

    def per_mark(self, row_values: np.ndarray) -> np.ndarray:
        """Values of the table's rows at the marks; a cell takes the mean of its pixel's rows."""
        if self.draws_rows:
            return row_values[self.mark_rows]
        assert self.problem.points is not None
        grid = Grid.around(self.problem.points[:, :2], SCREEN_RESOLUTION)
        pixels = grid.keys(self.problem.points[:, :2])
        size = int(np.prod(grid.shape))
        sums = np.bincount(
            pixels, row_values if self.shown is None else row_values[self.shown], size
        )
        means = sums / np.maximum(np.bincount(pixels, minlength=size), 1)
        return means[grid.keys(self.marks.points[:, :2])]


def screen_of(
    axes: Sequence[AxisChoice],
    columns: Sequence[Column],
    ranges: Sequence[tuple[float, float]],
    aspect: float | str,
    metric: Metric,
) -> AxisSpace:
    """Each axis spans its domain, or else the range of its values."""
    x, y = (
        Scale(*(axis.limits(column) or found), axis.scale)
        for axis, column, found in zip(axes, columns, ranges, strict=True)
    )
    return AxisSpace(tuple(columns), screen_scales(x, y, aspect), metric)


def lay_out_axes(
    table: Table, axes: Sequence[AxisChoice], aspect: float | str, metric: Metric, mask: RowMask
) -> tuple[AxisSpace, np.ndarray]:
    """The screen, and on it the rows that remain in the sieve once the axes have had their say."""
    columns = [axis.check(table.column(axis.name, axis.argument)) for axis in axes]
    for axis, column in zip(axes, columns, strict=True):
        mask_axis(axis, column, mask)
    values = [mask.of(column.values) for column in columns]
    require_shown(len(values[0]), mask.reasons)
    ranges = [(float(v.min()), float(v.max())) for v in values]
    screen = screen_of(axes, columns, ranges, aspect, metric)
    return screen, screen.place(values)


def frame_table(
    table: Table,
    axes: Sequence[AxisChoice],
    aspect: float | str,
    weight: Hashable | None,
    metric: Metric,
) -> Frame:
    """Lay a table out by position alone."""
    if table.lazy:
        from .lazy_rows import frame_lazily

        return frame_lazily(cast(Any, table), axes, aspect, weight, metric)
    mask = RowMask(table.require_rows().n_rows)
    weights = row_weights(table, weight, mask)
    screen, points = lay_out_axes(table, axes, aspect, metric, mask)
    return Frame.of_points(screen, screen, points, weights, mask)
