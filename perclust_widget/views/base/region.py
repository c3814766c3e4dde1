"""A region: polygons in the data's units, as an option and as a test of rows."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from typing import Any, TypeAlias

import numpy as np

from ...data.scalars import is_sequence, plain
from .selection import ColumnReader

MAX_CORNERS = 2_000
_LEAST_CORNERS = 3

#: A polygon, or a list of them.
RegionLike: TypeAlias = Sequence[Any] | np.ndarray | None
Polygon: TypeAlias = tuple[tuple[float, float], ...]


def check_region(name: str, value: Any) -> list[Any] | None:
    """A list of corners, or a list of such lists, as it was given; None if it is empty."""
    expected = f"{name} must be a polygon, [(x, y), …], or a list of polygons"
    if not is_sequence(value) or hasattr(value, "columns"):
        raise ValueError(f"{expected}; found {value!r}.")
    if not len(value):
        return None
    polygons = polygons_of(value)
    for polygon in polygons:
        if not is_sequence(polygon) or not all(is_sequence(c) and len(c) == 2 for c in polygon):
            raise ValueError(f"{expected}; found {polygon!r}.")
        if len(polygon) < _LEAST_CORNERS:
            raise ValueError(
                f"{name}: a polygon needs at least three points; found {len(polygon)}."
            )
    if (count := sum(map(len, polygons))) > MAX_CORNERS:
        raise ValueError(f"{name} may have at most {MAX_CORNERS:,} points; found {count:,}.")
    return shaped_like(value, [[(plain(x), plain(y)) for x, y in each] for each in polygons])


def polygons_of(region: Any) -> list[Any]:
    first = next(iter(region))
    is_several = is_sequence(first) and (not len(first) or is_sequence(next(iter(first))))
    return list(region) if is_several else [region]


def shaped_like(region: Any, polygons: list[list[Any]]) -> list[Any]:
    return polygons[0] if polygons_of(region)[0] is region else polygons


def finite(value: float) -> float:
    if not np.isfinite(value):
        raise ValueError(f"region: every point must be finite; found {value!r}.")
    return value


@dataclass(frozen=True)
class Region:
    """Rows inside any polygon, by the even–odd rule. Level and upright edges count as inside."""

    x: Hashable
    y: Hashable
    polygons: tuple[Polygon, ...]

    def holds(self, read: ColumnReader) -> Any:
        return self.contains(read(self.x)[0], read(self.y)[0])

    def contains(self, x: Any, y: Any) -> Any:
        """For arrays, or for an engine's expressions."""
        test = _among_arrays if isinstance(x, np.ndarray) else _as_expression
        return _paired([test(polygon, x, y) for polygon in self.polygons], lambda a, b: a | b)


def _edges(polygon: Polygon) -> list[Polygon]:
    """Each from its lower end."""
    pairs = zip(polygon, (*polygon[1:], polygon[0]), strict=True)
    return [tuple(sorted(pair, key=lambda corner: corner[1])) for pair in pairs]


def _crosses(edge: Polygon, x: Any, y: Any) -> Any:
    """Whether a ray to the right from each point crosses an edge that is not level."""
    (x0, y0), (x1, y1) = edge
    return (y >= y0) & (y < y1) & (x < (y - y0) * ((x1 - x0) / (y1 - y0)) + x0)


def _within_box(corners: Polygon, x: Any, y: Any) -> Any:
    xs, ys = zip(*corners, strict=True)
    return (x >= min(xs)) & (x <= max(xs)) & (y >= min(ys)) & (y <= max(ys))


def _is_straight(edge: Polygon) -> bool:
    return edge[0][0] == edge[1][0] or edge[0][1] == edge[1][1]


def _among_arrays(polygon: Polygon, x: np.ndarray, y: np.ndarray) -> np.ndarray:
    """With the rows sorted by y, an edge looks only at those beside it."""
    inside = np.zeros(len(x), bool)
    rows = np.flatnonzero(_within_box(polygon, x, y))
    rows = rows[np.argsort(y[rows])]
    xs, ys = x[rows], y[rows]
    is_odd, is_on = np.zeros((2, len(rows)), bool)
    for edge in _edges(polygon):
        beside = slice(ys.searchsorted(edge[0][1]), ys.searchsorted(edge[1][1], "right"))
        if edge[0][1] < edge[1][1]:
            is_odd[beside] ^= _crosses(edge, xs[beside], ys[beside])
        if _is_straight(edge):
            is_on[beside] |= _within_box(edge, xs[beside], ys[beside])
    inside[rows] = is_odd | is_on
    return inside


def _as_expression(polygon: Polygon, x: Any, y: Any) -> Any:
    edges = _edges(polygon)
    crossings = [_crosses(edge, x, y) for edge in edges if edge[0][1] < edge[1][1]]
    tests = [_paired(crossings, lambda a, b: a != b)] if crossings else []
    tests += [_within_box(edge, x, y) for edge in edges if _is_straight(edge)]
    return _within_box(polygon, x, y) & _paired(tests, lambda a, b: a | b)


def _paired(terms: list[Any], join: Any) -> Any:
    """Joined by halves, since engines limit how deep an expression may be."""
    half = len(terms) // 2
    return join(_paired(terms[:half], join), _paired(terms[half:], join)) if half else terms[0]
