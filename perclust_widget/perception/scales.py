"""Scales place a column's values along an axis."""

from dataclasses import dataclass
from typing import Literal, get_args

import numpy as np

ScaleKind = Literal["linear", "log", "symlog"]
SCALE_KINDS = get_args(ScaleKind)


def _warp(kind: ScaleKind, values: np.ndarray) -> np.ndarray:
    if kind == "log":
        return np.log(np.where(values > 0, values, np.nan))
    if kind == "symlog":
        return np.sign(values) * np.log1p(np.abs(values))
    return values


def _unwarp(kind: ScaleKind, values: np.ndarray) -> np.ndarray:
    if kind == "log":
        return np.exp(values)
    if kind == "symlog":
        return np.sign(values) * np.expm1(np.abs(values))
    return values


@dataclass(frozen=True)
class Scale:
    """Maps ``low``..``high`` onto 0..``length``. If they are equal, that value is the middle."""

    low: float
    high: float
    kind: ScaleKind = "linear"
    length: float = 1.0

    @property
    def span(self) -> float:
        """The distance from ``low`` to ``high``, after the logarithm if there is one."""
        low, high = _warp(self.kind, np.array([self.low, self.high])).tolist()
        if not np.isfinite(high - low):
            raise ValueError(
                f"The range {self.low:g} to {self.high:g} is too wide to compute with; "
                "divide the column by a constant."
            )
        return high - low

    @property
    def line(self) -> tuple[float, float]:
        """The warped value at position 0, and the warped distance that ``length`` covers."""
        origin, span = float(_warp(self.kind, np.array(self.low))), self.span
        if span == 0:
            span = max(abs(origin), 1.0) if self.kind == "linear" else 1.0
            origin -= span / 2
        return origin, span

    def place(self, values: np.ndarray, out: np.ndarray | None = None) -> np.ndarray:
        """Positions of values; NaN for those that a log scale cannot show."""
        origin, span = self.line
        positions = np.subtract(_warp(self.kind, values), origin, out=out)
        positions /= span
        if self.length != 1:
            positions *= self.length
        return positions

    def read(self, positions: np.ndarray) -> np.ndarray:
        """The values at positions."""
        origin, span = self.line
        values = _unwarp(self.kind, origin + positions / self.length * span)
        if self.low == self.high:  # give a constant back exactly
            return np.where(np.isclose(positions, self.length / 2), self.low, values)
        return values
