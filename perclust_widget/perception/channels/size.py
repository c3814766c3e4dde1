"""A quantity as a mark's area."""

from collections.abc import Hashable, Sequence
from typing import Any

import numpy as np

from ...data.checks import check_number, suggests_keywords
from ...data.column import Column
from ..encoding import ChannelValues, Encoding
from ..scales import Scale, ScaleKind
from ._magnitude import Amounts, Magnitude


class Size(Magnitude):
    """Area in proportion to the value, seen as area ** exponent (Stevens' law). Median centre.

    Parameters
    ----------
    column : column name
        The name of a column of numbers, dates or ordered categories.
    weight : float, default 1
        Its weight in a ``Distortion``.
    exponent : float, default 0.7
        Stevens' exponent, from 0.05 to 5; 1 compares the values themselves.
    scale : {"linear", "log", "symlog"}, default "linear"
        How values are spaced. Distances are measured after the scale.
    domain : pair of values, optional
        The values of no area and of the largest; by default, 0 and the greatest. Dates, and numbers
        on a log scale, begin at their least.

    Examples
    --------
    >>> import perclust_widget as pc
    >>> size = pc.channels.Size("v", exponent=0.5)
    >>> pc.Distortion([size]).pairwise({"v": [1, 4, 16]})[0].tolist()
    [0.0, 0.25, 0.75]
    """

    @suggests_keywords
    def __init__(
        self,
        column: Hashable,
        *,
        weight: float = 1,
        exponent: float = 0.7,
        scale: ScaleKind = "linear",
        domain: Sequence[Any] | None = None,
    ) -> None:
        super().__init__(column, weight=weight, scale=scale, domain=domain)
        self.exponent = check_number("exponent", exponent, 0.05, 5)

    def _scaled(self, columns: Sequence[Column]) -> Encoding:
        column = columns[0]
        scale = self._scale(column)
        if self.domain is None and column.kind == "number" and self.scale != "log":
            if scale.low < 0:
                raise ValueError(
                    f"Size: column {column.name!r} holds {scale.low:g}, and an area cannot be "
                    f"negative. pc.channels.Size({column.name!r}, domain=({scale.low:g}, "
                    f"{scale.high:g})) measures from the least value."
                )
            scale = Scale(0, scale.high or 1, scale.kind)
        return _Areas(column, scale, self.exponent)


class _Areas(Amounts):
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

    def channel_values(self, places: np.ndarray) -> ChannelValues:
        return ChannelValues(size=self._shares(places)[0].astype(np.float32))

    def _shares(self, places: np.ndarray) -> np.ndarray:
        return places.clip(0, 1) ** (1 / self._exponent)


def _round_values(least: float, most: float) -> np.ndarray:
    """Up to four evenly spaced round numbers within a range."""
    unit = 10 ** np.floor(np.log10((most - least) / 4))
    step = next(unit * m for m in (1, 2, 5, 10, 20) if (most - least) / (unit * m) < 4)
    return np.arange(np.ceil(least / step), np.floor(most / step) + 1) * step
