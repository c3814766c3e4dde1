"""A quantity as a shade of grey."""

from collections.abc import Sequence

import numpy as np

from ...data.column import Column
from ..color import hex_of, lab_to_rgb
from ..encoding import Encoding
from ._magnitude import STEPS, Magnitude, Shades

#: Both ends show on a white page and on a black one.
LIGHTNESS = (80, 26)


class Luminance(Magnitude):
    """Light grey to dark, in even steps of CIELab lightness. Absolute distance; median centre.

    Parameters
    ----------
    column : column name
        The name of a column of numbers, dates or ordered categories.
    weight : float, default 1
        Its weight in a ``Distortion``.
    scale : {"linear", "log", "symlog"}, default "linear"
        How values are spaced. Distances are measured after the scale.
    domain : pair of values, optional
        The values at the two ends; by default, the least and the greatest.

    Examples
    --------
    >>> import perclust_widget as pc
    >>> pc.Distortion([pc.channels.Luminance("v")]).pairwise({"v": [0, 1, 4]})[0].tolist()
    [0.0, 0.25, 1.0]
    """

    def _scaled(self, columns: Sequence[Column]) -> Encoding:
        grays = np.linspace((LIGHTNESS[0], 0, 0), (LIGHTNESS[1], 0, 0), STEPS).T
        return Shades(columns[0], self._scale(columns[0]), hex_of(lab_to_rgb(grays)))
