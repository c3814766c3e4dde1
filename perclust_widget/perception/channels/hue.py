"""A category as a colour."""

from collections.abc import Hashable, Sequence
from typing import Any

import numpy as np

from ...data.checks import suggests_keywords
from ...data.column import Column
from ...internal import internal
from ..color import is_hex, to_hex
from ..encoding import ChannelValues, Encoding
from ._kernel import check_kernel
from ._marked import Marked, check_marks
from .channel import Channel


class Hue(Channel):
    """One of ten colours a category. Hamming distance and the mode, or a kernel and its best.

    Parameters
    ----------
    column : column name
        The name of a column. A missing value is a category of its own.
    weight : float, default 1
        Its weight in a ``Distortion``.
    kernel : table, dict, path or square array, optional
        Perceived distances between the categories, or between their ``colors``: a data frame, a
        dict of dicts, a CSV file, or a square array in the categories' order.
    colors : list or dict, optional
        CSS colours, as a list in the categories' order or a dict by category.

    Examples
    --------
    >>> import perclust_widget as pc
    >>> pc.Distortion([pc.channels.Hue("k")]).pairwise({"k": ["a", "b", "a"]})[0].tolist()
    [0.0, 1.0, 0.0]
    """

    @suggests_keywords
    def __init__(
        self, column: Hashable, *, weight: float = 1, kernel: Any = None, colors: Any = None
    ) -> None:
        self._show([column], weight)
        self.kernel = check_kernel(kernel)
        self.colors = check_marks("colors", colors, to_hex)

    @internal
    def is_nominal(self, columns: Sequence[Column]) -> bool:
        return True

    def _scaled(self, columns: Sequence[Column]) -> Encoding:
        return _Hues(self._kind, columns[0], self.kernel, self.colors)


class _Hues(Marked):
    option, most = "colors", 10
    advice = ", give Hue more colors=[...], or use pc.channels.Color for a quantity"

    def channel_values(self, places: np.ndarray) -> ChannelValues:
        codes = np.rint(places[0]).astype(np.uint16)
        palette = self.marks or (self.names if all(map(is_hex, self.names)) else None)
        if palette is None:
            return ChannelValues(color=self._default_marks().astype(np.uint16)[codes])
        return ChannelValues(color=codes, palette=tuple(palette))
