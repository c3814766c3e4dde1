"""Tables that stay in their engine: a DuckDB relation, a Polars LazyFrame or a Dask data frame."""

import datetime as dt
from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property, reduce
from operator import add
from typing import Any

import narwhals.stable.v2 as nw
import numpy as np

from .column import Column
from .engines import column_names, renamed, thinned
from .table import Table

MAX_CATEGORIES = 200
#: Engines limit how deep an expression may be.
_MAX_DEPTH = 32


@dataclass(frozen=True)
class Survey:
    """What one query found: the rows, those set aside by reason, and ranges over the rest."""

    n_rows: int
    set_aside: dict[str, int]
    ranges: list[tuple[float, float]]

    @property
    def n_kept(self) -> int:
        return self.n_rows - sum(self.set_aside.values())


class LazyTable(Table):
    """Only totals and samples leave the engine.

    ``frame`` is the table in narwhals with its columns renamed ``c0``, ``c1``, …, so that a
    user's name is never part of a query and any other name is free for a working column.
    """

    lazy = True

    def __init__(self, native: Any) -> None:
        self.native = native
        self.names = column_names(native)
        self._keys = [f"c{position}" for position in range(len(self.names))]
        self.frame: Any = nw.from_native(renamed(native, self._keys))
        self._schema = self.frame.collect_schema()
        self._columns = {}

    @cached_property
    def n_rows(self) -> int:  # type: ignore[override]
        return count_rows(self.frame)

    def require_rows(self) -> "LazyTable":
        """Counting is a query; ``survey`` refuses an empty table at no extra cost."""
        return self

    def column_at(self, position: int) -> Column:
        raise ValueError(
            f"This would fetch every row of column {self.names[position]!r} from a lazy table. "
            "Filter or sample it in its engine, and bring that into memory first "
            "(.df() in DuckDB, .collect() in Polars, .compute() in Dask)."
        )

    def describe(self, name: Any, argument: str = "column") -> Column:
        """A column's kind and categories, with no values. Text has no categories here."""
        position = self.position(name, argument)
        if position not in self._columns:
            self._columns[position] = self.read(position)
        return self._columns[position]

    def number(self, name: Any) -> nw.Expr:
        """The column as ``Column.values`` would hold it. Test it with ``present``."""
        column, key = self.describe(name), self._keys[self.position(name)]
        raw, dtype = nw.col(key), self._schema[key]
        if column.kind == "date":
            return _microseconds(raw, dtype, self.frame).cast(nw.Float64) / 1000
        if dtype == nw.Duration:
            return raw.dt.total_microseconds().cast(nw.Float64) / 1e6
        if column.kind == "number" or dtype == nw.Boolean:
            return raw.cast(nw.Float64)
        text = raw.cast(nw.String)
        matches = [
            (text == nw.lit(str(value))).fill_null(False).cast(nw.Float64) * code
            for code, value in enumerate(column.categories)
        ]
        return nw.when(~raw.is_null()).then(reduce(add, matches))

    def survey(
        self, numbers: Sequence[nw.Expr], tests: Sequence[tuple[str, nw.Expr]] = ()
    ) -> Survey:
        """Count the rows that fail each named test, in order, and find ranges over the others."""
        passed = [all_of([test for _, test in tests[: i + 1]]) for i in range(len(tests))]
        kept = [nw.when(passed[-1]).then(number) if passed else number for number in numbers]
        frame = self.frame.select(
            *(test.cast(nw.Int64).alias(f"passed{i}") for i, test in enumerate(passed)),
            *(number.alias(f"kept{i}") for i, number in enumerate(kept)),
        )
        counts = [nw.len(), *(nw.col(f"passed{i}").sum() for i in range(len(tests)))]
        ends = [(nw.col(f"kept{i}").min(), nw.col(f"kept{i}").max()) for i in range(len(kept))]
        found = totals(frame, [*counts, *(end for pair in ends for end in pair)])
        if found[0] == 0:
            raise ValueError("The table is empty; at least one row is needed.")
        self.n_rows = int(found[0])
        set_aside: dict[str, int] = {}
        for (reason, _), lost in zip(tests, -np.diff(found[: len(counts)]), strict=True):
            if lost:
                set_aside[reason] = set_aside.get(reason, 0) + int(lost)
        ranges = [(low, high) for low, high in found[len(counts) :].reshape(-1, 2).tolist()]
        return Survey(self.n_rows, set_aside, ranges)

    def sample(self, numbers: Sequence[nw.Expr], size: int, seed: int = 0) -> list[np.ndarray]:
        """These expressions at about ``size`` rows that the engine draws; at all, if few."""
        named = {f"v{i}": number for i, number in enumerate(numbers)}
        frame = self.frame.select(**named)
        if self.n_rows > size:
            frame = nw.from_native(thinned(frame.to_native(), size / self.n_rows, seed))
        return list(fetch(frame).values())

    def empty_columns(self, names: Sequence[Hashable]) -> list[Hashable]:
        """The columns that have no finite value. The first rows usually rule them all out."""
        doubtful = list(names)
        for frame in (self.frame.head(1_000), self.frame):
            if doubtful:
                counts = [present(self.number(name)).cast(nw.Float64).sum() for name in doubtful]
                n_rows, *found = totals(frame, [nw.len(), *counts])
                doubtful = [
                    name for name, count in zip(doubtful, found, strict=True) if not count > 0
                ]
        return doubtful if n_rows else []

    def restored(self, frame: Any) -> Any:
        """A filtered ``frame`` as the engine's own lazy table, with just the user's columns."""
        return renamed(frame.select(*self._keys).to_native(), self.names)

    def take(self, rows: np.ndarray) -> Any:
        raise ValueError("A lazy table has no row positions; filter it in its engine.")

    def read(self, position: int) -> Column:
        name, key, nothing = self.names[position], self._keys[position], np.empty(0)
        dtype = self._schema[key]
        if dtype.is_numeric() or dtype == nw.Duration:
            return Column(name, "number", nothing, unit="s" if dtype == nw.Duration else "")
        if dtype == nw.Date or dtype == nw.Datetime:
            return Column(name, "date", nothing, time_zone=getattr(dtype, "time_zone", None))
        if dtype == nw.Boolean:
            return Column(name, "category", nothing, (False, True))
        if dtype != nw.Enum and dtype != nw.Categorical:
            return Column(name, "text", nothing)
        categories = tuple(getattr(dtype, "categories", ())) or self._distinct(key)
        if len(categories) > MAX_CATEGORIES:
            raise ValueError(
                f"Column {name!r} has more than the {MAX_CATEGORIES} categories that a lazy "
                "table may have on an axis; number them in the engine first."
            )
        return Column(name, "category", nothing, categories, ordered=dtype == nw.Enum)

    def _distinct(self, key: str) -> tuple[Any, ...]:
        values = self.frame.select(key).drop_nulls().unique().head(MAX_CATEGORIES + 1)
        return tuple(sorted(values.collect()[key].to_list()))


def _microseconds(raw: nw.Expr, dtype: Any, frame: Any) -> nw.Expr:
    if not frame.implementation.is_duckdb():
        return raw.dt.timestamp("us")
    # narwhals has no timestamp for DuckDB, but it can subtract.
    moment = raw.cast(nw.Datetime("us")) if dtype == nw.Date else raw
    zone = dt.UTC if getattr(dtype, "time_zone", None) else None
    return (moment - nw.lit(dt.datetime(1970, 1, 1, tzinfo=zone))).dt.total_microseconds()


def present(number: nw.Expr) -> nw.Expr:
    """True where a number is neither null, NaN nor infinite; never null."""
    return number.is_finite().fill_null(False)


def all_of(tests: Sequence[nw.Expr]) -> nw.Expr:
    """True where every test is; a null fails."""
    return nw.all_horizontal(*(test.fill_null(False) for test in tests), ignore_nulls=False)


def total(terms: Sequence[nw.Expr]) -> nw.Expr:
    """A sum from left to right as in memory, so that ties agree; a long one by halves."""
    if len(terms) > _MAX_DEPTH:
        half = len(terms) // 2
        return total(terms[:half]) + total(terms[half:])
    return reduce(add, terms)


def fetch(frame: Any) -> Mapping[str, np.ndarray]:
    """Run a query whose result is small and numeric. Nulls become NaN."""
    if frame.implementation.is_duckdb():  # this way needs no PyArrow
        found = frame.to_native().fetchnumpy()
        return {n: np.ma.filled(np.ma.asarray(v).astype(float), np.nan) for n, v in found.items()}
    found = frame.collect()
    return {n: np.asarray(found[n].cast(nw.Float64).to_numpy(), float) for n in found.columns}


def totals(frame: Any, aggregates: Sequence[nw.Expr]) -> np.ndarray:
    """Aggregates over a whole frame, in one query."""
    named = {f"total{i}": aggregate for i, aggregate in enumerate(aggregates)}
    return np.array([values[0] for values in fetch(frame.select(**named)).values()])


def count_rows(frame: Any) -> int:
    return int(totals(frame, [nw.len()])[0])
