"""Find the row of names among titles, notes and units, and the row where the data begins."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

from .dates import duration, moment
from .grid import check_shape, name_of
from .numerals import numeral
from .options import Options
from .source import quoted
from .words import is_error, is_missing_value

SAMPLE_ROWS = 1000
_SAMPLE_CELLS = 2000
_UNIT = re.compile(
    r"[(\[].*[)\]]|[-:=]{3,}|[%°€$£‰]|° ?[CF]"
    r"|[kcmµμn]?(?:[gmslLVAW]|Pa|Hz|mol)[23²³]?(?:/\w+[²³]?)?"
    r"|h|min|sec|years?|yrs?|days?|ft|in|lbs?|ppm|ppb|hPa|kWh|K|USD|EUR|GBP|units?"
)
_YEAR = re.compile(r"(?:1[89]|2[01])\d\d")


@dataclass(frozen=True)
class Header:
    """The names, the position of their row if there is one, and that of the first row of data."""

    names: list[str]
    position: int | None
    start: int


class _Row:
    """A row's filled cells, and which of them are values (numbers, dates) and which words."""

    def __init__(self, position: int, cells: Sequence[Any]) -> None:
        self.position = position
        self.cells = {i: text for i, cell in enumerate(cells) if (text := name_of(cell))}
        self.values = {i for i, text in self.cells.items() if _is_value(text)}
        self.words = {
            i
            for i, text in self.cells.items()
            if i not in self.values and not is_missing_value(text) and not is_error(text)
        }

    @property
    def is_comment(self) -> bool:
        return is_comment(self.cells.get(0, ""))

    def __str__(self) -> str:
        return f"row {self.position + 1:,} ({quoted(', '.join(self.cells.values()))})"


def is_comment(first_cell: str) -> bool:
    return first_cell.startswith(("# ", "##", "// ")) and not first_cell.startswith("# of ")


def is_unit(text: str) -> bool:
    return _UNIT.fullmatch(text) is not None


def _is_value(text: str) -> bool:
    return bool(numeral(text) or moment(text)) or duration(text) is not None


def find_header(rows: Sequence[Sequence[Any]], options: Options, notes: list[str]) -> Header:
    check_shape(1, max(map(len, rows), default=0))
    if options.header_row is False:
        return Header([], None, 0)
    first = int(options.header_row or 1) - 1
    sample = _sample(rows, first)
    if options.header_row and (not sample or sample[0].position != first):
        raise ValueError(f"header_row: row {first + 1:,} is empty or past the end of the table.")
    if not sample:
        raise ValueError("the table is empty.")
    plain = [row for row in sample if not row.is_comment] or sample
    body = plain[len(plain) // 2 :] if len(plain) > 8 else plain[1:] or plain
    measured = _value_columns(body)
    head = sample[0] if options.header_row else _choose(sample, plain, body, measured)
    if head is None:
        start = next((row for row in plain if _is_wide(row, body)), plain[0])
        notes.append(
            f"{start} looks like data, so the columns are named 'column 1' and so on. Give "
            f"header_row={start.position + 1} if it holds names, or header_row=False if none does."
        )
        return Header([], None, start.position)
    # Among words alone, a lone cell just above the names could be the one true name.
    doubtful = -1 if measured or len(rows[head.position - 1]) > 1 else head.position - 1
    above = [row for row in plain if row.position < head.position]
    above = [row for row in above if len(row.cells) > 1 or row.position == doubtful]
    if above:
        notes.append(
            f"the names were taken from row {head.position + 1:,}, and {above[-1]} was left out "
            "with all above it. If that is wrong, give header_row."
        )
    names = [name_of(cell) for cell in rows[head.position]]
    if head.is_comment and not options.header_row and head not in plain:
        names[0] = names[0].lstrip("#/ ")
    start_at = head.position + 1
    below = [row for row in sample if row.position > head.position]
    if len(below) > 1 and _holds_units(below[0], measured):
        notes.append(
            f"{below[0]} holds units or labels, not data, and was left out. "
            f"If it holds the names, give header_row={below[0].position + 1}."
        )
        start_at = below[0].position + 1
    return Header(names, head.position, start_at)


def _sample(rows: Sequence[Sequence[Any]], first: int) -> list[_Row]:
    sample, cells, plain = [], 0, 0
    for position in range(first, len(rows)):
        if rows[position] and (row := _Row(position, rows[position])).cells:
            sample.append(row)
            if row.is_comment and not plain:
                continue
            plain += 1
            cells += len(row.cells) if row.values else 0
            if plain >= SAMPLE_ROWS or (cells > _SAMPLE_CELLS and plain >= 12):
                break
    return sample


def _value_columns(body: list[_Row]) -> set[int]:
    return {
        column
        for column in set().union(*(row.values for row in body))
        if sum((column in row.values) - (column in row.words) for row in body) >= 0
    }


def _typical_width(body: list[_Row]) -> int:
    return sorted(len(row.cells) for row in body)[len(body) // 2]


def _is_wide(row: _Row, body: list[_Row]) -> bool:
    return 2 * len(row.cells) > _typical_width(body)


def _choose(
    sample: list[_Row], plain: list[_Row], body: list[_Row], measured: set[int]
) -> _Row | None:
    width = _typical_width(body)
    # Above a table with a column of row labels, the corner is often empty.
    corner = min(min(row.cells) for row in body)
    wide = [row for row in plain if 2 * (len(row.cells) + (corner not in row.cells)) > width]
    if width == 1 and (several := [row for row in plain[:3] if len(row.cells) > 1]):
        return several[0]
    if not wide:
        return plain[0]
    # The data begins with three rows running that hold values where the body does.
    is_data = [2 * len(row.values & measured) >= len(measured) for row in wide]
    begins = next((i for i in range(len(wide)) if all(is_data[i : i + 3])), len(wide))
    labels = [
        row
        for row in wide[:begins]
        if not row.values & measured and 2 * len(row.words & measured) >= len(measured)
    ]
    if labels:
        filled = {row.position for row in sample}
        best = max(
            labels, key=lambda row: (len(set(row.cells.values())), row.position + 1 in filled)
        )
        if best is labels[0] or not _holds_units(best, measured, surely=True):
            later = [row for row in wide if row.position > best.position]
            if later and len(later[0].cells) > len(best.cells) and _names_values(later, measured):
                return later[0]
            return best
        return labels[0] if len(labels[0].cells) >= width - 1 else best
    if not measured and len(wide) > 2 and wide[1].position > wide[0].position + 1:
        return wide[1] if len(wide[1].cells) > len(wide[0].cells) else wide[0]
    if not measured or wide[0].words & measured or _names_values(wide, measured):
        return wide[0]
    if not wide[0].values or (corner not in wide[0].cells and len(wide[0].cells) == width - 1 > 1):
        return wide[0]
    comments = [row for row in sample if row.position < wide[0].position and row.is_comment]
    if comments and len(comments[-1].cells) >= width:
        return comments[-1]
    # Too few names for the data is a fault to report, not a title to pass over.
    narrow = [row for row in plain if row.position == wide[0].position - 1 and not row.values]
    return narrow[0] if narrow and len(narrow[0].cells) > 1 else None


def _names_values(rows: list[_Row], measured: set[int]) -> bool:
    """Whether the first row names its columns by years, dates or 0, 1, 2, as the next does not."""

    def is_series(row: _Row) -> bool:
        texts = [row.cells[column] for column in sorted(row.values)]
        if not texts:
            return False
        if all(map(_YEAR.fullmatch, texts)):
            steps = {a < b for a, b in pairwise(texts)}
            return len(steps) <= 1 and len(set(texts)) == len(texts)
        if len(texts) > 1 and all(map(moment, texts)):
            return True
        first = 1 if len(texts) > 2 and texts[0] == "1" and row.words else 0
        return len(texts) > 1 and texts == [str(first + i) for i in range(len(texts))]

    return is_series(rows[0]) and not any(map(is_series, rows[1:3]))


def _holds_units(row: _Row, measured: set[int], surely: bool = False) -> bool:
    if row.values or not measured:
        return False
    over = [row.cells[column] for column in measured if column in row.cells]
    units = [text for text in over if is_unit(text)]
    if units and all(text in units or text == "-" for text in over):
        return True
    if surely:
        return False
    if over and set(row.cells.values()) == {"-"}:
        return True
    labels = {row.cells[column] for column in measured & row.words}
    # "Ann, absent, ill" is a row of data; a survey's questions are longer.
    is_data = bool(row.words - measured) and all(len(label) <= 12 for label in labels)
    return not is_data and len(labels) >= max(2, len(measured) / 2)
