"""A symmetric 2 × 2 tensor as an ellipse."""

from collections.abc import Hashable, Sequence
from dataclasses import replace

import numpy as np

from ...data.checks import suggests_keywords
from ...data.column import Column
from ...internal import internal
from ..encoding import ChannelValues, Encoding, Legend, bare
from .channel import Channel

# With these factors, Euclidean distance is the root mean square of |A·u − B·u| over unit vectors.
_FACTORS = np.sqrt([0.5, 1, 0.5])[:, None]


class Ellipse(Channel):
    """An ellipse whose axes are a tensor's eigenvectors, and whose radii are its eigenvalues.

    The distance is the root mean square gap between matching points of two outlines, over the
    longest radius in the table. The centre is the tensor that minimises it.

    Parameters
    ----------
    xx, xy, yy : column name
        The names of the columns that hold the tensor [[xx, xy], [xy, yy]].
    weight : float, default 1
        Its weight in a ``Distortion``.

    Examples
    --------
    >>> import perclust_widget as pc
    >>> circles = {"xx": [1, 4], "xy": [0, 0], "yy": [1, 4]}
    >>> seen = pc.Distortion([pc.channels.Ellipse("xx", "xy", "yy")])
    >>> seen.pairwise(circles)[0].round(6).tolist()
    [0.0, 0.75]
    """

    @suggests_keywords
    def __init__(self, xx: Hashable, xy: Hashable, yy: Hashable, *, weight: float = 1) -> None:
        self._show([xx, xy, yy], weight)

    @internal
    def find_flaws(self, columns: Sequence[Column]) -> list[tuple[str, Column, np.ndarray]]:
        flaws = super().find_flaws([column.require("Ellipse", "number") for column in columns])
        with np.errstate(invalid="ignore"):
            short, long = _radii(columns)
        return [
            *flaws,
            ("part of a tensor with a negative eigenvalue", columns[0], short >= -1e-9 * long),
        ]

    def _scaled(self, columns: Sequence[Column]) -> Encoding:
        return _Outlines(columns)


def _radii(columns: Sequence[Column]) -> tuple[np.ndarray, np.ndarray]:
    xx, xy, yy = (column.values for column in columns)
    middle, reach = (xx + yy) / 2, np.hypot((xx - yy) / 2, xy)
    return middle - reach, middle + reach


class _Outlines(Encoding):
    n_axes = 3

    def __init__(self, columns: Sequence[Column]) -> None:
        self._columns = [bare(column) for column in columns]
        self._longest = float(_radii(columns)[1].max()) or 1.0

    def place(self, columns: Sequence[Column]) -> np.ndarray:
        return np.array([column.values for column in columns]) / self._longest * _FACTORS

    def read(self, places: np.ndarray) -> list[Column]:
        tensors = places / _FACTORS * self._longest
        return [replace(c, values=v) for c, v in zip(self._columns, tensors, strict=True)]

    def channel_values(self, places: np.ndarray) -> ChannelValues:
        return ChannelValues(ellipse=np.ascontiguousarray((places / _FACTORS).T, dtype=np.float32))

    def legend(self) -> Legend:
        samples = np.array([[0.5, 0, 0.5], [1, 0, 0.5]], dtype=np.float32)
        half, whole = f"{self._longest / 2:.3g}", f"{self._longest:.3g}"
        return Legend(ChannelValues(ellipse=samples), (f"{half} × {half}", f"{whole} × {half}"))
