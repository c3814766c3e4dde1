"""One test of one column: as a mask, in words, for ``DataFrame.query`` and in SQL."""

import datetime as dt
import keyword
import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Hashable
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ...data.column import HOURS, SECONDS, Column
from ...data.texts import clock_text


def bare(column: Column) -> Column:
    """Without its values and its texts, so that a rule does not keep the table alive."""
    return replace(column, values=np.empty(0), categories=())


def _query_name(name: Hashable) -> str:
    if not isinstance(name, str) or not name.isprintable():
        raise ValueError(
            f"DataFrame.query cannot name the column {name!r}. Rename it, or use rule.mask(data)."
        )
    is_plain = name.isascii() and name.isidentifier() and not keyword.iskeyword(name)
    return name if is_plain else "`" + name.replace("`", "``") + "`"


def _sql_name(name: Hashable) -> str:
    return '"' + str(name).replace('"', '""') + '"'


def _sql_value(value: Any) -> str:
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, int | float):
        return repr(value)
    return "'" + str(value).replace("'", "''") + "'"


@dataclass(frozen=True, eq=False)
class Condition(ABC):
    """``column`` tells the name and the kind. It holds no values."""

    column: Column

    @abstractmethod
    def holds(self, column: Column) -> np.ndarray:
        """Which rows of a column of that name pass."""

    @abstractmethod
    def __str__(self) -> str: ...

    @abstractmethod
    def to_query(self) -> str: ...

    @abstractmethod
    def to_sql(self) -> str: ...


@dataclass(frozen=True, eq=False)
class Missing(Condition):
    is_missing: bool = True

    def holds(self, column: Column) -> np.ndarray:
        return np.isnan(column.values) == self.is_missing

    def __str__(self) -> str:
        return f"{self.column.name} is {'missing' if self.is_missing else 'not missing'}"

    def to_query(self) -> str:
        return f"{_query_name(self.column.name)}.{'isna' if self.is_missing else 'notna'}()"

    def to_sql(self) -> str:
        return f"{_sql_name(self.column.name)} IS {'NULL' if self.is_missing else 'NOT NULL'}"


@dataclass(frozen=True, eq=False)
class Interval(Condition):
    """Both ends are included. Missing values fail, unless ``or_missing``."""

    low: float = -math.inf
    high: float = math.inf
    or_missing: bool = False

    def holds(self, column: Column) -> np.ndarray:
        column.require("data", self.column.kind)
        is_inside = (column.values >= self.low) & (column.values <= self.high)
        return is_inside | np.isnan(column.values) if self.or_missing else is_inside

    def __str__(self) -> str:
        return f"{self._range_text()} (or missing)" if self.or_missing else self._range_text()

    def to_query(self) -> str:
        test = self._range_query()
        return f"({test} or {Missing(self.column).to_query()})" if self.or_missing else test

    def to_sql(self) -> str:
        test = self._tests(_sql_name(self.column.name), "=", self._sql_end, " AND ")
        return f"({test} OR {Missing(self.column).to_sql()})" if self.or_missing else test

    def _range_text(self) -> str:
        name = self.column.title
        low, high = (self._text(end) if math.isfinite(end) else "" for end in (self.low, self.high))
        if self.low == self.high:
            return f"{name} = {low}"
        if low and high:
            return f"{low} ≤ {name} ≤ {high}"
        return f"{name} ≥ {low}" if low else f"{name} ≤ {high}"

    def _range_query(self) -> str:
        name = _query_name(self.column.name)
        if self.column.unit == SECONDS:
            name += ".dt.total_seconds()"
        if self.column.unit == HOURS:  # times of day are objects, whose text sorts as they do
            tests = self._tests(f"{name}.astype('str')", "==", self._query_value, " and ")
            return f"{name}.notna() and {tests}"
        return self._tests(name, "==", self._query_value, " and ")

    def _tests(self, name: str, equals: str, write: Callable[[float], str], joint: str) -> str:
        if self.low == self.high:
            return f"{name} {equals} {write(self.low)}"
        ends = (">=", self.low), ("<=", self.high)
        return joint.join(f"{name} {sign} {write(end)}" for sign, end in ends if math.isfinite(end))

    def _text(self, end: float) -> str:
        if self.column.kind == "date":
            return self.column.texts(np.array([end]))[0]
        if self.column.unit == HOURS:
            return clock_text(end)
        return f"{end:.0f}" if end.is_integer() and abs(end) < 1e16 else repr(end)

    def _moment(self, end: float) -> str:
        """With its zone, so that no engine reads it as local time."""
        text = self._text(end)
        if self.column.time_zone is None:
            return text
        return text + ("+00:00" if " " in text else " 00:00:00+00:00")

    def _query_value(self, end: float) -> str:
        if self.column.kind == "date":
            return repr(self._moment(end))
        return repr(self._text(end)) if self.column.unit == HOURS else self._text(end)

    def _sql_end(self, end: float) -> str:
        if self.column.kind == "date":
            kind = "TIMESTAMP" if self.column.time_zone is None else "TIMESTAMP WITH TIME ZONE"
            return f"{kind} '{self._moment(end)}'"
        if self.column.unit == SECONDS:
            return f"INTERVAL '{end:f} seconds'"
        return f"TIME '{self._text(end)}'" if self.column.unit == HOURS else self._text(end)


@dataclass(frozen=True, eq=False)
class OneOf(Condition):
    """Some categories, with or without the missing values."""

    values: tuple[Any, ...] = ()
    or_missing: bool = False

    def holds(self, column: Column) -> np.ndarray:
        wanted: list[float]
        if column.categories and column.printed != self.column.printed:
            texts = {*map(str, self.values)}
            wanted = [i for i, value in enumerate(column.categories) if str(value) in texts]
        elif column.categories:
            wanted = [i for i, value in enumerate(column.categories) if value in self.values]
        else:  # categories of numbers, which this table holds as plain numbers
            wanted = [column.to_number("data", value) for value in self.values]
        return np.isin(column.values, wanted) | (np.isnan(column.values) & self.or_missing)

    def __str__(self) -> str:
        *others, last = [*map(str, self.values), *["missing"] * self.or_missing]
        return f"{self.column.name} is {', '.join(others)}{' or ' if others else ''}{last}"

    def to_query(self) -> str:
        name = _query_name(self.column.name)
        is_plain = all(isinstance(value, str | int | float) for value in self.values)
        if is_plain and not self.column.printed:
            test = f"{name} in {list(self.values)!r}"
        else:  # such as dicts, or the intervals of pandas.cut
            test = f"{name}.astype('str') in {[_written(value) for value in self.values]!r}"
        return f"({test} or {name}.isna())" if self.or_missing else test

    def to_sql(self) -> str:
        name = _sql_name(self.column.name)
        test = f"{name} IN ({', '.join(map(_sql_value, self.values))})"
        return f"({test} OR {name} IS NULL)" if self.or_missing else test


def _written(value: Any) -> str:
    return str(value).removesuffix(" 00:00:00") if isinstance(value, dt.date) else str(value)


@dataclass(frozen=True, eq=False)
class Contains(Condition):
    """The text holds these letters, in any case. They are letters, so they need no escapes."""

    word: str = ""
    #: Whether some values are not text, so that pandas must print them first.
    in_objects: bool = False

    def holds(self, column: Column) -> np.ndarray:
        column.require("data", "text", "category")
        found = [self.word in str(text).lower() for text in column.categories]
        return np.array([*found, False])[np.nan_to_num(column.values, nan=-1).astype(np.intp)]

    def __str__(self) -> str:
        return f"{self.column.name} contains “{self.word}”"

    def to_query(self) -> str:
        name = _query_name(self.column.name)
        if self.in_objects:
            name = f"{name}.notna() and {name}.astype('str')"
        return f"{name}.str.lower().str.contains({self.word!r}, regex=False, na=False)"

    def to_sql(self) -> str:
        return f"LOWER({_sql_name(self.column.name)}) LIKE {_sql_value(f'%{self.word}%')}"
