"""Several quantities as the spokes of a star."""

from collections.abc import Hashable, Sequence

import numpy as np

from ...data.checks import suggests_keywords
from ...data.column import Column
from ..distances.straight import Straight
from ..encoding import ChannelValues, Encoding, Legend
from .glyph import Glyph, Polygons

#: In the legend, the spokes that a sample is not about have this length.
_SHORT_SPOKE = 0.25


class Star(Glyph):
    """A spoke for each column, clockwise from the top, with the tips joined.

    A spoke has no length at its column's least value, and length 1 at the greatest. The distance
    is the root mean square difference of the spokes, and the centre is their geometric median.

    Parameters
    ----------
    *columns : column name
        From 3 to 32 columns of numbers, dates or ordered categories.
    weight : float, default 1
        Its weight in a ``Distortion``.

    Examples
    --------
    >>> import perclust_widget as pc
    >>> table = {"a": [0, 1, 1], "b": [0, 0, 1], "c": [0, 0, 1], "d": [0, 0, 1]}
    >>> pc.Distortion([pc.channels.Star(*table)]).pairwise(table)[0].tolist()
    [0.0, 0.5, 1.0]
    """

    @suggests_keywords
    def __init__(self, *columns: Hashable, weight: float = 1) -> None:
        super().__init__(columns, star_outline, weight=weight)
        if len(columns) < 3:
            raise ValueError(
                f"Star needs at least 3 columns; found {len(columns)}. "
                "For one column, use pc.channels.Length."
            )

    def _scaled(self, columns: Sequence[Column]) -> Encoding:
        return _Spokes(self._name, columns)


def star_outline(values: np.ndarray) -> np.ndarray:
    angles = 2 * np.pi * np.arange(values.shape[1]) / values.shape[1]
    return values[:, :, None] * np.column_stack([np.sin(angles), np.cos(angles)])


class _Spokes(Polygons):
    """Each tip moves along a line of its own. So on shrunken axes, the gap is a straight line."""

    def __init__(self, name: str, columns: Sequence[Column]) -> None:
        super().__init__(name, star_outline, columns)
        self.distance = Straight()

    def place(self, columns: Sequence[Column]) -> np.ndarray:
        return super().place(columns) / np.sqrt(self.n_axes)

    def read(self, places: np.ndarray) -> list[Column]:
        return super().read(places * np.sqrt(self.n_axes))

    def channel_values(self, places: np.ndarray) -> ChannelValues:
        return super().channel_values(places * np.sqrt(self.n_axes))

    def legend(self) -> Legend:
        """Each spoke at its full length, with its column's range."""
        labels = (f"{c.title} ({' to '.join(self.ends(i)[1])})" for i, c in enumerate(self.columns))
        samples = np.maximum(np.eye(self.n_axes), _SHORT_SPOKE)
        return Legend(self.drawing.channel_values(samples), tuple(labels))
