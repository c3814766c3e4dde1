"""A space turns a table into points, measures between them, and reads centres back."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any, Protocol, runtime_checkable

import numpy as np

from ..data.checks import listing
from ..data.column import Column
from ..data.matrix import finite_columns
from ..data.table import Table
from .metric import Metric
from .scales import Scale


class Space(Protocol):
    """The scales of one table, fixed, with the distortion between its marks."""

    @property
    def metric(self) -> Metric: ...

    def encode(self, table: Table) -> np.ndarray:
        """Points, rows by axes, refusing rows that have no place."""

    def decode(self, centers: np.ndarray) -> Any:
        """Centres in the data's own units."""


@runtime_checkable
class SpaceMaker(Protocol):
    """A distortion that brings its own scales, such as a combination of visual channels."""

    def make_space(self, table: Table, weights: np.ndarray | None, centroid: str) -> Space: ...


@dataclass(frozen=True, eq=False)
class AxisSpace:
    """One axis a column. ``columns`` describe the axes and hold no values."""

    columns: tuple[Column, ...]
    scales: tuple[Scale, ...]
    metric: Metric

    def __post_init__(self) -> None:
        bare = tuple(replace(column, values=np.empty(0)) for column in self.columns)
        object.__setattr__(self, "columns", bare)

    def positions_in(self, names: Sequence[Any]) -> list[int]:
        """Where the axes are among a table's columns: by name, or in order if there are none."""
        wanted = [column.name for column in self.columns]
        unnamed = [list(group) == list(range(len(group))) for group in (names, wanted)]
        if list(names) == wanted or (any(unnamed) and len(names) == len(wanted)):
            return list(range(len(wanted)))
        if not unnamed[1] or len(names) > len(wanted):
            unique = all(list(names).count(name) == 1 for name in wanted)
            if unique and not unnamed[1]:
                return [list(names).index(name) for name in wanted]
        raise ValueError(
            f"X must have the {len(wanted)} columns that were fitted ({listing(wanted)}); "
            f"found {len(names)} ({listing(names)})."
        )

    def encode(self, table: Table) -> np.ndarray:
        found = finite_columns(table, self.positions_in(table.names))
        values = [new.values_like(old) for new, old in zip(found, self.columns, strict=True)]
        for column, scale, numbers in zip(found, self.scales, values, strict=True):
            if scale.kind == "log" and numbers.min() <= 0:
                raise ValueError(
                    f"X: column {column.name!r} is on a log scale, so it must be above 0; "
                    f"found {numbers.min():g}."
                )
        return self.place(values)

    def place(self, values: Sequence[np.ndarray]) -> np.ndarray:
        """Points from one array of numbers an axis. Each axis is contiguous in memory."""
        points = np.empty((len(self.scales), len(values[0])))
        for axis, scale, numbers in zip(points, self.scales, values, strict=True):
            scale.place(numbers, out=axis)
        return points.T

    def decode(self, centers: np.ndarray) -> np.ndarray:
        axes = zip(self.scales, centers.T, strict=True)
        return np.stack([scale.read(axis) for scale, axis in axes], axis=1)


def normalized_scales(
    ranges: Sequence[tuple[float, float]], normalize: str | None
) -> tuple[Scale, ...]:
    """The linear scales that an estimator's ``normalize`` option asks for."""
    scales = [Scale(low, high) for low, high in ranges]
    if normalize == "minmax":
        return tuple(scales)
    widest = 1.0 if normalize is None else max(scale.span for scale in scales) or 1.0
    return tuple(replace(scale, length=scale.line[1] / widest) for scale in scales)


def value_range(values: np.ndarray, weights: np.ndarray | None) -> tuple[float, float]:
    """The least and greatest value. A row of weight zero counts as absent."""
    if weights is not None and not weights.all():
        values = values[weights > 0]
    return float(values.min()), float(values.max())
