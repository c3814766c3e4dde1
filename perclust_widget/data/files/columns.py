"""Give each column its type: numbers, dates, durations, flags, categories or text."""

import datetime
import re
from collections.abc import Mapping
from functools import cached_property
from typing import Any

import numpy as np

from ..checks import counted, listing
from .bulk import read_bulk
from .cells import Cells
from .dates import duration, iso_dates
from .grid import Grid, holds_text
from .numerals import numeral, shown_decimal
from .options import DATE_ORDERS, Options
from .source import quoted
from .words import ALWAYS_MISSING, are_categories, as_text, in_order, missing_words, near_twins

_FLAGS = {"true": True, "false": False}
_DATE_NAME = re.compile(r"(?:^|[\W_])(?:date|day|datum|fecha)(?:$|[\W_])", re.IGNORECASE)
_FLAGGED = re.compile(r"[<>≤≥~] ?-?[\d.,]+|-?[\d.,]+(?: [a-z]{1,3}| ?[*†]+| ?[(\[]\w{1,3}[)\]])")
_SERIAL_DAYS = (25_569, 55_153)  # 1970 to 2050, as spreadsheets count days
_EXACT = 2**53


def to_frame(grid: Grid, options: Options, notes: list[str]) -> Any:
    import pandas as pd

    return pd.DataFrame(_Reader(grid, options, notes).columns())


def word_column(cells: Cells, absent: frozenset[str], categories: bool) -> Any:
    """Text, or categories where that is allowed and a few words repeat."""
    import pandas as pd

    words = [None if text in absent else text for text in cells.texts]
    distinct = set(filter(None, words))
    blank = [i for i, word in enumerate(words) if word is None]
    count = len(cells.codes) - int(cells.counts[blank].sum())
    if categories and distinct and are_categories(len(distinct), count):
        return pd.Categorical(words, in_order(list(distinct)))[cells.codes]
    spread = np.array(words, dtype=object)
    spread[blank] = np.nan
    return pd.Series(spread[cells.codes])


def missing_numbers(options: Options) -> list[float]:
    numerals = [numeral(as_text(value)) for value in options.missing]
    values = [found.comma if found.point is None else found.point for found in numerals if found]
    return [value for value in values if value is not None and abs(value) < 1e308]


class _Reader:
    """Where a column leaves its decimal mark or its order of dates open, the others settle it."""

    def __init__(self, grid: Grid, options: Options, notes: list[str]) -> None:
        self.grid, self.options, self.notes = grid, options, notes
        self.cells: dict[str, Cells] = {}
        self.lost: dict[str, str] = {}

    def columns(self) -> dict[str, Any]:
        columns: dict[str, Any] = {}
        for name, column in zip(self.grid.names, self.grid.columns, strict=True):
            if not holds_text(column):
                columns[name] = column
                continue
            unusual = self.options.missing or self.options.keeps_text(name)
            columns[name] = None if unusual else read_bulk(column)
            if columns[name] is None:
                self.cells[name] = Cells(name, column, self.options)
        for name, column in zip(self.grid.names, self.grid.columns, strict=True):
            if name in self.cells:
                columns[name] = self._typed(self.cells[name])
            elif not holds_text(column):
                columns[name] = self._tidy(name, column)
        if self.lost:
            each = [f"column {name!r}: {what}" for name, what in self.lost.items()]
            rest = f"; and in {listing(list(self.lost)[3:], 50)}" if len(each) > 3 else ""
            self.notes.append(
                f"cells that do not fit their column are now missing, in {'; '.join(each[:3])}"
                f"{rest}. To keep a column as written, give text={next(iter(self.lost))!r}."
            )
        return columns

    def _typed(self, cells: Cells) -> Any:
        if self.options.keeps_text(cells.name):
            return word_column(cells, frozenset({""}), categories=False)
        if ALWAYS_MISSING.issuperset(cells.texts):
            return np.full(len(cells.codes), np.nan)
        for read in (self._numbers, self._dates, self._durations, self._flags):
            if (column := read(cells)) is not None:
                return column
        for kind, found in (("numbers", cells.numerals), ("dates", cells.moments)):
            if found and not cells.mostly(found) and not cells.are_codes:
                good, words = cells.share(found)
                if good > words or (kind == "numbers" and _are_flagged(cells)):
                    self.notes.append(
                        f"column {cells.name!r} was kept as text: beside its {kind} it has "
                        f"{self._described(cells, cells.strays(found))}. If such cells mean "
                        "that there is no value, list them under missing."
                    )
        column = word_column(cells, missing_words(cells.texts), categories=True)
        if twins := near_twins(getattr(column, "categories", ())):
            self.notes.append(
                f"column {cells.name!r} has both {quoted(twins[0])} and {quoted(twins[1])}, "
                "which were kept as two categories."
            )
        return column

    def _place(self, cells: Cells, cell: int) -> str:
        row = self.grid.rows[np.argmax(cells.codes == cell)]
        return f"{quoted(cells.texts[cell])} in {self.grid.row_word} {row:,}"

    def _described(self, cells: Cells, strays: list[int]) -> str:
        count = int(cells.counts[strays].sum())
        first = self._place(cells, strays[0])
        return first if count == 1 else f"{counted(count, 'cell')} such as {first}"

    def _spread(self, cells: Cells, values: Mapping[int, Any], dtype: Any, gap: Any) -> np.ndarray:
        """A value for each row, noting the cells that had none."""
        if strays := cells.strays(values):
            self.lost[cells.name] = self._described(cells, strays)
        distinct = np.full(len(cells.texts), gap, dtype)
        distinct[list(values)] = np.array(list(values.values()), dtype)
        return distinct[cells.codes]

    def _numbers(self, cells: Cells) -> Any:
        if not cells.mostly(cells.numerals) or cells.are_codes:
            return None
        units = {found.unit for found in cells.numerals.values() if found.point or found.comma}
        if len(units - {""}) > 1 or units == {"", "%"}:
            mixed = " and ".join(sorted(unit or "plain numbers" for unit in units))
            self.notes.append(f"column {cells.name!r} was kept as text, since it mixes {mixed}.")
            return None
        decimal = self._decimal(cells)
        read = ((i, found.value(decimal)) for i, found in cells.numerals.items())
        values = {i: value for i, value in read if value is not None}
        if not cells.mostly(values):
            odd = next(i for i in cells.numerals if i not in values)
            raise ValueError(
                f"column {cells.name!r} has {self._place(cells, odd)}, which is not a number "
                f"with the decimal mark {decimal!r}. Write all its numbers one way, or give "
                f"text={cells.name!r}."
            )
        whole = all(isinstance(value, int) and abs(value) < 2**63 for value in values.values())
        if whole and max(map(abs, values.values())) > _EXACT:
            return self._long_integers(cells, values)
        floats = {
            i: float(str(value)) if abs(value) > _EXACT else value for i, value in values.items()
        }
        return self._tidy(cells.name, self._spread(cells, floats, float, np.nan))

    def _long_integers(self, cells: Cells, values: Mapping[int, Any]) -> Any:
        import pandas as pd

        numbers = self._spread(cells, values, np.int64, 0)
        gaps = ~np.isin(cells.codes, list(values))
        return pd.arrays.IntegerArray(numbers, gaps) if gaps.any() else numbers

    def _tidy(self, name: str, numbers: np.ndarray) -> np.ndarray:
        if (absent := missing_numbers(self.options)) and (gaps := np.isin(numbers, absent)).any():
            numbers = np.where(gaps, np.nan, numbers)
        low, high = numbers.min(), numbers.max()  # NaN if there is a gap
        exact = numbers.dtype.kind == "f" and -_EXACT <= low <= high <= _EXACT
        if exact and float(numbers[0]).is_integer() and (numbers == np.floor(numbers)).all():
            numbers = numbers.astype(np.int64)
        if _DATE_NAME.search(name) and _SERIAL_DAYS[0] <= low <= high <= _SERIAL_DAYS[1]:
            self.notes.append(
                f"column {name!r} was kept as numbers, such as {numbers[0]}. If they are a "
                "spreadsheet's serial dates, format them as dates there and save it again."
            )
        return numbers

    @cached_property
    def _shown_decimals(self) -> list[str]:
        """The marks that the columns of numbers need."""
        shown = self.grid.decimals | {
            shown_decimal(cells.numerals.values())
            for cells in self.cells.values()
            if cells.mostly(cells.numerals) and not cells.are_codes
        }
        return [mark for mark in shown if mark]

    def _decimal(self, cells: Cells) -> str:
        if own := shown_decimal(cells.numerals.values()):
            return self.options.decimal or own
        doubtful = [i for i, found in cells.numerals.items() if found.is_ambiguous]
        if self.options.decimal or not doubtful:
            return self.options.decimal or "."
        if len(marks := self._shown_decimals) == 1:
            return marks[0]
        texts = [cells.texts[i] for i in doubtful]
        # Whoever writes 1.500 for one and a half writes 12.000, not 12.
        grouped = any(text.endswith("0") for text in texts) and any(
            cells.texts[i].isdigit() for i in cells.numerals
        )
        pointed = not grouped and not any("," in text for text in texts)
        if not marks and (self.grid.separator == "," or (self.grid.separator != ";" and pointed)):
            return "."
        found = cells.numerals[doubtful[0]]
        raise ValueError(
            f"column {cells.name!r} is ambiguous: {self._place(cells, doubtful[0])} is "
            f"{found.point} with decimal='.' and {found.comma} with decimal=','. Give one of them."
        )

    def _dates(self, cells: Cells) -> Any:
        import pandas as pd

        present = cells.present
        if present and (dates := iso_dates([cells.texts[i] for i in present])) is not None:
            distinct = np.full(len(cells.texts), "NaT", dates.dtype)
            distinct[present] = dates
            return distinct[cells.codes]
        if not cells.mostly(cells.moments):
            return None
        zoned = {found.zoned for found in cells.moments.values()}
        if len(zoned) > 1:
            self.notes.append(
                f"column {cells.name!r} was kept as text: only some of its times have a time zone."
            )
            return None
        order = self._date_order(cells)
        values = {i: getattr(found, order) for i, found in cells.moments.items()}
        self._note_future(cells, values)
        column = self._spread(cells, values, "datetime64[us]", "NaT")
        return pd.Series(column).dt.tz_localize("UTC") if True in zoned else column

    def _note_future(self, cells: Cells, dates: Mapping[int, datetime.datetime]) -> None:
        """A year of two digits that is still to come is often one of the last century."""
        guessed = [i for i in dates if cells.moments[i].short_year]
        latest = max(guessed, key=dates.__getitem__, default=None)
        if latest is not None and dates[latest].year > datetime.date.today().year:
            self.notes.append(
                f"in column {cells.name!r}, {self._place(cells, latest)} was read as "
                f"{dates[latest]:%Y-%m-%d}, which is in the future. If it is a century earlier, "
                "write the years with four digits."
            )

    def _date_order(self, cells: Cells) -> str:
        moments, fitting = cells.moments, _fitting_orders(cells)
        if self.options.date_order in fitting:
            return str(self.options.date_order)
        if self.options.date_order or not fitting:
            misfits = [
                f"{self._place(cells, next(i for i in moments if not getattr(moments[i], order)))} "
                f"does not fit date_order={order!r}"
                for order in (
                    [self.options.date_order] if self.options.date_order else ["dmy", "mdy"]
                )
            ]
            raise ValueError(
                f"in column {cells.name!r}, {' and '.join(misfits)}. Write all its dates one way, "
                f"or give text={cells.name!r}."
            )
        order = fitting[0]
        doubtful = [i for i, found in moments.items() if found.dmy != found.mdy]
        if fitting[:2] == ["dmy", "mdy"] and not all(moments[i].dotted for i in doubtful):
            order = self._shared_order(cells, doubtful[0])
        other = [i for i, found in moments.items() if getattr(found, order) != found.ymd]
        if "ymd" in fitting and other and not moments[other[0]].dotted:
            self.notes.append(
                f"in column {cells.name!r}, {self._place(cells, other[0])} was read as "
                f"{getattr(moments[other[0]], order):%Y-%m-%d}, as with date_order={order!r}. "
                "If the year comes first, give date_order='ymd'."
            )
        return order

    @cached_property
    def _shared_orders(self) -> list[str]:
        """The orders that fit every column of dates."""
        fits = [_fitting_orders(c) for c in self.cells.values() if c.mostly(c.moments)]
        return [order for order in ("dmy", "mdy") if all(order in fit for fit in fits)]

    def _shared_order(self, cells: Cells, doubtful: int) -> str:
        if len(self._shared_orders) == 1:
            return self._shared_orders[0]
        found = cells.moments[doubtful]
        raise ValueError(
            f"the dates in column {cells.name!r} are ambiguous: {self._place(cells, doubtful)} is "
            f"{found.dmy:%Y-%m-%d} with date_order='dmy' (day first) and {found.mdy:%Y-%m-%d} "
            "with date_order='mdy' (month first). Give one of them."
        )

    def _durations(self, cells: Cells) -> Any:
        values = cells.parsed(duration)
        if not cells.mostly(values):
            return None
        return self._spread(cells, values, "timedelta64[us]", "NaT")

    def _flags(self, cells: Cells) -> Any:
        import pandas as pd

        values = cells.parsed(lambda text: _FLAGS.get(text.lower()))
        if not values or cells.share(values)[1]:
            return None
        flags = self._spread(cells, values, float, np.nan)
        gaps = np.isnan(flags)
        return pd.arrays.BooleanArray(flags == 1, gaps) if gaps.any() else flags == 1


def _are_flagged(cells: Cells) -> bool:
    """Whether most of the cells that are no numbers are such as ``5.2 p`` or ``<0.1``."""
    strays = cells.strays(cells.numerals)
    return 2 * sum(bool(_FLAGGED.fullmatch(cells.texts[i])) for i in strays) > len(strays)


def _fitting_orders(cells: Cells) -> list[str]:
    moments = cells.moments.values()
    return [order for order in DATE_ORDERS if all(getattr(found, order) for found in moments)]
