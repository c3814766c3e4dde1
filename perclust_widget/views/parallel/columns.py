"""Which of a table's columns become axes."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ...data.checks import counted, listing
from ...data.column import Column

MAX_AXES = 200
#: Text with more distinct values than this is free text; so is text that hardly repeats.
MAX_TEXT_VALUES = 30
#: A column with more categories than this is an axis only when it is named.
_MAX_DEFAULT_CATEGORIES = 60


@dataclass(frozen=True)
class Choice:
    """Names in the table's order, and the reason for each column that was left out by default."""

    names: tuple[Hashable, ...]
    left_out: dict[str, str]


def read_column(table: Any, name: Hashable, argument: str) -> Column:
    """The column, with text that repeats a few values as categories. Lazy ones have no values."""
    column: Column = table.with_words(name, argument)
    if column.kind == "category" and len(column.categories) > _MAX_DEFAULT_CATEGORIES:
        return column if table.lazy else column.without_unused()
    if column.kind != "text" or not column.categories:
        return column
    if table.lazy:
        n_present = sum(table.word_counts(name).values())
    else:
        n_present = int(np.count_nonzero(~np.isnan(column.values)))
    few = len(column.categories) <= min(MAX_TEXT_VALUES, max(n_present // 2, 2))
    return replace(column, kind="category") if few else column


def axis_column(table: Any, name: Hashable, argument: str) -> Column:
    """A column that has a place along an axis or on a colour scale."""
    column = read_column(table, name, argument)
    if column.kind == "text":
        found = "text"
        if column.categories:
            examples = listing(str(value)[:40] for value in column.categories[:2])
            found = f"free text ({counted(len(column.categories), 'value')}, such as {examples})"
        raise ValueError(
            f"{argument}: column {name!r} holds {found}, but numbers, dates or categories are "
            "needed. Leave it out, name it in hover, or convert it to a category first."
        )
    return column


def require_readable_width(table: Any) -> None:
    """Refuse a table with too many columns to be worth reading for its axes."""
    if len(table.names) > 10 * MAX_AXES:
        _require_few(len(table.names))


def default_choice(table: Any) -> Choice:
    """Every column that can be read along an axis."""
    require_readable_width(table)
    names, left_out = [], {}
    for name in table.names:
        if reason := _why_not(table, name):
            left_out[str(name)] = reason
        else:
            names.append(name)
    if table.lazy and 2 <= len(names) <= MAX_AXES:
        for name in table.empty_columns(names):
            names.remove(name)
            left_out[str(name)] = "no values"
    return checked(Choice(tuple(names), left_out))


def _why_not(table: Any, name: Hashable) -> str | None:
    table.position(name, "columns")
    try:
        column = read_column(table, name, "columns")
    except ValueError:
        return "not readable as an axis"
    if column.kind == "text":
        return "text"
    many = len(column.categories) > _MAX_DEFAULT_CATEGORIES
    if many and (not table.lazy or len(table.word_counts(name)) > _MAX_DEFAULT_CATEGORIES):
        return "many categories"
    return None if table.lazy or np.isfinite(column.values).any() else "no values"


def named_choice(table: Any, names: Sequence[Hashable]) -> Choice:
    _require_few(len(names))
    positions = [table.position(name, "columns") for name in names]
    for name in names:
        axis_column(table, name, "columns")
    return checked(Choice(tuple(table.names[position] for position in sorted(positions)), {}))


def checked(choice: Choice) -> Choice:
    """The choice, if it has enough axes, not too many, and no two that read the same."""
    _require_few(len(choice.names))
    texts = [str(name) for name in choice.names]
    for text in texts:
        if texts.count(text) > 1:
            raise ValueError(f"columns: two axes would be named {text!r}; name each once.")
    if len(texts) < 2:
        found = f"only {listing(choice.names)}" if texts else "none"
        why = ", ".join(f"{name!r} ({why})" for name, why in list(choice.left_out.items())[:12])
        raise ValueError(
            "columns: parallel coordinates need at least two columns of numbers, dates or "
            f"categories; found {found}.{f' Left out: {why}.' if why else ''}"
        )
    return choice


def _require_few(count: int) -> None:
    if count > MAX_AXES:
        raise ValueError(
            f"columns: at most {MAX_AXES} axes can be drawn; found {count:,}. Name fewer."
        )
