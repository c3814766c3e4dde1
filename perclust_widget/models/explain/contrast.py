"""A selection and the rows that it is compared with, each as a weight for every row."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any, Self

import numpy as np

from ...data.alignment import require_aligned
from ...data.series import from_array
from ...data.table import Table

#: Sums of probabilities may overshoot 0 and 1 by this much.
_ROUNDING = 1e-6


def check_weights(name: str, values: Any, table: Table) -> np.ndarray:
    """A mask, or a number from 0 to 1 for each row."""
    expected = f"{name} must be a mask, or a number from 0 to 1, for each of {table.n_rows:,} rows"
    is_list = hasattr(values, "__len__") and not isinstance(values, str | dict | set)
    if not is_list or hasattr(values, "columns") or getattr(values, "ndim", 1) != 1:
        shape = getattr(values, "shape", None)
        found = f"shape {shape}" if shape else f"a {type(values).__name__}"
        raise ValueError(f"{expected}; found {found}.")
    if len(values) != table.n_rows:
        raise ValueError(f"{expected}; found {len(values):,} values.")
    require_aligned(name, values, table.index, "the table")
    column = from_array(name, values)
    if column.kind != "number" and column.categories != (False, True):
        raise ValueError(f"{expected}; found values of the kind {column.kind!r}.")
    is_bad = ~(np.abs(column.values - 0.5) <= 0.5 + _ROUNDING)
    if is_bad.any():
        row = int(is_bad.argmax())
        found = "NaN" if np.isnan(column.values[row]) else f"{column.values[row]:g}"
        raise ValueError(f"{expected}; found {found} at position {row:,}.")
    return np.clip(column.values, 0, 1)


@dataclass(frozen=True, eq=False)
class Contrast:
    """``inside`` and ``outside`` count in rows, so that tests of chance can use them."""

    inside: np.ndarray
    outside: np.ndarray
    #: Whether the two add up to 1 in every row. Then counts of one give those of the other.
    is_partition: bool = False

    @classmethod
    def of(
        cls, weights: np.ndarray, against: np.ndarray | None, row_weights: np.ndarray | None
    ) -> Self:
        outside = 1 - weights if against is None else against
        if row_weights is None:
            return cls(weights, outside, is_partition=against is None)
        # Unequal weights are worth fewer rows: Kish's effective size.
        worth = row_weights * (row_weights.sum() / np.square(row_weights).sum())
        return cls(weights * worth, outside * worth)

    @cached_property
    def n_inside(self) -> float:
        return float(self.inside.sum())

    @cached_property
    def n_outside(self) -> float:
        return float(self.outside.sum())

    @cached_property
    def selected(self) -> np.ndarray:
        """The rows that are inside at all."""
        return np.flatnonzero(self.inside)

    def counts(self, codes: np.ndarray, totals: np.ndarray) -> np.ndarray:
        """The weight inside and outside for each code. ``totals`` counts all rows by code."""
        rows = self.selected
        inside = np.bincount(codes[rows], self._selected_weights, len(totals))
        if self.is_partition:
            return np.array([inside, np.maximum(totals - inside, 0)])
        return np.array([inside, np.bincount(codes, self.outside, len(totals))])

    @cached_property
    def _selected_weights(self) -> np.ndarray:
        return self.inside[self.selected]

    def at(self, rows: np.ndarray) -> "Contrast":
        return Contrast(self.inside[rows], self.outside[rows], self.is_partition)

    def sample(self, size: int) -> tuple[np.ndarray, "Contrast"]:
        """About ``size`` rows, half from each side, with weights that keep the sums unbiased."""
        if len(self.inside) <= size:
            return np.arange(len(self.inside)), self
        tiny = np.finfo(float).tiny
        chances = self.inside * (size / 2 / max(self.n_inside, size * tiny))
        chances += self.outside * (size / 2 / max(self.n_outside, size * tiny))
        draws = np.random.default_rng(0).random(len(chances), np.float32)
        rows = np.flatnonzero(draws < chances)
        factors = 1 / np.minimum(chances[rows], 1)
        return rows, Contrast(self.inside[rows] * factors, self.outside[rows] * factors)
