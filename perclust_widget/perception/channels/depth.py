"""A third axis, towards the eye."""

from collections.abc import Hashable, Sequence
from typing import Any

import numpy as np

from ...data.checks import suggests_keywords
from ...data.column import Column
from ..encoding import ChannelValues, Encoding
from ..scales import ScaleKind
from ._magnitude import Amounts, Magnitude


class Depth(Magnitude):
    """Height above the page, drawn as a cast shadow. Absolute distance; median centre.

    The eye judges depth poorly, so its weight is low by default.

    Parameters
    ----------
    column : column name
        The name of a column of numbers, dates or ordered categories.
    weight : float, default 0.25
        Its weight in a ``Distortion``.
    scale : {"linear", "log", "symlog"}, default "linear"
        How values are spaced. Distances are measured after the scale.
    domain : pair of values, optional
        The values at the two ends; by default, the least and the greatest.

    Examples
    --------
    >>> import perclust_widget as pc
    >>> pc.Distortion([pc.channels.Depth("z")]).pairwise({"z": [0, 2, 4]})[0].tolist()
    [0.0, 0.125, 0.25]
    """

    @suggests_keywords
    def __init__(
        self,
        column: Hashable,
        *,
        weight: float = 0.25,
        scale: ScaleKind = "linear",
        domain: Sequence[Any] | None = None,
    ) -> None:
        super().__init__(column, weight=weight, scale=scale, domain=domain)

    def _scaled(self, columns: Sequence[Column]) -> Encoding:
        return _Heights(columns[0], self._scale(columns[0]))


class _Heights(Amounts):
    def channel_values(self, places: np.ndarray) -> ChannelValues:
        return ChannelValues(depth=places[0].astype(np.float32))
