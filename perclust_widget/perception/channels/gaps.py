"""A colour whose quantity is missing in some rows. Their other channels place those rows."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ...data.column import Column
from ..color import rgb_of
from ..distances.base import ChannelDistance
from ..distances.members import Members
from ..encoding import ChannelValues, Encoding, Legend
from ..scales import Scale

#: A missing value is grey, unless some value is; then it is ochre.
_GRAY = "#9aa3ad"
_OCHRE = "#d9a441"
#: A colour whose bands differ by less than this passes for grey.
_LEAST_CHROMA = 0.12
#: Where a missing value lies on the inner axes. No distance reads it.
_FILLER = 0.5
#: Its weight in a centre: no say, yet a cluster of nothing else still has a centre.
_NO_SAY = 1e-12


class _Partial(ChannelDistance):
    """The first axis is 1 for a gap. A row with a gap is as near to every centre as can be."""

    is_metric = False
    discrete = True

    def __init__(self, inner: ChannelDistance) -> None:
        self._inner = inner
        self.single_precision = inner.single_precision

    def between(self, a: np.ndarray, b: np.ndarray) -> np.ndarray:
        return _with_gaps(self._inner.between(a[1:], b[1:]), a[0], b[0])

    def matrix(self, points: np.ndarray, centers: np.ndarray) -> np.ndarray:
        distances = self._inner.matrix(points[1:], centers[1:])
        return _with_gaps(distances, points[0], centers[0][:, None])

    def centers(self, members: Members, previous: np.ndarray, power: float) -> np.ndarray:
        found = self._inner.centers(_known(members), previous[1:], power)
        return np.vstack([members.bounds()[0][0], found])

    def means(self, members: Members, previous: np.ndarray) -> np.ndarray:
        found = self._inner.means(_known(members), previous[1:])
        return np.vstack([members.bounds()[0][0], found])


def _with_gaps(distances: np.ndarray, in_rows: np.ndarray, in_centers: np.ndarray) -> np.ndarray:
    """A centre without a value stands badly for every row that has one."""
    return np.where(in_centers > 0, 1, distances) * (in_rows == 0)


def _known(members: Members) -> Members:
    say = np.where(members.values[0] > 0, _NO_SAY, 1)
    return Members(members.values[1:], members.weights * say, members.counts)


class Gapped(Encoding):
    """An encoding of one column, after an axis that is 1 where the value is missing."""

    takes_gaps = True

    def __init__(self, inner: Encoding) -> None:
        self._inner = inner
        self.n_axes = inner.n_axes + 1
        self.distance = _Partial(inner.distance)

    def place(self, columns: Sequence[Column]) -> np.ndarray:
        (column,) = columns
        known = ~np.isnan(column.values)
        places = np.full((self.n_axes, len(known)), _FILLER)
        places[0] = ~known
        if known.any():
            places[1:, known] = self._inner.place([replace(column, values=column.values[known])])
        return places

    def read(self, places: np.ndarray) -> list[Column]:
        (column,) = self._inner.read(places[1:])
        return [replace(column, values=np.where(places[0] > 0, np.nan, column.values))]

    def channel_values(self, places: np.ndarray) -> ChannelValues:
        """The last colour of the palette is that of a gap."""
        values = self._inner.channel_values(places[1:])
        assert values.color is not None and values.palette is not None
        color = np.where(places[0] > 0, len(values.palette), values.color).astype(np.uint16)
        return ChannelValues(color=color, palette=(*values.palette, self._gap_color()))

    def quantity(self) -> tuple[Column, Scale] | None:
        return self._inner.quantity()

    def legend(self) -> Legend:
        return replace(self._inner.legend(), missing=self._gap_color())

    def _gap_color(self) -> str:
        palette = self._inner.legend().samples.palette
        has_gray = palette is not None and np.ptp(rgb_of(palette), axis=0).min() < _LEAST_CHROMA
        return _OCHRE if has_gray else _GRAY
