"""A quantity as how far a mark extends: its length, its area or its volume (Stevens' law)."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from ...data.checks import check_number
from ...data.column import Column
from ..encoding import ChannelValues
from ..scales import Scale
from ._drawing import Drawing, Outline
from ._magnitude import Amounts


def check_exponent(exponent: Any) -> float:
    return check_number("exponent", exponent, 0.05, 5)


def from_zero(kind: str, noun: str, column: Column, scale: Scale, has_domain: bool) -> Scale:
    """Numbers are measured from 0, unless the scale is logarithmic or has a domain."""
    if has_domain or column.kind != "number" or scale.kind == "log":
        return scale
    if scale.low < 0:
        raise ValueError(
            f"{kind}: column {column.name!r} holds {scale.low:g}, and {noun} cannot be "
            f"negative. pc.channels.{kind}({column.name!r}, domain=({scale.low:g}, "
            f"{scale.high:g})) measures from the least value."
        )
    return Scale(0, scale.high or 1, scale.kind)


class Extents(Amounts):
    """Places are shares of the greatest extent, to the power of the exponent."""

    samples: tuple[float, ...] = (0.1, 0.4, 1)

    def __init__(self, column: Column, scale: Scale, exponent: float) -> None:
        super().__init__(column, scale)
        self._exponent = exponent
        least, most = column.values.min(), column.values.max()
        if column.kind == "number" and scale.kind == "linear" and scale.low == 0 and least < most:
            shares = scale.place(_round_values(least, most))
            self.samples = tuple(shares[(shares > 0) & (shares <= 1)].tolist()) or self.samples

    def place(self, columns: Sequence[Column]) -> np.ndarray:
        return super().place(columns) ** self._exponent

    def read(self, places: np.ndarray) -> list[Column]:
        return super().read(self._shares(places))

    def _shares(self, places: np.ndarray) -> np.ndarray:
        return places.clip(0, 1) ** (1 / self._exponent)


class DrawnExtents(Extents):
    """``outline`` draws a share of the greatest extent."""

    def __init__(self, column: Column, scale: Scale, exponent: float, outline: Outline) -> None:
        super().__init__(column, scale, exponent)
        self._drawing = Drawing(column.title, outline, np.ones((1, 1)))

    def channel_values(self, places: np.ndarray) -> ChannelValues:
        return self._drawing.channel_values(self._shares(places).T)


def _round_values(least: float, most: float) -> np.ndarray:
    """Up to four evenly spaced round numbers within a range."""
    unit = 10 ** np.floor(np.log10((most - least) / 4))
    step = next(unit * m for m in (1, 2, 5, 10, 20) if (most - least) / (unit * m) < 4)
    return np.arange(np.ceil(least / step), np.floor(most / step) + 1) * step
