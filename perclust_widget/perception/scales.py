"""Scales place a column's values along an axis."""

import math
from dataclasses import dataclass, field
from typing import Literal, get_args

import numpy as np

ScaleKind = Literal["linear", "log", "symlog"]
SCALE_KINDS = get_args(ScaleKind)

#: A symlog scale is nearly linear below 1, so a range that ends below this needs a lower bend.
_SMALL_RANGE = 10
#: The bend then lies this many powers of ten below the range's end, rounded up.
_DECADES = 3
_LEAST_POWER = -300


def _symlog_constant(largest: float) -> float:
    if not 0 < largest < _SMALL_RANGE:
        return 1.0
    return float(f"1e{max(math.ceil(math.log10(largest)) - _DECADES, _LEAST_POWER)}")


@dataclass(frozen=True)
class Scale:
    """Maps ``low``..``high`` onto 0..``length``. If they are equal, that value is the middle.

    A symlog scale is sign(v)·log(1 + |v| / ``constant``).
    """

    low: float
    high: float
    kind: ScaleKind = "linear"
    length: float = 1.0
    constant: float = field(default=1.0, init=False, repr=False)

    def __post_init__(self) -> None:
        if self.kind == "symlog":
            largest = max(abs(self.low), abs(self.high))
            object.__setattr__(self, "constant", _symlog_constant(largest))

    @property
    def span(self) -> float:
        """The distance from ``low`` to ``high``, after the logarithm if there is one."""
        low, high = self._warp(np.array([self.low, self.high])).tolist()
        if not np.isfinite(high - low):
            raise ValueError(
                f"The range {self.low:g} to {self.high:g} is too wide to compute with; "
                "divide the column by a constant."
            )
        return high - low

    @property
    def line(self) -> tuple[float, float]:
        """The warped value at position 0, and the warped distance that ``length`` covers."""
        origin, span = float(self._warp(np.array(self.low))), self.span
        if span == 0:
            span = max(abs(origin), 1.0) if self.kind == "linear" else 1.0
            origin -= span / 2
        return origin, span

    def place(self, values: np.ndarray, out: np.ndarray | None = None) -> np.ndarray:
        """Positions of values; NaN for those that a log scale cannot show."""
        origin, span = self.line
        positions = np.subtract(self._warp(values), origin, out=out)
        positions /= span
        if self.length != 1:
            positions *= self.length
        return positions

    def read(self, positions: np.ndarray) -> np.ndarray:
        """The values at positions."""
        origin, span = self.line
        values = self._unwarp(origin + positions / self.length * span)
        if self.low == self.high:  # give a constant back exactly
            return np.where(np.isclose(positions, self.length / 2), self.low, values)
        return values

    def _warp(self, values: np.ndarray) -> np.ndarray:
        if self.kind == "log":
            return np.log(np.where(values > 0, values, np.nan))
        if self.kind == "symlog":
            return np.sign(values) * np.log1p(np.abs(values) / self.constant)
        return values

    def _unwarp(self, values: np.ndarray) -> np.ndarray:
        if self.kind == "log":
            return np.exp(values)
        if self.kind == "symlog":
            return np.sign(values) * np.expm1(np.abs(values)) * self.constant
        return values
