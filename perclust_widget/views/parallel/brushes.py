"""Brushes: in the data's units for the user, and as numbers for the browser and for filters."""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import reduce
from numbers import Real
from operator import and_, or_
from typing import Any

import numpy as np

from ...data.checks import listing, suggestion
from ...data.column import Column
from ..base.selection import ColumnReader


@dataclass(frozen=True)
class Brush:
    """The ranges of one axis, in the numbers of ``Column.values``. None is an open end."""

    axis: str
    ranges: list[tuple[float | None, float | None]]
    missing: bool

    def holds(self, read: ColumnReader) -> Any:
        values, present = read(self.axis)
        tests = [~present] if self.missing else []
        for low, high in self.ranges:
            above = [] if low is None else [values >= low]
            below = [] if high is None else [values <= high]
            tests.append(reduce(and_, [*above, *below], present))
        return reduce(or_, tests)


def standard_items(column: Column, given: Any) -> list[Any]:
    """One axis's entry of ``brushes`` as a list of ranges or categories; None is the gap."""
    argument = f"brushes[{column.name!r}]"
    several = isinstance(given, Iterable) and not isinstance(given, str | bytes | Mapping)
    items = list(given) if several else [given]
    if column.kind == "category":
        return list(dict.fromkeys(c for item in items for c in _categories(column, argument, item)))
    if len(items) == 2 and not any(map(_is_sequence, items)):
        items = [items]
    return [None if item is None else _range(column, argument, item) for item in items]


def _is_sequence(value: Any) -> bool:
    return isinstance(value, Sequence | np.ndarray) and not isinstance(value, str | bytes)


def _categories(column: Column, argument: str, item: Any) -> list[Any]:
    if item is None:
        return [None]
    names = [str(category) for category in column.categories]
    ends = list(item) if _is_sequence(item) and len(item) == 2 else [item]
    codes = []
    for end in ends:
        if not _is_sequence(end) and end in column.categories:
            codes.append(column.categories.index(end))
        elif isinstance(end, str) and end in names:
            codes.append(names.index(end))
        else:
            advice = suggestion(end, column.categories) or f" It has {listing(column.categories)}."
            raise ValueError(f"{argument}: {end!r} is not a category of the column.{advice}")
    return [_plain(column, code) for code in range(min(codes), max(codes) + 1)]


def _range(column: Column, argument: str, item: Any) -> tuple[Any, Any]:
    if not _is_sequence(item) or len(item) != 2:
        raise ValueError(
            f"{argument} must be a range (low, high) or a list of ranges; found {item!r}."
        )
    if column.kind == "date" and any(isinstance(end, Real) for end in item):
        raise ValueError(f"{argument} must be dates, such as '2024-01-31'; found {item!r}.")
    low, high = (
        side if end is None else column.to_number(argument, end)
        for end, side in zip(item, (-math.inf, math.inf), strict=True)
    )
    if math.isnan(low) or math.isnan(high) or (low == high and math.isinf(low)):
        raise ValueError(
            f"{argument} must not be NaN or empty; found {item!r}. None is an open end."
        )
    low, high = sorted((low, high))
    return _plain(column, low), _plain(column, high)


def _plain(column: Column, number: float) -> Any:
    """A value in the column's units, as a literal that reads back the same."""
    if math.isinf(number):
        return None
    if column.kind == "category":
        category = column.categories[int(number)]
        return category if type(category) in (str, bool, int, float) else str(category)
    if column.kind == "date":
        moment = column.from_numbers(np.array([number]))[0].isoformat()
        return moment.removesuffix("T00:00:00")
    return int(number) if float(number).is_integer() and abs(number) < 1e15 else float(number)


def drawn_items(column: Column, brush: Brush) -> list[Any]:
    """What the browser's brush is in the data's units."""
    items: list[Any] = []
    for low, high in brush.ranges:
        low, high = -math.inf if low is None else low, math.inf if high is None else high
        if column.kind == "category":
            codes = (code for code in range(len(column.categories)) if low <= code <= high)
            items += [_plain(column, code) for code in codes]
        else:
            items.append((_plain(column, low), _plain(column, high)))
    return [*items, None] if brush.missing else items


def as_brush(column: Column, items: Sequence[Any]) -> Brush:
    """The numbers of standard items. Neighbouring categories make one range."""
    given = [item for item in items if item is not None]
    ranges: list[Any] = []
    if column.kind == "category":
        plain = [_plain(column, code) for code in range(len(column.categories))]
        for code in sorted(plain.index(item) for item in given):
            joins = ranges and ranges[-1][1] == code - 1
            ranges.append((ranges.pop()[0] if joins else code, code))
    else:
        for ends in given:
            ranges.append(tuple(e if e is None else column.to_number("brushes", e) for e in ends))
    return Brush(str(column.name), ranges, len(given) < len(items))
