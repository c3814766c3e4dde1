"""What the channels that show a quantity share."""

from collections.abc import Hashable, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from ...data.column import Column
from ..encoding import Encoding, bare
from ..scales import Scale


def check_domain(name: str, value: Any) -> tuple[Any, Any] | None:
    """Two ends, in a form whose repr evaluates: dates become text."""
    if value is None:
        return None
    if isinstance(value, str) or not isinstance(value, Sequence | np.ndarray) or len(value) != 2:
        raise ValueError(f"{name} must be two values, (low, high); found {value!r}.")
    low, high = (_plain(end) for end in value)
    return low, high


def _plain(value: Hashable) -> Any:
    if isinstance(value, np.datetime64) or hasattr(value, "isoformat"):
        return str(value)
    return value.item() if isinstance(value, np.generic) else value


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


def numbers_like(found: Column, fitted: Column) -> np.ndarray:
    """A column's values, with any categories numbered as they were when the scale was fixed."""
    if not found.categories or found.categories == fitted.categories:
        return found.values
    used, places = np.unique(found.values.astype(int), return_inverse=True)
    return np.array([fitted.to_number("X", found.categories[code]) for code in used])[places]


class Numbers(Encoding):
    """One axis a column, each along its scale."""

    def __init__(self, columns: Sequence[Column], scales: Sequence[Scale]) -> None:
        self.columns = [bare(column) for column in columns]
        self.scales = tuple(scales)
        self.n_axes = len(columns)

    def place(self, columns: Sequence[Column]) -> np.ndarray:
        axes = zip(self.scales, columns, self.columns, strict=True)
        return np.array([scale.place(numbers_like(*pair)) for scale, *pair in axes])

    def read(self, places: np.ndarray) -> list[Column]:
        axes = zip(self.scales, self.columns, places, strict=True)
        return [replace(column, values=scale.read(axis)) for scale, column, axis in axes]
