"""What the channels that show a quantity share."""

import datetime as dt
from collections.abc import Hashable, Sequence
from dataclasses import replace
from decimal import Decimal
from fractions import Fraction
from typing import Any

import numpy as np

from ...data.column import Column
from ...data.scalars import as_seconds, check_pair
from ..encoding import Encoding, bare
from ..scales import Scale


def check_domain(name: str, value: Any) -> tuple[Any, Any] | None:
    """Two ends, in a form whose repr evaluates: dates become text."""
    if value is None:
        return None
    low, high = map(_literal, check_pair(name, value))
    return low, high


def _literal(value: Hashable) -> Any:
    if isinstance(value, dt.timedelta | np.timedelta64):
        return as_seconds(value)
    if isinstance(value, Decimal | Fraction):
        return float(value)
    if hasattr(value, "start_time"):  # a period
        value = value.start_time
    return str(value) if isinstance(value, np.datetime64) or hasattr(value, "isoformat") else value


def scale_for(column: Column, kind: Any = "linear", domain: Sequence[Any] | None = None) -> Scale:
    """A scale over the domain, or over the column's own range."""
    if kind != "linear":
        column.require(f"scale={kind!r}", "number")
    if domain is None:
        return Scale(float(column.values.min()), float(column.values.max()), kind)
    low, high = (column.to_number("domain", end) for end in domain)
    if not np.isfinite([low, high]).all() or low == high:
        raise ValueError(f"domain must be two different finite values; found {domain!r}.")
    if kind == "log" and min(low, high) <= 0:
        raise ValueError(f"domain must be above 0 on a log scale; found {domain!r}.")
    return Scale(low, high, kind)


def log_flaws(kind: str, column: Column) -> list[tuple[str, Column, np.ndarray]]:
    return [("not positive on a log scale", column, column.values > 0)] if kind == "log" else []


class Numbers(Encoding):
    """One axis a column, each along its scale."""

    def __init__(self, columns: Sequence[Column], scales: Sequence[Scale]) -> None:
        self.columns = [bare(column) for column in columns]
        self.scales = tuple(scales)
        self.n_axes = len(columns)

    def place(self, columns: Sequence[Column]) -> np.ndarray:
        axes = zip(self.scales, columns, self.columns, strict=True)
        return np.array([scale.place(new.values_like(old)) for scale, new, old in axes])

    def read(self, places: np.ndarray) -> list[Column]:
        axes = zip(self.scales, self.columns, places, strict=True)
        return [replace(column, values=scale.read(axis)) for scale, column, axis in axes]
