"""The columns that a scatterplot's steps offer, and the design that they open on."""

from contextlib import suppress
from typing import Any

import numpy as np

from ...data.column import Column
from ...data.table import Table
from .scene import ColumnChoice

_FEW = 10


def column_choices(table: Table) -> tuple[ColumnChoice, ...]:
    """The columns that can be drawn: not those that are unreadable, empty or share a name."""
    choices = []
    for position, name in enumerate(table.names):
        with suppress(ValueError):
            column = table.column(name)
            if np.isfinite(column.values).any():
                choices.append(ColumnChoice(position, column.title, column.kind, _is_few(column)))
    return tuple(choices)


def _is_few(column: Column) -> bool:
    return all(len(np.unique(column.values[:end])) <= _FEW for end in (1_000, None))


def first_design(table: Table, choices: tuple[ColumnChoice, ...], x: Any, y: Any) -> dict[str, Any]:
    """Axes for those not given, quantities first; with neither given, a colour too."""
    ranked = sorted(choices, key=lambda choice: (choice.kind == "category", choice.few))
    names = [table.names[choice.position] for choice in ranked if choice.kind != "text"]
    if not names:
        raise ValueError("Studio needs a column of numbers, dates or categories; found only text.")
    free = [name for name in names if name not in (x, y)] + names * 2
    design = {"x": free.pop(0) if x is None else x, "y": free.pop(0) if y is None else y}
    groups = [table.names[c.position] for c in choices if c.few and c.kind in ("category", "text")]
    groups = [name for name in groups if name not in design.values()]
    return {**design, "color": groups[0]} if groups and x is None and y is None else design
