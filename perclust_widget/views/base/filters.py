"""Selecting rows by what they hold: classes of a column, and a search of the text."""

from collections.abc import Hashable, Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from ...data.checks import listing, suggestion
from ...data.column import Column
from ...data.inputs import as_table
from ...data.scalars import plain
from ...data.table import Table
from .selection import ColumnReader

MISSING = "missing"
#: Whether a table has text is judged by so many of its first rows and columns.
_GLANCED_ROWS = 20
_GLANCED_COLUMNS = 100

Classes = dict[Hashable, list[Any]]


@dataclass(frozen=True, eq=False)
class Mask:
    """A predicate whose answer for every row of the table is already known."""

    passes: np.ndarray

    def holds(self, read: ColumnReader) -> np.ndarray:
        return self.passes


def check_classes(name: str, value: Any) -> Classes:
    if not isinstance(value, Mapping):
        raise ValueError(
            f"{name} must map columns to their selected values, such as {{'species': ['Gentoo']}}; "
            f"found {value!r}."
        )
    lists = {column: _as_list(values) for column, values in value.items()}
    return {column: values for column, values in lists.items() if values}


def _as_list(values: Any) -> list[Any]:
    is_several = isinstance(values, Iterable) and not isinstance(values, str)
    return [plain(value) for value in (values if is_several else [values])]


def class_label(value: Any) -> str:
    """As a legend writes it, which is how the browser names it."""
    return MISSING if value is None else str(value)


def classes_to_json(classes: Classes, _view: Any) -> dict[str, list[str]]:
    return {str(column): list(map(class_label, values)) for column, values in classes.items()}


def class_codes(column: Column) -> dict[str, tuple[Any, float]]:
    """By label: each class's value, and its number in ``Column.values``."""
    found: dict[str, tuple[Any, float]] = {MISSING: (None, np.nan)}
    if column.categories:
        return found | {str(value): (value, code) for code, value in enumerate(column.categories)}
    numbers = np.unique(column.values[np.isfinite(column.values)])
    for number, text in zip(numbers.tolist(), column.texts(numbers), strict=True):
        is_plain = column.kind == "number" and not column.unit
        found[text] = (int(number) if number.is_integer() else number) if is_plain else text, number
    return found


def known_classes(table: Table, classes: Classes) -> Classes:
    """With the table's own names and values, also where the browser gave their text."""
    known = {}
    for given, values in classes.items():
        spelled = next((name for name in table.names if str(name) == given), given)
        column = table.column(given if table.has(given) else spelled, "classes")
        codes = class_codes(column)
        known[column.name] = [_entry(column, codes, value)[0] for value in values]
    return known


def _entry(column: Column, codes: dict[str, tuple[Any, float]], value: Any) -> tuple[Any, float]:
    if value is None:
        return None, np.nan
    found = codes.get(str(value)) or next((e for e in codes.values() if e[0] == value), None)
    if found is None:
        advice = suggestion(value, codes) or f" It has {listing(list(codes)[1:])}."
        raise ValueError(f"classes: column {column.name!r} has no value {value!r}.{advice}")
    return found


def in_classes(table: Table, classes: Classes) -> np.ndarray:
    """The rows that have one of the listed values in every listed column."""
    passes = np.ones(table.n_rows, bool)
    for name, values in classes.items():
        column = table.column(name)
        codes = class_codes(column)
        wanted = [_entry(column, codes, value)[1] for value in values]
        passes &= np.isin(column.values, wanted) | (np.isnan(column.values) & (None in values))
    return passes


def _text_columns(table: Table, most: int | None = None) -> list[Column]:
    columns = []
    for position in range(len(table.names))[:most]:
        try:
            columns.append(table.column_at(position))
        except ValueError:  # such as complex numbers
            continue
    return [c for c in columns if any(isinstance(each, str) for each in c.categories[:1])]


def has_text(table: Table) -> bool:
    """At a glance, so that it does not delay the first picture."""
    first = as_table(table.take(np.arange(min(table.n_rows, _GLANCED_ROWS))))
    return bool(_text_columns(first, _GLANCED_COLUMNS))


class TextSearch:
    """Finds the rows in which any column of text holds some letters, in any case."""

    def __init__(self, table: Table) -> None:
        self._table = table

    def matches(self, text: str) -> np.ndarray:
        wanted = text.strip().casefold()
        found = np.zeros(self._table.n_rows, bool)
        for codes, texts in self._columns:
            found |= np.array([*(wanted in each for each in texts), False])[codes]
        return found

    @cached_property
    def _columns(self) -> list[tuple[np.ndarray, list[str]]]:
        return [
            (
                np.nan_to_num(column.values, nan=-1).astype(np.int32),
                [str(each).casefold() for each in column.categories],
            )
            for column in _text_columns(self._table)
        ]
