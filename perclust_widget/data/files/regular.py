"""Long, regular files go through the parser of pandas, which reads plain numbers itself.

It is trusted with a column only where it gives what reading each cell would.
"""

import io
import re
import warnings
from typing import Any

import numpy as np

from .grid import Grid, blanks, check_shape, holds_text, series
from .header import Header
from .numerals import is_code, numeral, shown_decimal
from .options import Options
from .trimming import blank_rows
from .words import ALWAYS_MISSING

_BLOCK = 1 << 18


class _Plan:
    """Which columns the parser may type, to judge by their first cells; the rest are text."""

    def __init__(
        self, body: list[list[str]], names: list[str], separator: str, options: Options
    ) -> None:
        firsts = [set(map(str.strip, cells)) - ALWAYS_MISSING for cells in zip(*body, strict=True)]
        self.shown = shown = list(map(_shown, firsts))
        self.decimal = mark = options.decimal or ("," if "," in shown and separator != "," else ".")
        # Elsewhere, 1.500 may be fifteen hundred, which takes a look at all the cells.
        self.settled = bool(options.decimal) or (separator == "," and "," not in shown)
        free = [
            i
            for i, name in enumerate(names)
            if mark != separator and not options.keeps_text(name or f"column {i + 1}")
        ]
        whole = rf"[-+]?\d{{1,15}}(?:[{mark}]0+)?"
        codes = {i for i in free if any(map(is_code, firsts[i]))}
        free = [i for i in free if i not in codes]
        self.whole = {i for i in free if _all_match(whole, firsts[i])}
        fraction = rf"[-+]?(?:\d+[{mark}]?\d*|[{mark}]\d+)(?:[eE][-+]?\d+)?"
        self.numbers = self.whole | {
            i
            for i in free
            if (self.settled or shown[i] == mark)
            and any(mark in cell for cell in firsts[i])
            and _all_match(fraction, firsts[i])
        }
        # The parser is several times quicker at finding text than at being told of it.
        self.words = {i for i in set(free) - self.numbers if not all(map(numeral, firsts[i]))}

    def trusts(self, position: int, column: Any, padded: bool) -> bool:
        from pandas.api.types import infer_dtype

        if position not in self.numbers:
            return position not in self.words or infer_dtype(column, skipna=False) == "string"
        if position in self.whole and column.dtype.kind == "f":
            return self.settled and not padded and not (np.abs(column) >= 2**53).any()
        return not holds_text(column) and not (padded and position in self.whole)


def read_regular(
    text: str, separator: str, sample: list[list[str]], header: Header, options: Options
) -> Grid | None:
    """The table, or None unless every row has one field for each name."""
    body = sample[header.start :]
    width = len(header.names) or max(map(len, body), default=0)
    if not body or not separator.isascii() or any(len(row) != width for row in body):
        return None
    data = _body(text, separator, sample[: header.start])
    n_lines = _count(data, "\n") + 1
    if n_lines * width > len(data) + 1:
        return None
    check_shape(n_lines, width)
    names = header.names or [""] * width
    plan = _Plan(body, names, separator, options)
    try:
        columns = _parse(data, separator, width, plan)
        padded = _padded_columns(data, separator, width, len(columns[0])) if plan.whole else ()
        again = [i for i, column in columns.items() if not plan.trusts(i, column, i in padded)]
        if again:
            columns |= _parse(data, separator, width, plan, again)
    except (ValueError, OverflowError, Warning):  # an uneven row, which reading by rows explains
        return None
    rows = np.arange(len(columns[0])) + header.start + 1
    grid = Grid(list(names), [columns[i] for i in range(width)], rows)
    grid.decimals = {mark for i in plan.numbers if (mark := plan.shown[i])}
    # A row of gaps may have been empty or a row of "NA", and only the first is dropped.
    return None if _has_short_rows(grid, data, separator) or len(blank_rows(grid)) else grid


def _body(text: str, separator: str, above: list[list[str]]) -> bytes:
    """The rows of data, without the empty ones that spreadsheets leave at the end."""
    start = 0
    for _ in range(len(above) + sum(cell.count("\n") for row in above for cell in row)):
        start = text.index("\n", start) + 1
    tail = text[-_BLOCK:]
    end = text.find("\n", len(text) - len(tail) + len(tail.rstrip(separator + " \n")))
    return text[start : None if end < 0 else end].encode()


def _shown(cells: set[str]) -> str | None:
    """The decimal mark that the first cells of a column need, from a few that have a mark."""
    marked = sorted(cell for cell in cells if "," in cell) or sorted(c for c in cells if "." in c)
    return next(filter(None, (shown_decimal([numeral(cell)]) for cell in marked[:200])), None)


def _count(data: bytes, character: str) -> int:
    every = np.frombuffer(data, np.uint8)
    blocks = (every[start : start + _BLOCK] for start in range(0, len(every), _BLOCK))
    return sum(int(np.count_nonzero(block == ord(character))) for block in blocks)


def _all_match(pattern: str, cells: set[str]) -> bool:
    short = all(len(cell) < 40 for cell in cells)
    return bool(cells) and short and all(map(re.compile(pattern, re.ASCII).fullmatch, cells))


def _padded_columns(data: bytes, separator: str, width: int, n_rows: int) -> set[int]:
    """The columns that may have a field like 02134, whose zero the parser drops without a trace."""
    every, has_quotes = np.frombuffer(data, np.uint8), b'"' in data
    found: set[int] = set()
    n_ends, in_quotes = 0, np.False_
    for start in range(0, len(every), _BLOCK):
        block = every[start : start + _BLOCK + 2]
        ends = (block[:_BLOCK] == ord(separator)) | (block[:_BLOCK] == ord("\n"))
        if has_quotes:
            inside = np.logical_xor.accumulate(block[:_BLOCK] == ord('"')) ^ in_quotes
            ends, in_quotes = ends & ~inside, inside[-1]
        digits = (block[2:] - np.uint8(ord("0"))) < 10
        inner = (block[:-2] - np.uint8(ord("-"))) <= ord(":") - ord("-")  # digits and - . / :
        begins = ~inner | ends[: len(inner)]
        padded = np.flatnonzero(begins & (block[1:-1] == ord("0")) & digits)
        if len(padded):
            fields = n_ends + np.searchsorted(np.flatnonzero(ends), padded, side="right")
            found.update(np.flatnonzero(np.bincount(fields % width)).tolist())
        n_ends += int(np.count_nonzero(ends))
    # A stray quotation mark spoils the count, and then any column may be the one.
    return found if n_ends + 1 == n_rows * width or not found else set(range(width))


def _parse(
    data: bytes, separator: str, width: int, plan: _Plan, as_text: list[int] | None = None
) -> dict[int, Any]:
    """All columns by the plan, or only some, as text."""
    import pandas as pd

    numbers, words = (set(), set()) if as_text else (plan.numbers, plan.words)
    gaps: Any = ALWAYS_MISSING if len(numbers) == width else dict.fromkeys(numbers, ALWAYS_MISSING)
    with warnings.catch_warnings():
        warnings.simplefilter("error", pd.errors.ParserWarning)
        warnings.simplefilter("ignore", pd.errors.DtypeWarning)
        frame = pd.read_csv(
            io.BytesIO(data),
            sep=separator,
            decimal=plan.decimal if numbers else ".",
            header=None,
            names=range(width),
            index_col=False,
            usecols=as_text,
            dtype={i: str for i in range(width) if i not in numbers and i not in words},
            na_values=gaps,
            keep_default_na=False,
            skipinitialspace=True,
            skip_blank_lines=False,
        )
    # pandas keeps text in Arrow arrays where it can, which spares an object for each cell.
    native = {i: column for i, column in frame.items() if isinstance(column.dtype, np.dtype)}
    return {i: native[i].to_numpy() if i in native else frame[i].array for i in frame.columns}


def _has_short_rows(grid: Grid, data: bytes, separator: str) -> bool:
    last = grid.columns[-1]
    if not blanks(last).any():
        return False
    words = [column for column in grid.columns if holds_text(column)]
    inside = sum(series(c).str.count(re.escape(separator)).sum() for c in words if b'"' in data)
    return _count(data, separator) - inside != len(last) * (len(grid.columns) - 1)
