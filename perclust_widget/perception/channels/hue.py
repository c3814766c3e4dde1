"""A category as a colour."""

from collections.abc import Hashable, Sequence
from typing import Any

import numpy as np

from ...data.checks import counted, suggests_keywords
from ...data.column import Column
from ...internal import internal
from ..color import is_hex, to_hex
from ..encoding import ChannelValues, Encoding, Legend
from ._kernel import KernelTable, check_kernel
from ._marked import MarkChoice, Marked, check_marks
from .channel import Channel

#: The theme has this many colours for categories. The grey among them is kept for what has no name.
_N_COLORS = 40
_GRAY = 9


class Hue(Channel):
    """A colour for each category.

    Two different categories are 1 apart, and a cluster's centre is its commonest category. With a
    kernel, the centre is the category with the least total distance.

    Parameters
    ----------
    column : column name
        The name of a column. A missing value is a category of its own. Beyond 40 categories,
        the rarest share one grey.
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
    option = "colors"
    most = None
    advice = ", or use pc.channels.Color for a quantity"
    missing_mark = "#6b7785"
    #: The categories that have a colour of their own, where not all can.
    _commonest: np.ndarray | None = None

    def __init__(
        self, owner: str, column: Column, kernel: KernelTable | None, chosen: MarkChoice
    ) -> None:
        super().__init__(owner, column, kernel, chosen)
        if len(self.names) > _N_COLORS and self._palette() is None:
            counts = np.unique(column.values[~np.isnan(column.values)], return_counts=True)[1]
            self._commonest = np.sort(np.argsort(-counts, kind="stable")[: _N_COLORS - 1])

    def channel_values(self, places: np.ndarray) -> ChannelValues:
        codes = np.rint(places[0]).astype(np.intp)
        palette = self._palette()
        if palette is None:
            return ChannelValues(color=self._theme_colors()[codes])
        return ChannelValues(color=codes.astype(np.uint16), palette=palette)

    def legend(self) -> Legend:
        if self._commonest is None:
            return super().legend()
        colors = np.r_[self._theme_colors()[self._commonest], _GRAY].astype(np.uint16)
        others = counted(len(self.names) - len(self._commonest), "other")
        labels = (*(self.labels[code] for code in self._commonest), others)
        return Legend(ChannelValues(color=colors), labels)

    def _palette(self) -> tuple[str, ...] | None:
        """The user's colours: those chosen, or the categories themselves."""
        if self.marks:
            return tuple(self.marks)
        is_literal = len(self.names) <= np.iinfo(np.uint16).max and all(map(is_hex, self.names))
        return self.names if is_literal else None

    def _theme_colors(self) -> np.ndarray:
        """Each category's place among the theme's colours."""
        named = self._commonest
        if named is None:
            named = np.arange(len(self.column.categories))
        places = np.arange(len(named))
        if len(named) < len(self.names):
            places += places >= _GRAY
        colors = np.full(len(self.names), _GRAY, np.uint16)
        colors[named] = places
        return colors
