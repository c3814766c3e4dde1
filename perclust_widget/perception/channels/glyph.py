"""A mark that the designer draws, and whose distance follows from the drawing."""

from collections.abc import Hashable, Iterable, Sequence

import numpy as np

from ...data.checks import suggests_keywords
from ...data.column import Column
from ...internal import internal
from ..distances.outline import OutlineGap
from ..encoding import ChannelValues, Encoding, Legend
from ._drawing import Drawing, Outline
from ._magnitude import Amounts
from ._numbers import Numbers, scale_for
from .channel import Channel

MAX_COLUMNS = 32


class Glyph(Channel):
    """A polygon of your own for each row. You draw it, and the distortion follows.

    The distance between two rows is the root mean square gap between matching vertices. The centre
    is in the data's units, and is searched for.

    Parameters
    ----------
    columns : column name or list of them
        At most 32 columns of numbers, dates or ordered categories.
    outline : callable
        Takes an array of rows × columns, each column scaled onto 0..1. Returns an array of rows ×
        vertices × (x, y), inside the unit disc, with y up and from 3 to 64 vertices.
    weight : float, default 1
        Its weight in a ``Distortion``.

    Examples
    --------
    >>> import numpy as np
    >>> import perclust_widget as pc
    >>> def spike(values):
    ...     base = [[-0.2, 0], [0, 0], [0, 0], [0.2, 0]]
    ...     return values[:, :, None] * [[0, 0], [0, 1], [0, 1], [0, 0]] + base
    >>> seen = pc.Distortion([pc.channels.Glyph(["v"], spike)])
    >>> seen.pairwise({"v": [0, 5, 10]})[0].round(3).tolist()
    [0.0, 0.354, 0.707]
    """

    @suggests_keywords
    def __init__(
        self, columns: Hashable | Iterable[Hashable], outline: Outline, *, weight: float = 1
    ) -> None:
        is_several = isinstance(columns, Iterable) and not isinstance(columns, str)
        self._show(list(columns) if is_several else [columns], weight)  # type: ignore[arg-type]
        if len(self.columns) > MAX_COLUMNS:
            raise ValueError(
                f"{self._kind} shows at most {MAX_COLUMNS} columns; found {len(self.columns)}."
            )
        if not callable(outline):
            raise ValueError(
                "outline must be a function from rows × columns to rows × vertices × 2; "
                f"found a {type(outline).__name__}."
            )
        self.outline = outline

    @property
    @internal
    def holds_own_code(self) -> bool:
        return type(self) is Glyph or super().holds_own_code

    @internal
    def is_nominal(self, columns: Sequence[Column]) -> bool:
        return False

    def _scaled(self, columns: Sequence[Column]) -> Encoding:
        return Polygons(self._name, self.outline, columns)

    @property
    def _name(self) -> str:
        return f"{self._kind}({', '.join(map(repr, self.columns))})"

    def __repr__(self) -> str:
        if type(self) is not Glyph:
            return super().__repr__()
        outline = getattr(self.outline, "__name__", "outline")
        weight = "" if self.weight == 1 else f", weight={self.weight!r}"
        return f"pc.channels.Glyph({list(self.columns)!r}, {outline}{weight})"


class Polygons(Numbers):
    """One axis a column, from its least value to its greatest."""

    def __init__(self, name: str, outline: Outline, columns: Sequence[Column]) -> None:
        super().__init__(columns, [scale_for(column) for column in columns])
        self.drawing = Drawing(name, outline, self._shares(columns).T)
        self.distance = OutlineGap(self.drawing)

    def place(self, columns: Sequence[Column]) -> np.ndarray:
        return self._shares(columns)

    def channel_values(self, places: np.ndarray) -> ChannelValues:
        return self.drawing.channel_values(places.T)

    def legend(self) -> Legend:
        """Each column at its two ends, with the others in the middle."""
        if self.n_axes == 1:
            shares, labels = Amounts(self.columns[0], self.scales[0]).keyed()
            return Legend(self.drawing.channel_values(shares.T), labels)
        samples = []
        texts = []
        for axis, column in enumerate(self.columns):
            [shares], labels = self.ends(axis)
            for share, label in zip(shares, labels, strict=True):
                samples.append(np.where(np.arange(self.n_axes) == axis, share, 0.5))
                texts.append(f"{column.title} {label}")
        return Legend(self.drawing.channel_values(np.array(samples)), tuple(texts))

    def ends(self, axis: int) -> tuple[np.ndarray, tuple[str, ...]]:
        amounts = Amounts(self.columns[axis], self.scales[axis])
        amounts.samples = (0, 1)
        return amounts.keyed()

    def _shares(self, columns: Sequence[Column]) -> np.ndarray:
        """A new value beyond an end looks like that end, so it lies there."""
        return super().place(columns).clip(0, 1)
