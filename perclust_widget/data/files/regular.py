"""Long, regular files go through the parser of pandas, which reads plain numbers itself.

It is trusted with a column only where it gives what reading each cell would.
"""

import io
import re
import warnings
from typing import Any

import numpy as np

from .grid import Grid, check_shape
from .header import Header
from .numerals import numeral, shown_decimal
from .options import Options
from .trimming import blank_rows
from .words import ALWAYS_MISSING

_BLOCK = 1 << 18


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
    firsts = [
        {cell.strip() for cell in cells} - ALWAYS_MISSING for cells in zip(*body, strict=True)
    ]
    shown = list(map(_shown, firsts))
    decimal = options.decimal or ("," if "," in shown and separator != "," else ".")
    # Elsewhere, 1.500 may be fifteen hundred, which takes a look at all the cells.
    settled = bool(options.decimal) or (separator == "," and "," not in shown)
    whole = {i for i in range(width) if _all_match(r"[-+]?[1-9]\d{0,14}|0", firsts[i])}
    fraction = rf"[-+]?(?:\d+[{decimal}]?\d*|[{decimal}]\d+)(?:[eE][-+]?\d+)?"
    fractional = {
        i
        for i in range(width)
        if (settled or shown[i] == decimal)
        and any(decimal in cell for cell in firsts[i])
        and _all_match(fraction, firsts[i])
    }
    plain = {i for i in whole | fractional if not options.keeps_text(names[i] or f"column {i + 1}")}
    if decimal == separator:
        plain = set()
    try:
        columns = _parse(data, separator, decimal, width, plain)
        padded = (
            _padded_columns(data, separator, width, len(columns[0])) & whole if whole else whole
        )
        again = [
            i for i in plain if i in padded or not _is_faithful(columns[i], i in whole, settled)
        ]
        if again:
            columns |= _parse(data, separator, decimal, width, set(), again)
    except (ValueError, OverflowError, Warning):  # an uneven row, which reading by rows explains
        return None
    rows = np.arange(len(columns[0])) + header.start + 1
    grid = Grid(list(names), [columns[i] for i in range(width)], rows)
    grid.decimals = {mark for i in plain if (mark := shown[i])}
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
        digits = (block - np.uint8(ord("0"))) < 10
        begins = ~digits[:-2] & ((block[:-2] != ord(".")) | ends[: len(block) - 2])
        padded = np.flatnonzero(begins & (block[1:-1] == ord("0")) & digits[2:])
        if len(padded):
            fields = n_ends + np.searchsorted(np.flatnonzero(ends), padded, side="right")
            found.update(np.flatnonzero(np.bincount(fields % width)).tolist())
        n_ends += int(np.count_nonzero(ends))
    # A stray quotation mark spoils the count, and then any column may be the one.
    return found if n_ends + 1 == n_rows * width or not found else set(range(width))


def _parse(
    data: bytes,
    separator: str,
    decimal: str,
    width: int,
    plain: set[int],
    only: list[int] | None = None,
) -> dict[int, np.ndarray]:
    import pandas as pd

    gaps: Any = ALWAYS_MISSING if len(plain) == width else dict.fromkeys(plain, ALWAYS_MISSING)
    with warnings.catch_warnings():
        warnings.simplefilter("error", pd.errors.ParserWarning)
        warnings.simplefilter("ignore", pd.errors.DtypeWarning)
        frame = pd.read_csv(
            io.BytesIO(data),
            sep=separator,
            decimal=decimal if plain else ".",
            header=None,
            names=range(width),
            index_col=False,
            usecols=only,
            dtype={i: object for i in range(width) if i not in plain},
            na_values=gaps,
            keep_default_na=False,
            skipinitialspace=True,
            skip_blank_lines=False,
        )
    return {i: frame[i].to_numpy() for i in frame.columns}


def _is_faithful(column: np.ndarray, began_whole: bool, settled: bool) -> bool:
    if column.dtype.kind == "f" and began_whole:
        return settled and not (np.abs(column) >= 2**53).any()
    return column.dtype.kind in "if"


def _has_short_rows(grid: Grid, data: bytes, separator: str) -> bool:
    last = grid.columns[-1]
    if not (last == "" if last.dtype == object else np.isnan(last)).any():
        return False
    words = [column for column in grid.columns if column.dtype == object]
    inside = sum("".join(column).count(separator) for column in words) if b'"' in data else 0
    return _count(data, separator) - inside != len(last) * (len(grid.columns) - 1)
