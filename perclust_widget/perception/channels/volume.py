"""A quantity as the volume of a cube."""

from collections.abc import Hashable, Sequence
from typing import Any

import numpy as np

from ...data.checks import suggests_keywords
from ..scales import ScaleKind
from ._solid import Solid

#: A cube seen along its diagonal is three rhombuses. Each is drawn from the middle and back, in
#: degrees clockwise from the top, and stops short of the next so that the edges show.
_FACE = np.array([0, -53, 0, 53])
_ANGLES = np.radians(np.concatenate([_FACE, _FACE + 120, _FACE + 240]))
_RADII = np.tile([0, 0.935, 1, 0.935], 3)
_CUBE = _RADII[:, None] * np.column_stack([np.sin(_ANGLES), np.cos(_ANGLES)])


class Volume(Solid):
    """A cube with the value as its volume, seen as volume ** exponent. Median centre.

    Parameters
    ----------
    column : column name
        The name of a column of numbers, dates or ordered categories.
    weight : float, default 1
        Its weight in a ``Distortion``.
    exponent : float, default 0.6
        Stevens' exponent, from 0.05 to 5; 1 compares the values themselves.
    scale : {"linear", "log", "symlog"}, default "linear"
        How values are spaced. Distances are measured after the scale.
    domain : pair of values, optional
        The values drawn with no volume and with the largest volume; by default, 0 and the greatest
        value.

    Examples
    --------
    >>> import perclust_widget as pc
    >>> seen = pc.Distortion([pc.channels.Volume("v")])
    >>> seen.pairwise({"v": [0, 1, 32]})[0].round(3).tolist()
    [0.0, 0.125, 1.0]
    """

    _noun = "a volume"

    @suggests_keywords
    def __init__(
        self,
        column: Hashable,
        *,
        weight: float = 1,
        exponent: float = 0.6,
        scale: ScaleKind = "linear",
        domain: Sequence[Any] | None = None,
    ) -> None:
        super().__init__(column, cube_outline, weight, exponent, scale, domain)


def cube_outline(values: np.ndarray) -> np.ndarray:
    return np.cbrt(values)[:, :, None] * _CUBE
