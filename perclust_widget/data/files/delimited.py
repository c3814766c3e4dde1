"""CSV, TSV and their kin."""

import re

import numpy as np

from ..checks import counted
from .comments import preamble_end, spaced_lines, without_remarks
from .grid import Grid, columns_of, holds_text, is_blank, series
from .header import SAMPLE_ROWS, Header, find_header, is_comment
from .options import Options
from .regular import read_regular
from .separators import (
    WIDE_GAP,
    declared_separator,
    find_separator,
    split_rows,
    unused_separator,
    unwrapped,
    with_tabs,
)
from .source import quoted

_MARKUP = re.compile(r"\s*<(?:!doctype|html|\?xml|table)[\s>]", re.IGNORECASE)
_NO_SEPARATOR = "\x1f"  # a control character, under which each line is one field


def read_delimited(text: str, suffix: str, options: Options, notes: list[str]) -> Grid:
    if _MARKUP.match(text):
        raise ValueError("this is a web page or XML, not a table. Save its table as CSV.")
    declared, text = declared_separator(text)
    text = text if options.separator or declared or text[:1] != '"' else unwrapped(text)
    found = options.separator or declared or find_separator(text, suffix)
    if found == WIDE_GAP:
        found, text = "\t", with_tabs(text)
    separator = found or _NO_SEPARATOR
    text = spaced_lines(text) if separator == " " else without_remarks(text, separator)
    above = int(options.header_row or text.count("\n", 0, preamble_end(text)))
    most = above + _sample_size(text, separator)
    rows = split_rows(text, separator, most)
    header = find_header(rows, options, notes)
    grid = read_regular(text, separator, rows, header, options) if len(rows) == most else None
    if grid is None:
        rows = split_rows(text, separator) if len(rows) == most else rows
        grid = _read_rows(rows, separator, header, notes)
    grid.separator = found
    if '"' in text:
        _note_swallowed_rows(grid, separator, notes)
    if len(grid.columns) == 1 and (unused := unused_separator(text, bool(options.separator))):
        notes.append(
            f"it was read as one column, though lines such as {quoted(unused[1])} hold "
            f"{unused[0]!r}. If there are several columns, give separator and header_row."
        )
    return grid


def _sample_size(text: str, separator: str) -> int:
    """How many rows to study before the fast parser takes over; fewer if they are wide."""
    start = text[: 1 << 20]
    width = 1 + start.count(separator) // (1 + start.count("\n"))
    return min(SAMPLE_ROWS, max(30, 20 * SAMPLE_ROWS // width))


def _read_rows(rows: list[list[str]], separator: str, header: Header, notes: list[str]) -> Grid:
    """Any rows, however uneven."""
    numbered = [
        (number, row)
        for number, row in enumerate(rows[header.start :], header.start + 1)
        if not all(map(is_blank, row))
    ]
    width = len(header.names) or (len(numbered[0][1]) if numbered else 0)
    comments = {number for number, row in numbered if len(row) < width and is_comment(row[0])}
    numbered = [pair for pair in numbered if pair[0] not in comments]
    names = list(header.names)
    if _has_row_names(names, [row for _, row in numbered], separator):
        notes.append("the first column has no name, as R writes row names; it is now 'column 1'.")
        names, width = ["", *names], width + 1
    for number, row in numbered:
        if names and len(row) > width and not all(map(is_blank, row[width:])):
            raise ValueError(
                f"row {number:,} has {len(row):,} fields, but there are names for {width:,}: "
                f"{quoted(separator.join(row), 60)}. Put quotation marks round values that hold "
                f"{separator!r}, or give separator or header_row."
            )
    needed = max((i + 1 for i, name in enumerate(names) if name), default=0) or width
    if short := [number for number, row in numbered if len(row) < needed]:
        notes.append(
            f"{counted(len(short), 'row')} ended early, first row {short[0]:,}; "
            "the last columns are missing there."
        )
    columns = columns_of([row for _, row in numbered], width)
    names += [""] * (len(columns) - len(names))
    return Grid(names, columns, np.array([number for number, _ in numbered], dtype=int))


def _has_row_names(names: list[str], rows: list[list[str]], separator: str) -> bool:
    """Whether each row has a field more than the header, and a first field of its own."""
    if separator == "," or not names or any(len(row) != len(names) + 1 for row in rows):
        return False
    return any(row[-1].strip() for row in rows) and len({row[0] for row in rows}) == len(rows) > 1


def _note_swallowed_rows(grid: Grid, separator: str, notes: list[str]) -> None:
    """Two stray quotation marks make one cell of all the rows between them."""
    gaps = len(grid.columns) - 1
    for column in grid.columns:
        if gaps and holds_text(column):
            broken = series(column).str.contains("\n", regex=False, na=False).to_numpy(bool)
            for row, cell in zip(grid.rows[broken], column[broken], strict=True):
                if 0 < cell.count("\n") * gaps == cell.count(separator):
                    notes.append(
                        f"a cell in row {row:,} ({quoted(cell)}) seems to hold the next "
                        f"{counted(cell.count(chr(10)), 'row')}. Check its quotation marks."
                    )
                    return
