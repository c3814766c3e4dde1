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
from ...data.scalars import is_sequence, plain
from ..base.selection import ColumnReader

#: Outside these years a date is written in UTC, since zones had odd offsets or have no rules.
_FIRST_YEAR = 1900
_LAST_YEAR = 9998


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
    items = list(given) if several and not _is_category(column, given) else [given]
    items = [plain(item) for item in items]
    if column.kind == "category":
        return list(dict.fromkeys(c for item in items for c in _categories(column, argument, item)))
    if len(items) == 2 and not any(map(is_sequence, items)):
        items = [items]
    return [None if item is None else _range(column, argument, item) for item in items]


def _is_category(column: Column, value: Any) -> bool:
    """A tuple may be one category, and is otherwise several values."""
    return (isinstance(value, tuple) or not is_sequence(value)) and value in column.categories


def _categories(column: Column, argument: str, item: Any) -> list[Any]:
    if item is None:
        return [None]
    names = [str(category) for category in column.categories]
    is_range = is_sequence(item) and len(item) == 2 and not _is_category(column, item)
    ends = list(map(plain, item)) if is_range else [item]
    codes = []
    for end in ends:
        if _is_category(column, end):
            codes.append(column.categories.index(end))
        elif isinstance(end, str) and end in names:
            codes.append(names.index(end))
        else:
            advice = suggestion(end, column.categories) or f" It has {listing(column.categories)}."
            raise ValueError(f"{argument}: {end!r} is not a category of the column.{advice}")
    return [_plain(column, code) for code in range(min(codes), max(codes) + 1)]


def _range(column: Column, argument: str, item: Any) -> tuple[Any, Any]:
    if not is_sequence(item) or len(item) != 2:
        raise ValueError(
            f"{argument} must be a range (low, high) or a list of ranges; found {item!r}."
        )
    if column.kind == "date" and any(isinstance(plain(end), Real) for end in item):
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
        moment = column.from_numbers(np.array([number]))[0]
        if column.time_zone is not None and not _FIRST_YEAR <= moment.year <= _LAST_YEAR:
            moment = moment.tz_convert(None)
        return moment.isoformat().removesuffix("T00:00:00")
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
        literals = [_plain(column, code) for code in range(len(column.categories))]
        for code in sorted(literals.index(item) for item in given):
            joins = ranges and ranges[-1][1] == code - 1
            ranges.append((ranges.pop()[0] if joins else code, code))
    else:
        for ends in given:
            ranges.append(tuple(e if e is None else column.to_number("brushes", e) for e in ends))
    return Brush(str(column.name), ranges, len(given) < len(items))
