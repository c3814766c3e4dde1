"""A scatterplot's two axes: what was asked of them, the rows that they can show, and the screen."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ...data.checks import counted
from ...data.column import Column
from ...data.row_mask import RowMask
from ...data.table import Table
from ...perception.metric import Metric
from ...perception.scales import Scale, ScaleKind
from ...perception.space import AxisSpace

MISSING = "missing or infinite"
OUTSIDE = "outside the view"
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
            tests.append((OUTSIDE, (values >= min(limits)) & (values <= max(limits))))
        return tests


def screen_scales(x: Scale, y: Scale, aspect: float | str) -> tuple[Scale, Scale]:
    """Give the axes their lengths on a screen whose longer side is 1."""
    if isinstance(aspect, str):
        spans = [abs(x.span), abs(y.span)]
        aspect = spans[0] / spans[1] if all(spans) else 1.0
    return replace(x, length=min(aspect, 1.0)), replace(y, length=min(1 / aspect, 1.0))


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
    """The screen, and on it the rows that remain in the mask once the axes have had their say."""
    columns = [axis.check(table.column(axis.name, axis.argument)) for axis in axes]
    for axis, column in zip(axes, columns, strict=True):
        mask_axis(axis, column, mask)
    values = [mask.of(column.values) for column in columns]
    require_shown(len(values[0]), mask.reasons)
    ranges = [(float(v.min()), float(v.max())) for v in values]
    screen = screen_of(axes, columns, ranges, aspect, metric)
    return screen, screen.place(values)
