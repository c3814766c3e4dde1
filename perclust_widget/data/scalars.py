"""Single values of any library, as the plain values of Python and pandas."""

import datetime as dt
from collections.abc import Sequence
from typing import Any

import numpy as np

_MICROSECONDS_PER_HOUR = 3_600_000_000


def plain(value: Any) -> Any:
    """A NumPy or PyArrow scalar as Python's own. Times keep their unit, which ``item`` drops."""
    if hasattr(value, "as_py"):
        return value.as_py()
    if isinstance(value, np.datetime64 | np.timedelta64):
        return value
    return value.item() if isinstance(value, np.generic) else value


def is_sequence(value: Any) -> bool:
    """Whether it holds values in an order: a list, a tuple, or any library's array or series."""
    if isinstance(value, str | bytes):
        return False
    is_series = hasattr(value, "to_numpy") and hasattr(value, "__len__")
    return isinstance(value, Sequence) or getattr(value, "ndim", int(is_series)) >= 1


def check_pair(name: str, value: Any) -> tuple[Any, Any]:
    """Two values, such as the ends of a range."""
    if not is_sequence(value) or hasattr(value, "columns") or len(value) != 2:
        raise ValueError(f"{name} must be two values, (low, high); found {value!r}.")
    low, high = map(plain, value)
    return low, high


def as_moment(value: Any) -> np.datetime64:
    """A date, a period's start or the text of one, in microseconds. Zoned times become UTC."""
    import pandas as pd

    if isinstance(value, pd.Period):
        value = value.start_time
    try:
        return pd.Timestamp(value).to_datetime64().astype("datetime64[us]")
    except ValueError:  # pandas reads fewer years than NumPy
        return np.datetime64(value, "us")


def as_seconds(value: Any) -> float:
    """A duration, or the text of one."""
    import pandas as pd

    if isinstance(value, dt.timedelta) and not isinstance(value, pd.Timedelta):
        return value.total_seconds()
    span = pd.Timedelta(value)
    return np.nan if span is pd.NaT else float(span.to_timedelta64() / np.timedelta64(1, "s"))


def as_hours(value: dt.time | str) -> float:
    """A time of day as its clock shows it, in hours since midnight."""
    time = dt.time.fromisoformat(value) if isinstance(value, str) else value
    seconds = (time.hour * 60 + time.minute) * 60 + time.second
    return (seconds * 1_000_000 + time.microsecond) / _MICROSECONDS_PER_HOUR
