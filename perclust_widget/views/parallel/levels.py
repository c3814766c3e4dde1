"""Discrete axes. Each value is a block as high as its count, and its lines are spread over it."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ...data.column import HOURS, Column
from ..base.wire import Float64
from .rows import ParallelRows

#: Beyond this many categories a block would be less than a pixel, so they are evenly spaced.
_MAX_CATEGORIES = 200
#: Numbers are discrete if they have at most this many values, each in so many rows on average.
_MAX_NUMBERS = 12
_LEAST_REPEATS = 8
#: As shares of the axis: the room between two blocks, which holds a label, and all such room.
_PADDING = 0.035
_MAX_PADDING = 0.4
#: Most columns show that they are not discrete within this many rows.
_GLANCE = 500
#: Numbers of up to so many digits were probably typed, as a price is, and are shown in full.
_MAX_TYPED_DIGITS = 5
#: Other numbers get the fewest of these digits that tell the blocks apart.
_LABEL_DIGITS = range(2, 17)


@dataclass(frozen=True, eq=False)
class Levels:
    """The values that occur, as in ``Column.values``, with the heights of their blocks' ends."""

    values: Float64
    labels: list[str]
    counts: Float64
    low: Float64
    high: Float64


def find_levels(rows: ParallelRows) -> list[Levels | None]:
    """For each axis its blocks, or None if it is drawn to scale."""
    return [_levels(rows, axis) for axis in range(len(rows.columns))]


def level_codes(rows: ParallelRows, axis: int, levels: Levels, points: np.ndarray) -> np.ndarray:
    """The block of each point. A gap has the number after the last."""
    places = rows.scales[axis].place(levels.values)
    codes = np.searchsorted((places[1:] + places[:-1]) / 2, points[:, axis])
    return np.where(np.isnan(points[:, axis]), len(places), codes)


def spread_lines(
    rows: ParallelRows,
    levels: Sequence[Levels | None],
    key: np.ndarray | None = None,
    pinned: np.ndarray | None = None,
) -> np.ndarray:
    """The heights of the drawn lines. In a block they rise by ``key``, which is their colour.

    Lines that go on to the same blocks stay together, so that they read as one ribbon. A line for
    which ``pinned`` is not NaN runs at about that share of its block.
    """
    points = rows.drawn_points
    codes = {axis: level_codes(rows, axis, own, points) for axis, own in enumerate(levels) if own}
    heights = points.copy(order="F") if codes else points
    for axis, own in enumerate(levels):
        if own is None:
            continue
        beside = [codes[other] for other in (axis + 1, axis - 1) if other in codes]
        order = np.lexsort([_narrow(k) for k in (*beside, key, codes[axis]) if k is not None])
        sizes = np.bincount(codes[axis], minlength=len(own.values) + 1)
        order = order[: len(order) - sizes[-1]]
        block = codes[axis][order]
        rank = np.arange(len(order)) - (sizes.cumsum() - sizes)[block]
        share = (rank + 0.5) / sizes[block]
        if pinned is not None:
            order = order[
                np.lexsort([np.where(np.isnan(pinned[order]), share, pinned[order]), block])
            ]
        heights[order, axis] = own.low[block] + share * (own.high - own.low)[block]
    return heights


def _narrow(key: np.ndarray) -> np.ndarray:
    """Small whole numbers sort in one pass, if their type is small too."""
    return key.astype(np.min_scalar_type(key.max(initial=0))) if key.dtype.kind == "i" else key


def _levels(rows: ParallelRows, axis: int) -> Levels | None:
    column = rows.columns[axis]
    scale = rows.scales[axis]
    if column.kind == "date" or scale.kind != "linear" or scale.low == scale.high:
        return None
    most = _MAX_CATEGORIES
    if column.kind == "number":
        most = min(_MAX_NUMBERS, (rows.n_shown - rows.n_gaps[axis]) // _LEAST_REPEATS)
    present = column.values[np.isfinite(column.values)]
    if len(np.unique(present[:_GLANCE])) > most:
        return None
    values, counts = np.unique(present, return_counts=True)
    if len(values) <= most and len(rows.points) < rows.n_shown:
        values, counts = _counted_in_engine(rows, axis, most + 1)
    return _stacked(rows, axis, values, counts) if len(values) <= most else None


def _counted_in_engine(rows: ParallelRows, axis: int, most: int) -> tuple[np.ndarray, np.ndarray]:
    """Up to ``most`` values with their counts, also the rare ones that a sample lacks."""
    import narwhals.stable.v2 as nw

    from ...data.lazy import fetch

    assert rows.engine is not None
    values = rows.engine.frame.select(value=rows.engine.numbers[axis]).drop_nulls()
    found = fetch(values.group_by("value").agg(nw.len().alias("count")).head(most))
    order = np.argsort(found["value"])
    return found["value"][order], found["count"][order]


def _stacked(rows: ParallelRows, axis: int, values: np.ndarray, counts: np.ndarray) -> Levels:
    n_between = len(values) - 1
    padding = min(_PADDING, _MAX_PADDING / max(n_between, 1))
    sizes = counts / counts.sum() * (1 - padding * n_between)
    low = np.r_[0, (sizes + padding).cumsum()[:-1]]
    labels = _labels(rows.columns[axis], values)
    return Levels(values, labels, counts.astype(float), low, np.minimum(low + sizes, 1))


def _labels(column: Column, values: np.ndarray) -> list[str]:
    full = column.texts(values)
    if column.kind != "number" or column.unit == HOURS:
        return full
    if all(float(text) == float(f"{float(text):.{_MAX_TYPED_DIGITS}g}") for text in full):
        return full
    for digits in _LABEL_DIGITS:
        short = [_rounded(text, digits) for text in full]
        if len(set(map(float, short))) == len(set(full)):
            return short
    return full


def _rounded(text: str, digits: int) -> str:
    """To so many significant digits, but with all that stand before the point."""
    number = float(text)
    before_point = len(str(int(abs(number))))
    rounded = f"{number:#.{max(digits, before_point)}g}".removesuffix(".")
    return text if number.is_integer() or len(text) <= len(rounded) else rounded
