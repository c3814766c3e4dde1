"""A table's columns as a tree's names and weights."""

from collections.abc import Hashable
from typing import Any

import numpy as np

from ..table import Table
from .nodes import as_weights


def column_texts(table: Table, name: Hashable, argument: str) -> list[str | None]:
    """A column as text, in which 7, 7.0 and "7" are one id."""
    column = table.column(name, argument)
    if column.kind == "date":
        return list(column.texts(column.values))
    values: list[Any] = column.values.tolist()
    if column.kind != "number":
        values = [None if code != code else column.categories[int(code)] for code in values]
    elif np.any(np.abs(column.values) > 2**53):  # float64 has merged some long ids
        native = table.native[name]
        values = native.to_pylist() if hasattr(native, "to_pylist") else list(native)
        values = [
            None if gap else v for v, gap in zip(values, np.isnan(column.values), strict=True)
        ]
    return [_text(value) for value in values]


def _text(value: Any) -> str | None:
    if isinstance(value, float):
        return None if value != value else f"{value:.0f}" if value.is_integer() else repr(value)
    return None if value is None else str(value).strip() or None


def column_weights(table: Table, name: Any, names: list[str]) -> np.ndarray:
    if name is None or name is False:
        return np.ones(table.n_rows)
    column = table.column(name, "weight")
    if column.kind == "number":
        return column.values.copy()
    return as_weights(column_texts(table, name, "weight"), names)
