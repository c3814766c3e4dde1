"""Read one series of any supported library into a Column."""

import datetime
from collections.abc import Hashable
from dataclasses import replace
from typing import Any

import numpy as np

from .column import Column, Kind

_BOOLEANS = (False, True)


def from_array(name: Hashable, values: Any) -> Column:
    """Read a NumPy array, a list or a pandas series."""
    if type(values) is np.ndarray and values.dtype.kind in "iuf":
        return Column(name, "number", values.astype(float, copy=False))
    import pandas as pd

    series = values if isinstance(values, pd.Series) else pd.Series(values)
    types = pd.api.types
    if isinstance(series.dtype, pd.ArrowDtype) and series.dtype.kind in "OU":
        import narwhals.stable.v2 as nw
        import pyarrow as pa

        return from_narwhals(name, nw.from_native(pa.table({"v": pa.array(series)}))["v"])
    if isinstance(series.dtype, pd.CategoricalDtype):
        coded = _coded(
            name, "category", series.cat.codes.to_numpy(), series.cat.categories.tolist()
        )
        return replace(coded, ordered=bool(series.cat.ordered))
    if isinstance(series.dtype, pd.PeriodDtype):
        series = series.dt.to_timestamp()
    if series.dtype == object:
        series = _narrowed(series)
    if types.is_bool_dtype(series):
        return Column(name, "category", series.to_numpy(float, na_value=np.nan), _BOOLEANS)
    if series.dtype.kind == "c":
        raise ValueError(f"Column {name!r} holds complex numbers; take their .real or abs first.")
    if series.dtype.kind == "m":
        seconds = series.dt.total_seconds().to_numpy(float, na_value=np.nan)
        return Column(name, "number", seconds, unit="s")
    if series.dtype.kind == "M":
        zone = getattr(series.dtype, "tz", None) or getattr(
            getattr(series.dtype, "pyarrow_dtype", None), "tz", None
        )
        moments = pd.DatetimeIndex(series)
        moments = moments if zone is None else moments.tz_convert(None)
        return Column(name, "date", _milliseconds(moments.to_numpy()), time_zone=zone)
    if types.is_numeric_dtype(series):
        return Column(name, "number", series.to_numpy(float, na_value=np.nan))
    return _factorized(name, "text", series)


def from_narwhals(name: Hashable, series: Any) -> Column:
    """Read a Polars or PyArrow series."""
    import narwhals.stable.v2 as nw

    dtype = series.dtype
    if dtype.is_numeric() or dtype == nw.Boolean:
        # PyArrow refuses to cast an integer that float64 would round; NumPy rounds it.
        numbers = series if dtype.is_integer() else series.cast(nw.Float64)
        values = np.asarray(numbers.to_numpy(), dtype=float)
        if dtype == nw.Boolean:
            return Column(name, "category", values, _BOOLEANS)
        return Column(name, "number", values)
    if dtype == nw.Date or dtype == nw.Datetime:
        values = np.asarray(series.dt.timestamp("us").cast(nw.Float64).to_numpy(), dtype=float)
        return Column(name, "date", values / 1000, time_zone=getattr(dtype, "time_zone", None))
    if dtype == nw.Duration:
        return from_array(name, series.to_numpy())
    import pandas as pd

    native = series.to_native()
    if dtype == nw.Enum:
        return from_array(
            name, pd.Categorical(series.to_list(), list(dtype.categories), ordered=True)
        )
    if dtype == nw.Categorical and series.implementation.is_pyarrow():
        return from_array(name, native.to_pandas())
    if dtype == nw.Categorical:
        return _factorized(name, "category", pd.Series(series.to_list(), dtype=object))
    return from_array(name, pd.Series(series.to_list(), dtype=object))


def _narrowed(series: Any) -> Any:
    """A column of Python objects as numbers, flags or dates, where that is all it holds."""
    import pandas as pd

    found = pd.api.types.infer_dtype(series, skipna=True)
    present = series.notna()
    if not present.any() or found in ("integer", "floating", "mixed-integer-float", "decimal"):
        return series.where(present, np.nan).astype(float)
    if found == "boolean":
        return series.astype("boolean")
    if found in ("date", "datetime", "datetime64"):
        zoned = any(isinstance(v, datetime.datetime) and v.tzinfo for v in series[present])
        return pd.to_datetime(series, utc=zoned)
    if found in ("timedelta", "timedelta64"):
        return pd.to_timedelta(series)
    return series


def _milliseconds(moments: np.ndarray) -> np.ndarray:
    return (moments.astype("datetime64[us]") - np.datetime64(0, "us")) / np.timedelta64(1, "ms")


def _factorized(name: Hashable, kind: Kind, series: Any) -> Column:
    try:
        codes, distinct = series.factorize(sort=True)
    except TypeError:  # lists, or values that cannot be compared
        codes, distinct = series.map(str, na_action="ignore").factorize(sort=True)
    return _coded(name, kind, codes, distinct.tolist())


def _coded(name: Hashable, kind: Kind, codes: np.ndarray, categories: list[Any]) -> Column:
    return Column(name, kind, np.where(codes < 0, np.nan, codes.astype(float)), tuple(categories))
