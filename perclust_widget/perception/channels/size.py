"""A quantity as a mark's area."""

from collections.abc import Hashable, Sequence
from typing import Any

import numpy as np

from ...data.checks import suggests_keywords
from ...data.column import Column
from ..encoding import ChannelValues, Encoding
from ..scales import ScaleKind
from ._extent import Extents, check_exponent, from_zero
from ._magnitude import Magnitude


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
        The values drawn with no area and with the largest area; by default, 0 and the greatest.
        Dates, and numbers on a log scale, begin at their least.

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
        self.exponent = check_exponent(exponent)

    def _scaled(self, columns: Sequence[Column]) -> Encoding:
        [column] = columns
        scale = from_zero("Size", "an area", column, self._scale(column), self.domain is not None)
        return _Areas(column, scale, self.exponent)


class _Areas(Extents):
    def channel_values(self, places: np.ndarray) -> ChannelValues:
        return ChannelValues(size=self._shares(places)[0].astype(np.float32))
