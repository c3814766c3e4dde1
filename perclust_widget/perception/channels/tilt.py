"""A quantity as the angle of a needle."""

from collections.abc import Hashable, Sequence
from dataclasses import replace

import numpy as np

from ...data.checks import check_positive, suggests_keywords
from ...data.column import Column
from ...internal import internal
from ..distances.circular import Circular
from ..encoding import ChannelValues, Encoding
from ..scales import Scale
from ._magnitude import Amounts
from ._numbers import Numbers, scale_for
from .channel import Channel


class Tilt(Channel):
    """A needle that turns clockwise from upright. Its centre is the circular median.

    The distance is the angle the short way round, over half a turn.

    Parameters
    ----------
    column : column name
        The name of a column of numbers.
    weight : float, default 1
        Its weight in a ``Distortion``.
    period : float or None, default 360
        The value of one full turn, such as 24 for hours. None, for a quantity that is not cyclic,
        spreads its range over half a turn.

    Examples
    --------
    >>> import perclust_widget as pc
    >>> pc.Distortion([pc.channels.Tilt("a")]).pairwise({"a": [0, 315, 180]})[0].tolist()
    [0.0, 0.25, 1.0]
    """

    @suggests_keywords
    def __init__(self, column: Hashable, *, weight: float = 1, period: float | None = 360) -> None:
        self._show([column], weight)
        self.period = None if period is None else check_positive("period", period)

    @internal
    def is_nominal(self, columns: Sequence[Column]) -> bool:
        return False

    def _scaled(self, columns: Sequence[Column]) -> Encoding:
        if self.period is None:
            return _HalfTurn(columns[0], scale_for(columns[0]))
        column = columns[0].require(f"Tilt(period={self.period:g})", "number")
        return _Turns(column, Scale(0, self.period))


class _HalfTurn(Amounts):
    def channel_values(self, places: np.ndarray) -> ChannelValues:
        return ChannelValues(tilt=(places[0] / 2).astype(np.float32))


class _Turns(Amounts):
    samples = (0, 0.25, 0.5, 0.75)

    def __init__(self, column: Column, scale: Scale) -> None:
        super().__init__(column, scale)
        self.distance = Circular()

    def place(self, columns: Sequence[Column]) -> np.ndarray:
        within = replace(columns[0], values=columns[0].values % self.scales[0].high)
        return Numbers.place(self, [within]) % 1

    def channel_values(self, places: np.ndarray) -> ChannelValues:
        return ChannelValues(tilt=places[0].astype(np.float32))
