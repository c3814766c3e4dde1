"""One column of a user's table, as float64 values with what is needed to read them back."""

import datetime as dt
from collections.abc import Hashable
from dataclasses import dataclass, field, replace
from functools import cached_property
from numbers import Number
from typing import Any, Literal

import numpy as np

from .checks import listing, suggestion
from .scalars import as_hours, as_moment, as_seconds, plain
from .texts import clock_text, moment_texts, number_text, telling_digits

Kind = Literal["number", "date", "category", "text"]
#: The units of durations, and of times of day.
SECONDS = "s"
HOURS = "h"
_MEASURES = {SECONDS: "durations", HOURS: "times of day"}
#: A browser has no dates further from 1970, in milliseconds. Engines write infinity beyond it.
MAX_DATE = 8.64e15
_FIRST_ZONED = np.datetime64("0001-01-02", "ms").astype(float)
_LAST_ZONED = np.datetime64("9999-12-31", "ms").astype(float)


@dataclass(frozen=True, eq=False)
class Column:
    """Values are numbers, milliseconds since 1970 (UTC), or positions in ``categories``.

    NaN marks a missing value in every kind. Text has categories too: its distinct values, sorted.
    ``ordered`` says that the order of the categories has a meaning.
    """

    name: Hashable
    kind: Kind
    values: np.ndarray
    categories: tuple[Any, ...] = ()
    time_zone: Any = None
    unit: str = ""
    ordered: bool = False
    #: Whether the categories are the printed forms of objects, such as dicts.
    printed: bool = False
    #: The whole numbers that ``values`` rounds. A copy with other values does not inherit them.
    exact: np.ndarray | None = field(default=None, init=False, repr=False)

    def with_exact(self, integers: np.ndarray) -> "Column":
        column = replace(self)
        object.__setattr__(column, "exact", integers)
        return column

    @property
    def nominal(self) -> bool:
        """Whether its values are names, whose order is an accident."""
        return self.kind in ("category", "text") and not self.ordered

    @property
    def title(self) -> str:
        unit = "UTC" if self.time_zone is not None else self.unit
        return f"{self.name} ({unit})" if unit else str(self.name)

    def require(self, argument: str, *kinds: Kind) -> "Column":
        """This column, if it is of one of the kinds that an argument can use."""
        if self.kind in kinds:
            return self
        words = {"number": "numbers", "date": "dates", "category": "categories", "text": "text"}
        example = f" such as {listing(self.categories[:2])}" if self.categories else ""
        convert = "Choose another column"
        if self.kind == "text":
            words_too = ', or with .astype("category")' if "category" in kinds else ""
            convert = f"Convert it first, with pd.to_numeric{words_too}"
        raise ValueError(
            f"{argument}: column {self.name!r} holds {words[self.kind]}{example}, but "
            f"{' or '.join(words[kind] for kind in kinds)} are needed. {convert}."
        )

    def to_number(self, argument: str, value: Any) -> float:
        """A value in the column's own units, on the same footing as ``values``."""
        try:
            return self._number(plain(value))
        except (TypeError, ValueError, OverflowError):
            raise ValueError(
                f"{argument}: {value!r} is not a value of the {self.kind} column {self.name!r}."
                f"{suggestion(value, self.categories)}"
            ) from None

    def _number(self, value: Any) -> float:
        if value in self.categories:
            return float(self.categories.index(value))
        is_duration = isinstance(value, dt.timedelta | np.timedelta64)
        if self.unit == SECONDS and (is_duration or _is_words(value)):
            return as_seconds(value)
        if self.unit == HOURS and (isinstance(value, dt.time) or _is_words(value)):
            return as_hours(value)
        if self.kind == "date" and not is_duration and not isinstance(value, Number):
            moment = as_moment(value)
            if np.isnat(moment):
                raise ValueError(value)
            return float(milliseconds(moment))
        if is_duration or isinstance(value, np.datetime64):  # float would give their ticks
            raise ValueError(value)
        return float(value)

    def values_like(self, fitted: "Column") -> np.ndarray:
        """These values on the footing of a column that a model was fitted to."""
        if self.categories == fitted.categories:
            self._require_like(fitted)
            return self.values
        present = np.isfinite(self.values)
        used, places = np.unique(self.values[present], return_inverse=True)
        found = [self.categories[int(code)] for code in used] if self.categories else used.tolist()
        if not fitted.categories:
            numbers = [fitted.to_number("X", value) for value in found]
        else:
            if self.kind == "date":
                found = list(self.from_numbers(used))
            codes = {category: code for code, category in enumerate(fitted.categories)}
            strangers = [value for value in found if value not in codes]
            if strangers and self._holds_positions_in(fitted):
                return self.values
            if strangers:
                raise ValueError(
                    f"X: {strangers[0]!r} is not a value of the category column {fitted.name!r}."
                    f"{suggestion(strangers[0], codes) or f' It has {listing(codes)}.'}"
                )
            numbers = [codes[value] for value in found]
        values = self.values.copy()
        values[present] = np.array(numbers, float)[places]
        return values

    def _require_like(self, fitted: "Column") -> None:
        """Plain numbers pass for dates and times, since centres are given so."""
        measure = "dates" if self.kind == "date" else _MEASURES.get(self.unit)
        if measure and (self.kind, self.unit) != (fitted.kind, fitted.unit):
            raise ValueError(
                f"X: column {fitted.name!r} holds {measure}, but did not when it was fitted. "
                "Give it the type that it had then."
            )

    def _holds_positions_in(self, fitted: "Column") -> bool:
        """Whether these can only be places along an axis of categories, as centres are."""
        numbered = any(type(category) in (int, float) for category in fitted.categories)
        if self.kind != "number" or (numbered and not isinstance(self.name, int)):
            return False
        outside = (self.values < -0.5) | (self.values > len(fitted.categories) - 0.5)
        return not outside.any()

    def without_unused(self) -> "Column":
        """The column with only the categories that some row has."""
        present = ~np.isnan(self.values)
        used, codes = np.unique(self.values[present], return_inverse=True)
        values = self.values.copy()
        values[present] = codes
        categories = tuple(self.categories[int(code)] for code in used)
        return replace(self, values=values, categories=categories)

    def from_numbers(self, numbers: np.ndarray) -> Any:
        """Numbers back in the column's own units; between two categories, the nearer one."""
        if self.kind == "number":
            return numbers
        import pandas as pd

        if self.kind == "date":
            dates = pd.DatetimeIndex(_moments(numbers))
            if self.time_zone is None:
                return dates
            # pandas cannot show a zoned time after the year 9999, or before the year 1.
            far = (numbers < _FIRST_ZONED) | (numbers > _LAST_ZONED)
            return dates.tz_localize("UTC").tz_convert("UTC" if far.any() else self.time_zone)
        categories = pd.Index(list(self.categories), tupleize_cols=False)
        return pd.Categorical.from_codes(self._codes(numbers), categories)

    def _codes(self, numbers: np.ndarray) -> np.ndarray:
        nearest = np.clip(np.round(numbers), 0, len(self.categories) - 1)
        return np.where(np.isfinite(numbers), nearest, -1).astype(int)

    def texts(self, numbers: np.ndarray) -> list[str]:
        """Values as a reader should see them."""
        known = np.isfinite(numbers)
        if self.unit == HOURS:
            shown = [clock_text(hours) for hours in np.where(known, numbers, 0).tolist()]
        elif self.kind == "number":
            shown = [number_text(float(number), self._digits) for number in numbers.tolist()]
            known = ~np.isnan(numbers)
        elif self.kind == "date":
            shown = moment_texts(_moments(numbers))
        else:
            codes = self._codes(numbers).tolist()
            shown = [str(self.categories[code]) if code >= 0 else "" for code in codes]
        return [text if ok else "missing" for text, ok in zip(shown, known, strict=True)]

    def texts_at(self, rows: np.ndarray) -> list[str]:
        """The texts of some rows, with every digit of a long whole number."""
        texts = self.texts(self.values[rows])
        if self.exact is None:
            return texts
        found = zip(self.exact[rows].tolist(), texts, strict=True)
        return [str(whole) if isinstance(whole, int) else text for whole, text in found]

    @cached_property
    def _digits(self) -> int | None:
        return telling_digits(self.values)


def milliseconds(moments: Any) -> np.ndarray:
    """NumPy's dates as ``Column.values`` holds them."""
    if np.datetime_data(moments.dtype)[0] in ("ns", "ps", "fs", "as"):
        moments = moments.astype("datetime64[us]")
    if np.datetime_data(moments.dtype)[0] == "us":
        values = moments.astype(np.int64) / 1000
    else:
        values = moments.astype("datetime64[ms]").astype(np.int64).astype(float)
    values = np.where(np.abs(values) > MAX_DATE, np.copysign(np.inf, values), values)
    return np.where(np.isnat(moments), np.nan, values)


def _moments(numbers: np.ndarray) -> np.ndarray:
    known = np.abs(numbers) <= MAX_DATE
    # The parts are apart, since a far date has more microseconds than a float has digits.
    fraction, whole = np.modf(np.where(known, numbers, 0))
    ticks = whole.astype(np.int64) * 1000 + np.round(fraction * 1000).astype(np.int64)
    return np.where(known, ticks.astype("datetime64[us]"), np.datetime64("NaT", "us"))


def _is_words(value: Any) -> bool:
    """Whether it is text other than that of a number."""
    return isinstance(value, str) and bool(value.strip("+-.0123456789e "))
