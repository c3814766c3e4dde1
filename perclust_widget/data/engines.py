"""The three things that narwhals cannot ask of a lazy engine, each in the engine's own terms."""

from collections.abc import Hashable, Sequence
from typing import Any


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
        return native.select(*(p.alias(str(n)) for p, n in zip(positions, names, strict=True)))
    mapping = dict(zip(column_names(native), names, strict=True))
    return native.rename(mapping) if engine == "polars" else native.rename(columns=mapping)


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
