"""What the studio's two panels hold: the choices of a design, and how it measures up."""

from contextlib import suppress
from dataclasses import dataclass
from typing import Any

import numpy as np

from ...data.column import Column, Kind
from ...data.table import Table
from .comparison import Misplacements

_FEW = 10


@dataclass(frozen=True)
class ColumnChoice:
    """A column, by its position in the table, and what it can be drawn as."""

    position: int
    title: str
    kind: Kind
    few: bool  # whether each of its values can have a colour or a shape of its own


@dataclass(frozen=True)
class ChannelChoice:
    """``kind`` is the channel's class, or "Own". ``column`` is None where there are several."""

    column: int | None
    kind: str
    weight: float
    share: float


@dataclass(frozen=True, eq=False)
class DesignScene:
    """``settings`` holds the view's plain options, with the values now in force."""

    columns: tuple[ColumnChoice, ...]
    x: int
    y: int
    channels: dict[str, ChannelChoice]
    position_share: float
    settings: dict[str, Any]
    max_clusters: int
    beta_range: tuple[float, float]
    pinned: bool
    code: str | None
    code_problem: str | None


@dataclass(frozen=True)
class Measures:
    """One design's numbers. The last three compare hard clusterings with its number of clusters."""

    n_clusters: int
    rate: float
    distortion: float
    perceptual_distortion: float
    data_space_distortion: float
    misplaced: int


@dataclass(frozen=True, eq=False)
class ReportScene:
    current: Measures
    pinned: Measures | None
    n_shown: int
    figure: Misplacements
    lit: bool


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
