"""A quantity as the length of a bar."""

from collections.abc import Hashable, Sequence
from typing import Any

import numpy as np

from ...data.checks import suggests_keywords
from ..scales import ScaleKind
from ._solid import Solid

#: The corners of the longest bar, which just fits the unit disc.
_BAR = np.array([[-0.2, -0.97], [-0.2, 0.97], [0.2, 0.97], [0.2, -0.97]])


class Length(Solid):
    """A bar as long as the value, seen as length ** exponent (Stevens' law). Median centre.

    Parameters
    ----------
    column : column name
        The name of a column of numbers, dates or ordered categories.
    weight : float, default 1
        Its weight in a ``Distortion``.
    exponent : float, default 1
        Stevens' exponent, from 0.05 to 5; 1 compares the values themselves.
    scale : {"linear", "log", "symlog"}, default "linear"
        How values are spaced. Distances are measured after the scale.
    domain : pair of values, optional
        The values drawn with no length and with full length; by default, 0 and the greatest value.

    Examples
    --------
    >>> import perclust_widget as pc
    >>> seen = pc.Distortion([pc.channels.Length("v")])
    >>> seen.pairwise({"v": [0, 1, 4]})[0].round(3).tolist()
    [0.0, 0.25, 1.0]
    """

    _noun = "a length"

    @suggests_keywords
    def __init__(
        self,
        column: Hashable,
        *,
        weight: float = 1,
        exponent: float = 1,
        scale: ScaleKind = "linear",
        domain: Sequence[Any] | None = None,
    ) -> None:
        super().__init__(column, bar_outline, weight, exponent, scale, domain)


def bar_outline(values: np.ndarray) -> np.ndarray:
    return _BAR * np.stack([np.ones_like(values), values], axis=-1)
