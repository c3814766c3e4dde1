"""Read one series of any supported library into a Column."""

import datetime as dt
from collections.abc import Hashable
from dataclasses import replace
from decimal import Decimal
from numbers import Real
from typing import Any

import numpy as np

from .column import HOURS, SECONDS, Column, Kind, milliseconds
from .scalars import as_hours, as_moment, as_seconds, plain

_BOOLEANS = (False, True)
#: From here on, float64 does not hold every whole number.
_MAX_EXACT = 2.0**53


def library_of(values: Any) -> str:
    return type(values).__module__.partition(".")[0]


def from_array(name: Hashable, values: Any) -> Column:
    """Read a list, or an array or a series of NumPy, pandas, Polars or PyArrow."""
    if type(values) is np.ndarray and values.dtype.kind in "iuf":
        return _numbers(name, values.astype(float, copy=False), values)
    if type(values) is np.ndarray and values.dtype.kind == "M":
        return Column(name, "date", milliseconds(values))
    if isinstance(values, np.ma.MaskedArray):
        return _from_masked(name, values)
    if library_of(values) == "polars":
        return _from_polars(name, values)
    if library_of(values) == "pyarrow":
        return _from_arrow(name, values)
    import pandas as pd

    if isinstance(values, list | tuple):
        return _from_objects(name, pd.Series(values, dtype=object))
    return _from_pandas(name, values if isinstance(values, pd.Series) else pd.Series(values))


def _from_masked(name: Hashable, values: Any) -> Column:
    present = ~np.ma.getmaskarray(values)
    column = from_array(name, np.asarray(values)[present])
    numbers = np.full(len(values), np.nan)
    numbers[present] = column.values
    column = replace(column, values=numbers)
    return _numbers(name, numbers, values) if values.dtype.kind in "iu" else column


def _from_pandas(name: Hashable, series: Any) -> Column:
    import pandas as pd

    if isinstance(series.dtype, pd.ArrowDtype):
        import pyarrow as pa

        return _from_arrow(name, pa.array(series))
    if isinstance(series.dtype, pd.SparseDtype):
        return _from_pandas(name, series.sparse.to_dense())
    if isinstance(series.dtype, pd.CategoricalDtype):
        codes = series.cat.codes.to_numpy()
        coded = _coded(name, "category", codes, series.cat.categories.tolist())
        return replace(coded, ordered=bool(series.cat.ordered))
    if isinstance(series.dtype, pd.PeriodDtype):
        series = series.dt.to_timestamp()
    if series.dtype == object:
        return _from_objects(name, series)
    if pd.api.types.is_bool_dtype(series):
        return Column(name, "category", series.to_numpy(float, na_value=np.nan), _BOOLEANS)
    if series.dtype.kind == "c":
        raise _complex(name)
    if series.dtype.kind == "m":
        return _durations(name, series.to_numpy())
    if series.dtype.kind == "M":
        zone = series.dt.tz
        moments = series if zone is None else series.dt.tz_convert(None)
        return Column(name, "date", milliseconds(moments.to_numpy()), time_zone=zone)
    if pd.api.types.is_numeric_dtype(series):
        return _numbers(name, series.to_numpy(float, na_value=np.nan), series)
    return _factorized(name, "text", series)


def _from_objects(name: Hashable, series: Any) -> Column:
    """Python objects as numbers, flags, dates or times, where that is all they are."""
    import pandas as pd

    objects = series.to_numpy()
    present = series.notna().to_numpy()
    kinds = set(map(type, objects[present]))
    if type(np.ma.masked) in kinds:
        present = present & [each is not np.ma.masked for each in objects]
        kinds.remove(type(np.ma.masked))

    def all_are(*wanted: type) -> bool:
        return all(issubclass(kind, wanted) for kind in kinds)

    def spread(numbers: Any) -> np.ndarray:
        values = np.full(len(objects), np.nan)
        values[present] = numbers
        return values

    found = objects[present]
    if kinds and all_are(bool, np.bool_):
        return Column(name, "category", spread(found), _BOOLEANS)
    if kinds and all_are(dt.timedelta, np.timedelta64):
        return Column(name, "number", spread([*map(as_seconds, found)]), unit=SECONDS)
    if all_are(Real, Decimal, np.bool_) and np.timedelta64 not in kinds:
        return _numbers(name, spread(found), series)
    if all_are(Real, complex, np.complexfloating) and np.timedelta64 not in kinds:
        raise _complex(name)
    if all_are(dt.time):
        return Column(name, "number", spread([*map(as_hours, found)]), unit=HOURS)
    if all_are(dt.date, np.datetime64, pd.Period):
        zones = [getattr(each, "tzinfo", None) for each in found]
        zone = zones[0] if zones.count(zones[0]) == len(zones) else dt.UTC
        return Column(name, "date", spread(milliseconds(_moments(found))), time_zone=zone)
    if tuple in kinds:
        return _with_tuples(name, series.where(present, None))
    return _factorized(name, "text", series.where(present, None))


def _with_tuples(name: Hashable, series: Any) -> Column:
    """They are sorted here, since pandas takes them for the rows of a table."""
    codes, distinct, printed = _factorize(series, sort=False)
    try:
        categories = sorted(distinct)
    except TypeError:
        categories = sorted(distinct, key=str)
    place = {category: code for code, category in enumerate(categories)}
    codes = np.array([*map(place.get, distinct), -1])[codes]
    return replace(_coded(name, "text", codes, categories), printed=printed)


def _moments(dates: np.ndarray) -> np.ndarray:
    import pandas as pd

    try:
        return pd.to_datetime(dates, utc=True).tz_convert(None).to_numpy()
    except (TypeError, ValueError):  # far dates, or periods
        return np.array([as_moment(date) for date in dates])


def _from_polars(name: Hashable, series: Any) -> Column:
    import pandas as pd
    import polars as pl

    from .engines import polars_number

    dtype = series.dtype
    if dtype.is_numeric() or dtype.is_temporal() or dtype in (pl.Boolean, pl.Null):
        values = series.to_frame("v").select(polars_number(pl.col("v"), dtype))
        numbers = values.to_series().to_numpy()
        if dtype == pl.Boolean:
            return Column(name, "category", numbers, _BOOLEANS)
        if dtype in (pl.Date, pl.Datetime):
            return Column(name, "date", numbers, time_zone=getattr(dtype, "time_zone", None))
        if dtype.is_temporal():
            return Column(name, "number", numbers, unit=HOURS if dtype == pl.Time else SECONDS)
        return _numbers(name, numbers, series)
    if dtype == pl.Enum:
        codes = series.to_physical().cast(pl.Float64).to_numpy()
        return Column(name, "category", codes, tuple(dtype.categories), ordered=True)
    objects = pd.Series(series.to_list(), dtype=object)
    if dtype == pl.Categorical:
        return _factorized(name, "category", objects)
    return _from_objects(name, objects)


def _from_arrow(name: Hashable, array: Any) -> Column:
    import pandas as pd
    import pyarrow as pa

    kind = array.type
    if pa.types.is_dictionary(kind):
        values = pa.large_string() if pa.types.is_string_view(kind.value_type) else kind.value_type
        array = array.cast(pa.dictionary(pa.int32(), values, kind.ordered))
        if isinstance(array, pa.ChunkedArray):
            array = array.combine_chunks()
        # A dictionary may hold a null, or one value twice.
        entries = pd.Series(array.dictionary.to_pylist(), dtype=object)
        places, distinct, _ = _factorize(entries, sort=False)
        codes = np.append(places, -1)[array.indices.fill_null(len(places)).to_numpy()]
        return replace(_coded(name, "category", codes, distinct), ordered=kind.ordered)
    if pa.types.is_date(kind) or pa.types.is_timestamp(kind):
        zone = getattr(kind, "tz", None)
        values = milliseconds(array.to_numpy(zero_copy_only=False))
        return Column(name, "date", values, time_zone=zone)
    if pa.types.is_duration(kind):
        return _durations(name, array.to_numpy(zero_copy_only=False))
    if pa.types.is_time(kind):
        ticks = array.cast(pa.time64("us"), safe=False).cast(pa.int64())
        return Column(name, "number", ticks.to_numpy(zero_copy_only=False) / 3.6e9, unit=HOURS)
    if pa.types.is_boolean(kind):
        flags = array.cast(pa.float64()).to_numpy(zero_copy_only=False)
        return Column(name, "category", flags, _BOOLEANS)
    if pa.types.is_decimal(kind):  # the direct cast does not give the nearest float
        numbers = array.cast(pa.large_string()).cast(pa.float64())
        return _numbers(name, numbers.to_numpy(zero_copy_only=False), array)
    if pa.types.is_integer(kind) or pa.types.is_floating(kind):
        return _numbers(name, np.asarray(array.to_numpy(zero_copy_only=False), float), array)
    objects = array.to_pylist()
    if pa.types.is_interval(kind):  # DuckDB's durations, in which a month has 30 days
        objects = [each and _interval(*each) for each in objects]
    return _from_objects(name, pd.Series(objects, dtype=object))


def _interval(months: int, days: int, nanoseconds: int) -> dt.timedelta:
    return dt.timedelta(days=30 * months + days, microseconds=nanoseconds // 1000)


def _numbers(name: Hashable, values: np.ndarray, source: Any) -> Column:
    """Where the floats round whole numbers of ``source``, such as long ids, those are kept too."""
    column = Column(name, "number", values)
    kind = getattr(getattr(source, "dtype", None), "kind", None)
    if kind == "f" or not _MAX_EXACT <= np.fmax.reduce(np.abs(values), initial=0) < np.inf:
        return column
    if type(source) is np.ndarray:
        return column.with_exact(source)
    lists = (getattr(source, method, None) for method in ("to_pylist", "to_list", "tolist"))
    return column.with_exact(np.array([*map(_whole, next(filter(None, lists))())], object))


def _whole(value: Any) -> int | None:
    if isinstance(value, Decimal) and value.is_finite() and value == int(value):
        return int(value)
    return plain(value) if isinstance(value, int | np.integer) else None


def _durations(name: Hashable, spans: np.ndarray) -> Column:
    return Column(name, "number", spans / np.timedelta64(1, "s"), unit=SECONDS)


def _complex(name: Hashable) -> ValueError:
    return ValueError(
        f"Complex data not supported: column {name!r} holds complex numbers; "
        "take their .real or abs first."
    )


def _factorize(series: Any, sort: bool) -> tuple[np.ndarray, list[Any], bool]:
    """The codes, the distinct values, and whether those had to be printed."""
    import pandas as pd

    try:
        codes, distinct = pd.factorize(
            series.to_numpy() if series.dtype == object else series, sort=sort
        )
    except TypeError:  # lists, or values that cannot be compared
        codes, distinct = series.map(str, na_action="ignore").factorize(sort=sort)
        return codes, list(distinct.tolist()), True
    return codes, list(distinct.tolist()), False


def _factorized(name: Hashable, kind: Kind, series: Any) -> Column:
    codes, categories, printed = _factorize(series, sort=True)
    return replace(_coded(name, kind, codes, categories), printed=printed)


def _coded(name: Hashable, kind: Kind, codes: np.ndarray, categories: list[Any]) -> Column:
    return Column(name, kind, np.where(codes < 0, np.nan, codes.astype(float)), tuple(categories))
