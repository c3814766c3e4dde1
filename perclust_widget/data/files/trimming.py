"""Remove the rows of a sheet that are not data: empty ones, repeated names, notes and totals."""

import re
from typing import Any

import numpy as np

from .grid import Grid, blanks, holds_text, name_of
from .numerals import numeral
from .source import quoted
from .words import as_text

_NOTE = re.compile(r"[*†©#]+ |\*+\w|(?:source|note|quelle|fuente)s? ?:|\(\d+ rows", re.IGNORECASE)
_SUMMARY = re.compile(
    r"(?:(?:grand |overall )?totals?|sum|summe|gesamt|insgesamt|totaal|totale|somme|suma|итого"
    r"|合计|合計|(?P<mean>(?:class )?average|mean|avg|mittelwert|moyenne|promedio)) ?:?",
    re.IGNORECASE,
)
_MAX_NOTES = 30


def trim(grid: Grid, notes: list[str]) -> None:
    dropped = np.union1d(blank_rows(grid), _repeated_names(grid))
    if len(dropped):
        grid.keep(np.delete(np.arange(len(grid.rows)), dropped))
    _drop_notes(grid, notes)
    _drop_summaries(grid, notes)


def blank_rows(grid: Grid) -> np.ndarray:
    rows = np.arange(len(grid.rows))
    for column in sorted(grid.columns, key=holds_text):
        rows = rows[blanks(column[rows])]
    return rows


def _repeated_names(grid: Grid) -> np.ndarray:
    """Where files were joined, each brought its row of names."""
    rows = np.arange(len(grid.rows))
    named = [pair for pair in zip(grid.names, grid.columns, strict=True) if pair[0]]
    if len(named) < 2 or any(not holds_text(column) or numeral(name) for name, column in named):
        return rows[:0]
    for name, column in named:
        word, cells = name.split()[0], column[rows].tolist()
        same = (isinstance(c, str) and word in c and name_of(c) == name for c in cells)
        rows = rows[np.fromiter(same, bool)]
    return rows


def _drop_notes(grid: Grid, notes: list[str]) -> None:
    """Lone sentences under the table, set apart by a gap, a mark, or the numbers above them."""
    end = count = len(grid.rows)
    if count < 2 or sum(map(bool, grid.texts(0))) < 2:
        return
    for position in range(count - 1, max(count - 1 - _MAX_NOTES, 0), -1):
        filled = [(i, text) for i, text in enumerate(grid.texts(position)) if text]
        if len(filled) > 1 or not filled:
            break
        column, text = filled[0]
        apart = grid.rows[position] > grid.rows[position - 1] + 1
        numbers = all(numeral(as_text(cell)) for cell in grid.columns[column][: min(position, 5)])
        if _NOTE.match(text) or (text.count(" ") > 1 and (apart or numbers)):
            end = position
    if end < count:
        first = next(filter(None, grid.texts(end)))
        notes.append(
            f"the notes under the table, from row {grid.rows[end]:,} ({quoted(first)}), "
            "were left out."
        )
        grid.keep(slice(end))


def _drop_summaries(grid: Grid, notes: list[str]) -> None:
    """Last rows that are called a total or a mean, and are one."""
    end = len(grid.rows)
    found: list[tuple[int, str, bool]] = []
    while end > 2 and len(found) < 3:
        label = next(filter(None, grid.texts(end - 1)), "")
        match = _SUMMARY.fullmatch(label)
        # A word that the table uses elsewhere is a category, or a node of a tree.
        if not match or any(holds_text(c) and (c[: end - 1] == label).any() for c in grid.columns):
            break
        end -= 1
        found.append((end, label, bool(match["mean"])))
    dropped = []
    for position, label, is_mean in reversed(found):
        where = f"row {grid.rows[position]:,} ({quoted(label)})"
        if any(_summarizes(column[position], column[:end], is_mean) for column in grid.columns):
            notes.append(f"{where} sums up the rows above it, and was left out.")
            dropped.append(position)
        else:
            notes.append(f"{where} was kept as data, since it does not sum up the rows above it.")
    if dropped:
        grid.keep(np.delete(np.arange(len(grid.rows)), dropped))


def _summarizes(cell: object, above: Any, is_mean: bool) -> bool:
    claim = numeral(as_text(cell))
    if claim is None:
        return False
    numerals = [numeral(as_text(cell)) for cell in above] if holds_text(above) else []
    for decimal in ".,":
        claimed = claim.value(decimal) if isinstance(cell, str) else claim.point
        values = [
            found.value(decimal if isinstance(source, str) else ".")
            for found, source in zip(numerals, above, strict=False)
            if found
        ] or (above[~np.isnan(above)].tolist() if not holds_text(above) else [])
        known = [value for value in values if value is not None and abs(value) < 1e300]
        if claimed is not None and known and abs(claimed) < 1e300:
            actual = sum(known) / (len(known) if is_mean else 1)
            if actual and abs(actual - claimed) <= 0.005 * abs(actual):  # shown rounded, perhaps
                return True
    return False
