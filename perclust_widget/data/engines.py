"""What narwhals cannot ask of a lazy engine, or asks wrongly, in each engine's own terms."""

from collections.abc import Hashable, Sequence
from typing import Any

from .column import MAX_DATE

_MILLISECONDS_PER_DAY = 86_400_000
_TICKS_PER_SECOND = {"ms": 1e3, "us": 1e6, "ns": 1e9}


def lazy_engine(data: Any) -> str | None:
    """``"duckdb"``, ``"polars"`` or ``"dask"`` for a lazy table of theirs; otherwise None."""
    kinds = {kind.__name__: kind.__module__.partition(".")[0] for kind in type(data).__mro__}
    if "DuckDBPyRelation" in kinds:
        return "duckdb"
    if kinds.get("LazyFrame") == "polars":
        return "polars"
    return "dask" if kinds.get("DataFrame") in ("dask", "dask_expr") else None


def column_names(native: Any) -> list[Hashable]:
    return list(native.collect_schema() if lazy_engine(native) == "polars" else native.columns)


def renamed(native: Any, names: Sequence[Hashable]) -> Any:
    """The table with these names, by position.

    Engines read some names as syntax (``*``, ``^a.*$``), so a user's name is never looked up.
    """
    engine = lazy_engine(native)
    if engine == "duckdb":
        import duckdb

        positions = (duckdb.SQLExpression(f"#{i + 1}") for i in range(len(names)))
        # On a join, a position counts the columns of both sides, even those that USING merges.
        flat = native.select("*")
        return flat.select(*(p.alias(str(n)) for p, n in zip(positions, names, strict=True)))
    known = column_names(native)
    mapping = dict(zip(known, names, strict=True))
    if engine == "polars":
        return native.rename(mapping)
    if len(mapping) == len(known) and all(isinstance(name, str) for name in (*known, *names)):
        return native.rename(columns=mapping)
    import pandas as pd

    return native.map_partitions(pd.DataFrame.set_axis, pd.Index(names), axis=1)


def collected(native: Any) -> Any:
    """All rows of a query that is known to be small, as a table in memory."""
    run = {"duckdb": "df", "polars": "collect", "dask": "compute"}[str(lazy_engine(native))]
    return getattr(native, run)()


def thinned(native: Any, share: float, seed: int) -> Any:
    """About this share of the rows, the same ones each time, still lazy."""
    engine = lazy_engine(native)
    if engine == "dask":
        return native.sample(frac=share, random_state=seed)
    threshold = round(share * 2**32)
    if engine == "polars":
        import polars as pl

        return native.filter(pl.int_range(pl.len()).hash(seed) % 2**32 < threshold)
    # DuckDB's own sampling depends on how its threads happen to run.
    numbered = native.select(f"*, hash(row_number() OVER (), {int(seed)}) % {2**32} AS luck")
    return numbered.filter(f"luck < {threshold}").select("* EXCLUDE (luck)")


def polars_number(raw: Any, dtype: Any) -> Any:
    """An expression for numbers, flags or times as ``Column.values`` holds them."""
    import polars as pl

    def divided(ticks: Any, by: float) -> Any:
        # Polars would multiply by the inverse of a constant, which is not the same float.
        ticks = ticks.cast(pl.Float64)
        return ticks / (ticks * 0 + by)

    if dtype == pl.Decimal:  # the direct cast does not give the nearest float
        return raw.cast(pl.String).cast(pl.Float64)
    if not dtype.is_temporal():
        return raw.cast(pl.Float64)
    ticks = raw.to_physical()
    if dtype == pl.Time:
        return divided(ticks // 1000, 3.6e9)
    if dtype == pl.Duration:
        return divided(ticks, _TICKS_PER_SECOND[dtype.time_unit])
    if dtype == pl.Date:
        moment = ticks.cast(pl.Float64) * _MILLISECONDS_PER_DAY
    elif dtype.time_unit == "ms":
        moment = ticks.cast(pl.Float64)
    else:
        moment = divided(ticks // 1000 if dtype.time_unit == "ns" else ticks, 1000)
    return pl.when(moment.abs() > MAX_DATE).then(moment * float("inf")).otherwise(moment)
