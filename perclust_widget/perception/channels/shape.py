"""A category as a mark's outline."""

from collections.abc import Hashable, Sequence
from typing import Any

import numpy as np

from ...data.checks import check_choice, suggests_keywords
from ...data.column import Column
from ...internal import internal
from ..encoding import ChannelValues, Encoding
from ._kernel import check_kernel
from ._marked import Marked, check_marks
from .channel import Channel

#: In the order that categories take them, the least alike first.
SHAPES = (
    "circle",
    "triangle-up",
    "plus",
    "square",
    "triangle-down",
    "diamond",
    "cross",
    "triangle-left",
    "triangle-right",
    "asterisk",
)


class Shape(Channel):
    """A shape for each category, for up to ten categories.

    Two different categories are 1 apart, and a cluster's centre is its commonest category. With a
    kernel, the centre is the category with the least total distance.

    Parameters
    ----------
    column : column name
        The name of a column. A missing value is a category of its own.
    weight : float, default 1
        Its weight in a ``Distortion``.
    kernel : table, dict, path or square array, optional
        Perceived distances between the categories, or between their ``shapes``: a data frame, a
        dict of dicts, a CSV file, or a square array in the categories' order.
    shapes : list or dict, optional
        A list in the categories' order, or a dict by category, of "circle", "square", "diamond",
        "plus", "cross", "asterisk", and "triangle-up", "-down", "-left" or "-right".

    Examples
    --------
    >>> import perclust_widget as pc
    >>> shape = pc.channels.Shape("k", kernel=[[0, 0.4], [0.4, 0]])
    >>> pc.Distortion([shape]).pairwise({"k": ["a", "b", "a"]})[0].tolist()
    [0.0, 0.4, 0.0]
    """

    @suggests_keywords
    def __init__(
        self, column: Hashable, *, weight: float = 1, kernel: Any = None, shapes: Any = None
    ) -> None:
        self._show([column], weight)
        self.kernel = check_kernel(kernel)
        self.shapes = check_marks("shapes", shapes, lambda n, v: str(check_choice(n, v, SHAPES)))

    @internal
    def is_nominal(self, columns: Sequence[Column]) -> bool:
        return True

    def _scaled(self, columns: Sequence[Column]) -> Encoding:
        return _Shapes(self._kind, columns[0], self.kernel, self.shapes)


class _Shapes(Marked):
    option, most, advice = "shapes", len(SHAPES), ""

    def channel_values(self, places: np.ndarray) -> ChannelValues:
        names = self.marks or (self.names if set(self.names) <= set(SHAPES) else None)
        shapes = self._default_marks() if names is None else [SHAPES.index(n) for n in names]
        return ChannelValues(shape=np.array(shapes, np.uint8)[np.rint(places[0]).astype(np.intp)])
