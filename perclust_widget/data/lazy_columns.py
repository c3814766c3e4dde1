"""Each engine's types of column, read as they would be in memory.

narwhals counts DuckDB's zoned times by the clock, and has no numbers for times of day. So the
engine itself gets a working column beside each of the user's. It drops those that no query uses.
"""

from collections.abc import Hashable, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from .column import HOURS, MAX_DATE, SECONDS, Column
from .engines import lazy_engine, polars_number
from .series import from_array

_NOTHING = np.empty(0)
_FLAGS = (False, True)
_DUCKDB_NUMBERS = ("float", "double", "decimal", "bignum", "null")
#: The type of a Dask column of Python objects is judged by this many rows.
_JUDGED_ROWS = 1_000


def with_working_columns(native: Any, names: Sequence[Hashable]) -> tuple[Any, list[Column]]:
    """A table of ``c0``, ``c1``, … with ``w0``, ``w1``, … added, and what each column holds.

    A working column has the numbers of ``Column.values``, or the text of categories and words.
    Categories that the type does not list are left empty.
    """
    readers = {"duckdb": _of_duckdb, "polars": _of_polars, "dask": _of_dask}
    return readers[str(lazy_engine(native))](native, names)


def is_worded(column: Column) -> bool:
    """Whether the working column holds text."""
    is_flag = column.categories == _FLAGS and column.categories[0] is False
    return column.kind in ("category", "text") and not is_flag


def _of_duckdb(native: Any, names: Sequence[Hashable]) -> tuple[Any, list[Column]]:
    import narwhals.stable.v2 as nw

    schema = nw.from_native(native).collect_schema()
    columns = []
    expressions = ["*"]
    for position, (name, dtype) in enumerate(zip(names, native.types, strict=True)):
        key = f"c{position}"
        column = Column(name, "number", _NOTHING)
        if dtype.id.startswith(("date", "timestamp")):
            zone = getattr(schema[key], "time_zone", None)
            column = Column(name, "date", _NOTHING, time_zone=zone)
            moment = f"epoch({key}) * 1000" if dtype.id == "date" else f"epoch_us({key}) / 1000"
            working = (
                f"CASE WHEN abs({moment}) <= {MAX_DATE} THEN {moment} "
                f"WHEN {key} IS NOT NULL THEN 'infinity'::DOUBLE END"
            )
        elif dtype.id.startswith("time"):
            column = replace(column, unit=HOURS)
            working = f"epoch_us({key}::TIME) / 3.6e9"
        elif dtype.id == "interval":
            column = replace(column, unit=SECONDS)
            working = f"epoch_us({key}) / 1e6"
        elif dtype.id == "boolean":
            column = Column(name, "category", _NOTHING, _FLAGS)
            working = f"{key}::DOUBLE"
        elif dtype.id in _DUCKDB_NUMBERS or schema[key].is_numeric():
            working = f"{key}::DOUBLE"
        else:
            column = _worded(name, getattr(schema[key], "categories", None))
            # DuckDB makes an enum of every categorical, and an unordered one comes sorted.
            column = replace(column, ordered=list(column.categories) != sorted(column.categories))
            working = f"{key}::VARCHAR"
        columns.append(column)
        expressions.append(f"{working} AS w{position}")
    return native.select(", ".join(expressions)), columns


def _of_polars(native: Any, names: Sequence[Hashable]) -> tuple[Any, list[Column]]:
    import polars as pl

    columns = []
    expressions = []
    for position, (name, dtype) in enumerate(
        zip(names, native.collect_schema().dtypes(), strict=True)
    ):
        raw = pl.col(f"c{position}")
        if dtype in (pl.String, pl.Categorical, pl.Enum):
            column = _worded(name, dtype.categories if dtype == pl.Enum else None)
            column = replace(column, kind="category") if dtype == pl.Categorical else column
            working = raw.cast(pl.String)
        elif dtype.is_numeric() or dtype.is_temporal() or dtype in (pl.Boolean, pl.Null):
            column = from_array(name, pl.Series(dtype=dtype))
            working = polars_number(raw, dtype)
        else:  # lists and the like have no text
            column = _worded(name, None)
            working = pl.lit(None, pl.String)
        columns.append(column)
        expressions.append(working.alias(f"w{position}"))
    return native.with_columns(expressions), columns


def _of_dask(native: Any, names: Sequence[Hashable]) -> tuple[Any, list[Column]]:
    import pandas as pd

    columns = []
    working = {}
    for position, (name, dtype) in enumerate(zip(names, native.dtypes, strict=True)):
        raw = native[f"c{position}"]
        column = _dask_column(name, raw)
        if is_worded(column):
            made = raw.map_partitions(_texts, meta=pd.Series(dtype="string"))
        elif dtype.kind in "iuf" and isinstance(dtype, np.dtype):
            made = raw.astype(float)
        else:
            made = raw.map_partitions(_numbers, meta=pd.Series(dtype=float))
        columns.append(column)
        working[f"w{position}"] = made
    return native.assign(**working), columns


def _dask_column(name: Hashable, raw: Any) -> Column:
    import pandas as pd

    if isinstance(raw.dtype, pd.CategoricalDtype):
        known = tuple(raw.dtype.categories.tolist()) if raw.cat.known else ()
        return Column(name, "category", _NOTHING, known, ordered=bool(raw.dtype.ordered))
    if raw.dtype == object:
        firsts = raw.dropna().map_partitions(pd.Series.head, _JUDGED_ROWS)
        some = firsts.partitions[0].compute()
        some = firsts.compute() if some.empty else some
    else:
        some = pd.Series(dtype=raw.dtype)
    try:
        column = from_array(name, some)
    except ValueError:
        return _worded(name, None)
    return _worded(name, None) if column.kind == "text" else replace(column, values=_NOTHING)


def declared_categories(raw: Any) -> tuple[Any, ...]:
    """The categories of a Dask column that keeps them in its parts, as Parquet files do."""
    found = raw.map_partitions(_own_categories, meta=(None, object)).compute()
    lists = sorted(found, key=len, reverse=True)
    merged = list(dict.fromkeys(category for each in lists for category in each))
    # Parts that found their categories each by itself say nothing of their order.
    return tuple(merged if raw.dtype.ordered or len(merged) == len(lists[0]) else sorted(merged))


def _own_categories(part: Any) -> Any:
    import pandas as pd

    return pd.Series([part.cat.categories.tolist()], dtype=object)


def _worded(name: Hashable, categories: Any) -> Column:
    if categories is None:
        return Column(name, "text", _NOTHING)
    return Column(name, "category", _NOTHING, tuple(categories), ordered=True)


def _texts(part: Any) -> Any:
    import pandas as pd

    if isinstance(part.dtype, pd.StringDtype):
        return part.astype("string")
    column = from_array(part.name, part.astype("category") if part.dtype != object else part)
    texts = np.array([*map(str, column.categories), None], object)
    return pd.Series(texts[np.nan_to_num(column.values, nan=-1).astype(int)], part.index, "string")


def _numbers(part: Any) -> Any:
    import pandas as pd

    column = from_array(part.name, part)
    if column.kind == "text":
        raise ValueError(
            f"A column of numbers or dates also holds text, such as {column.categories[-1]!r}; "
            "give it one type in Dask first."
        )
    return pd.Series(column.values, part.index)
