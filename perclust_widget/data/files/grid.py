"""The cells of a table under their names, before each column has a type."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import zip_longest
from typing import Any

import numpy as np

from ..checks import listing
from .words import as_text

MAX_COLUMNS = 50_000
MAX_CELLS = 250_000_000
# Rows of unequal length are padded, so a small file could ask for a vast table.
MAX_PADDING = 100
_FEW_CELLS = 5_000_000


@dataclass
class Grid:
    """A column is an array of numbers that were plainly written, an array of objects (text,
    numbers and None), or a pandas array of text.

    ``rows`` numbers the rows as a spreadsheet would. A column without a name has the name "".
    """

    names: list[str]
    columns: list[Any]
    rows: np.ndarray
    separator: str | None = None
    decimals: set[str] = field(default_factory=set)  # the marks seen in the columns of numbers
    row_word: str = "row"

    def keep(self, kept: np.ndarray | slice) -> None:
        self.columns = [column[kept] for column in self.columns]
        self.rows = self.rows[kept]

    def texts(self, position: int) -> list[str]:
        return [as_text(column[position]) for column in self.columns]


def check_shape(n_rows: int, n_columns: int, n_given: int | None = None) -> None:
    cells = n_rows * n_columns
    if n_columns > MAX_COLUMNS:
        raise ValueError(f"it has {n_columns:,} columns; the limit is {MAX_COLUMNS:,}.")
    if cells > MAX_CELLS:
        raise ValueError(
            f"it has {cells:,} cells; the limit is {MAX_CELLS:,}. "
            "Open it with DuckDB or Polars, and pass that table."
        )
    if n_given is not None and cells > max(_FEW_CELLS, MAX_PADDING * n_given):
        raise ValueError(
            f"its {n_rows:,} rows and {n_columns:,} columns would be over 99% empty. "
            "Remove what lies outside the table."
        )


def objects(cells: Sequence[Any]) -> np.ndarray:
    return np.fromiter(cells, dtype=object, count=len(cells))


def columns_of(rows: Sequence[Sequence[Any]], width: int) -> list[np.ndarray]:
    """At least ``width`` columns from rows of any lengths."""
    width = max(width, max(map(len, rows), default=0))
    check_shape(len(rows), width, sum(map(len, rows)))
    columns = [objects(cells) for cells in zip_longest(*rows)]
    return columns + [np.full(len(rows), None) for _ in range(width - len(columns))]


def name_of(cell: Any) -> str:
    return " ".join(as_text(cell).split())


def is_blank(cell: Any) -> bool:
    return cell is None or cell != cell or (isinstance(cell, str) and not cell.strip())


def holds_text(column: Any) -> bool:
    return column.dtype.kind not in "if"


def blanks(column: Any) -> np.ndarray:
    if not holds_text(column):
        return np.isnan(column)
    if isinstance(column, np.ndarray):
        return np.fromiter(map(is_blank, column), bool)
    return (series(column).str.strip() == "").to_numpy(bool)


def series(column: Any) -> Any:
    import pandas as pd

    return pd.Series(column, copy=False)


def name_columns(grid: Grid, notes: list[str]) -> None:
    """Drop the columns with neither name nor content, and give each other a name of its own."""
    kept = [
        (name or f"column {number}", column)
        for number, (name, column) in enumerate(zip(grid.names, grid.columns, strict=True), 1)
        if name or not all(map(is_blank, column))
    ]
    taken, seen = {name for name, _ in kept}, Counter[str]()
    grid.names, grid.columns, renamed = [], [column for _, column in kept], []
    for name, _ in kept:
        seen[name] += 1
        if seen[name] > 1:
            while (unique := f"{name} ({seen[name]})") in taken:
                seen[name] += 1
            renamed.append(unique)
        grid.names.append(renamed[-1] if seen[name] > 1 else name)
    if renamed:
        notes.append(f"some columns share a name; the later ones are now {listing(renamed)}.")
