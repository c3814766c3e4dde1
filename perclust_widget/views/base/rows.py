"""A view's rows: which of the table's are shown, and how they relate to the marks drawn."""

from abc import ABC, abstractmethod
from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np

from ...data.column import Column
from ...data.table import Table

if TYPE_CHECKING:  # narwhals is slow to import
    from ...perception.lazy import EngineRows

#: Beyond this many rows, a plot of points draws cells.
MAX_ROW_MARKS = 300_000


@dataclass(frozen=True, eq=False, kw_only=True)
class Rows(ABC):
    """What outlives a refit.

    ``table`` is a snapshot, so nothing that the user later does to theirs changes the view.
    ``shown`` is the mask of its rows that are drawn, or None if all are or an engine holds them.
    ``set_aside`` counts the others by reason. ``engine`` has the shown rows of a lazy table.
    """

    table: Table
    shown: np.ndarray | None
    set_aside: dict[str, int]
    engine: "EngineRows | None" = None

    @property
    def n_shown(self) -> int:
        return self.table.n_rows - sum(self.set_aside.values())

    def of_shown(self, row_values: np.ndarray) -> np.ndarray:
        """Values of the table's rows, for the shown ones alone."""
        return row_values if self.shown is None else row_values[self.shown]

    def in_table(self, positions: np.ndarray) -> np.ndarray:
        """Where some of the shown rows are in the table."""
        return positions if self.shown is None else np.flatnonzero(self.shown)[positions]

    def take(self, positions: np.ndarray) -> Any:
        """The table's rows at these positions, as the kind of table that came in."""
        return self.table.take(positions)

    def take_from(self, weights: np.ndarray, least: float) -> Any:
        """The rows whose weight is above 0 and at least ``least``."""
        return self.take(np.flatnonzero((weights >= least) & (weights > 0)))

    def restored(self, frame: Any) -> Any:
        """A query over the engine's rows, as the kind of lazy table that came in."""
        from ...data.lazy import LazyTable

        assert isinstance(self.table, LazyTable)
        return self.table.restored(frame)

    def values(self, name: Hashable) -> tuple[Any, Any]:
        """A column's numbers and which are present: arrays, or expressions for the engine."""
        if self.engine is None:
            numbers = self.table.column(name).values
            return numbers, np.isfinite(numbers)
        from ...data.lazy import LazyTable, present

        assert isinstance(self.table, LazyTable)
        return self.table.number(name), present(self.table.number(name))

    @property
    @abstractmethod
    def n_marks(self) -> int:
        """How many marks the browser draws."""

    @abstractmethod
    def at_marks(self, row_values: np.ndarray) -> np.ndarray:
        """Values of the table's rows, at the marks. A mark of several rows takes their mean."""

    def greatest_at_marks(self, row_values: np.ndarray) -> np.ndarray:
        """As ``at_marks``, but a mark of several rows may take the greatest of their values."""
        return self.at_marks(row_values)

    def tooltips(self, marks: np.ndarray, hover: Sequence[Column]) -> object:
        """The record of what some marks' tooltips say, or None if they have none."""
        return None
