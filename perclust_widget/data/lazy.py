"""Tables that stay in their engine: a DuckDB relation, a Polars LazyFrame or a Dask data frame."""

from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, reduce
from operator import add
from typing import Any, Literal

import narwhals.stable.v2 as nw
import numpy as np

from .column import Column
from .engines import column_names, lazy_engine, renamed, thinned
from .lazy_columns import declared_categories, is_worded, with_working_columns
from .table import Table

MAX_CATEGORIES = 200
#: Engines limit how deep an expression may be.
_MAX_DEPTH = 32
#: The first rows usually settle a question about a column.
_FIRST_ROWS = 1_000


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
    user's name is never part of a query. ``w0``, ``w1``, … hold their numbers or texts.
    """

    lazy = True

    def __init__(self, native: Any) -> None:
        # Dask lets its owner set and delete columns in place.
        self.native = native.copy() if lazy_engine(native) == "dask" else native
        self.names = column_names(native)
        self.keys = [f"c{position}" for position in range(len(self.names))]
        working, self._types = with_working_columns(renamed(native, self.keys), self.names)
        self.frame: Any = nw.from_native(working)
        self._counts: dict[int, dict[str, int] | None] = {}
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

    def declared(self, name: Any, argument: str = "column") -> Column:
        """As ``describe``, but with only the categories that its type lists: it asks no query."""
        return self._types[self.position(name, argument)]

    def word_counts(self, name: Any) -> dict[str, int] | None:
        """How many rows have each text, in sorted order; None if there are too many texts."""
        position = self.position(name)
        if position not in self._counts:
            words = self.frame.select(word=nw.col(f"w{position}"))
            hopeless = _word_counts(_first_rows(words)) is None
            self._counts[position] = None if hopeless else _word_counts(words)
        return self._counts[position]

    def with_words(self, name: Any, argument: str = "column") -> Column:
        """As ``describe``, but text that has few values lists them as its categories."""
        column = self.describe(name, argument)
        if column.kind != "text":
            return column
        return replace(column, categories=tuple(self.word_counts(name) or ()))

    def number(self, name: Any) -> nw.Expr:
        """The column as ``Column.values`` would hold it. Test it with ``present``."""
        column = self.with_words(name)
        working = nw.col(f"w{self.position(name)}")
        if not is_worded(column):
            return working
        matches = [
            (working == nw.lit(str(value))).fill_null(False).cast(nw.Float64) * code
            for code, value in enumerate(column.categories or [""])
        ]
        return nw.when(~working.is_null()).then(total(matches))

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

    def ranges(self, names: Sequence[Hashable]) -> list[tuple[float, float]]:
        """The least and the greatest finite value of each column, in one query."""
        numbers = map(self.number, names)
        finite = {
            f"v{i}": nw.when(present(number)).then(number) for i, number in enumerate(numbers)
        }
        ends = [end for key in finite for end in (nw.col(key).min(), nw.col(key).max())]
        found = totals(self.frame.select(**finite), ends) if ends else np.empty(0)
        return [(low, high) for low, high in found.reshape(-1, 2).tolist()]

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
        for frame in (_first_rows(self.frame), self.frame):
            if doubtful:
                counts = [present(self.number(name)).cast(nw.Float64).sum() for name in doubtful]
                n_rows, *found = totals(frame, [nw.len(), *counts])
                doubtful = [
                    name for name, count in zip(doubtful, found, strict=True) if not count > 0
                ]
        return doubtful if n_rows else []

    def restored(self, frame: Any) -> Any:
        """A filtered ``frame`` as the engine's own lazy table, with just the user's columns."""
        return renamed(frame.select(*self.keys).to_native(), self.names)

    def take(self, rows: np.ndarray) -> Any:
        raise ValueError("A lazy table has no row positions; filter it in its engine.")

    def read(self, position: int) -> Column:
        column = self._types[position]
        if column.kind != "category":
            return column
        categories = column.categories
        if not categories and lazy_engine(self.native) == "dask":
            categories = declared_categories(self.frame.to_native()[self.keys[position]])
        if not 0 < len(categories) <= MAX_CATEGORIES:
            used = self.word_counts(column.name)
            if used is None:
                raise ValueError(
                    f"Column {column.name!r} has more than the {MAX_CATEGORIES} categories that a "
                    "lazy table may have on an axis; number them in the engine first."
                )
            categories = tuple(each for each in categories or used if str(each) in used)
        return replace(column, categories=categories)


def _first_rows(frame: Any) -> Any:
    if frame.implementation.is_dask():  # its head of a sorted frame loses the column to sort by
        return nw.from_native(frame.to_native().partitions[0])
    return frame.head(_FIRST_ROWS)


def _word_counts(words: Any) -> dict[str, int] | None:
    counts = words.drop_nulls().group_by("word").agg(nw.len()).head(MAX_CATEGORIES + 1)
    if counts.implementation.is_duckdb():  # this way needs no PyArrow
        rows = counts.to_native().fetchall()
    else:
        rows = counts.collect().rows()
    return dict(sorted(rows)) if len(rows) <= MAX_CATEGORIES else None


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


def no_rows(frame: Any) -> Any:
    """A ``LazyTable``'s frame, emptied. Not ``head(0)``, which some engines compute at once."""
    is_null = nw.col("c0").is_null()
    return frame.filter(is_null & ~is_null)


def with_extreme(
    frame: Any, name: str, which: Literal["min", "max"], terms: Sequence[nw.Expr]
) -> Any:
    """The frame with each row's least or greatest term as the column ``name``."""
    if not frame.implementation.is_dask():
        across = nw.min_horizontal if which == "min" else nw.max_horizontal
        return frame.with_columns(**{name: across(terms)})
    # Dask matches narwhals' result to the rows by their index, which several files repeat.
    columns = frame.select(**{f"term{i}": term for i, term in enumerate(terms)}).to_native()
    extreme = getattr(columns, which)(axis=1)
    return nw.from_native(frame.to_native().assign(**{name: extreme}))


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
