"""Round ends for an interval: numbers of few digits, and dates on whole years, months or days."""

import math
from collections.abc import Iterator

import numpy as np

from ...data.column import HOURS, Column, milliseconds

_DATE_UNITS = ("Y", "M", "D", "h", "m", "s", "ms")
#: Hours, quarters, minutes and seconds in an hour.
_CLOCK_STEPS = (1, 4, 60, 3600)
_MAX_DIGITS = 17
_WAYS = math.floor, math.ceil


def rounder(column: Column, end: float, spread: float) -> Iterator[float]:
    """Values near ``end``, the roundest first, and at last ``end`` itself."""
    if column.kind == "date":
        yield from _round_dates(end)
    elif column.unit == HOURS:
        seconds = (3600 / steps * way(end * steps) for steps in _CLOCK_STEPS for way in _WAYS)
        yield from (each / 3600 for each in seconds if each < 24 * 3600)
    else:
        coarsest = -math.floor(math.log10(spread or abs(end) or 1))
        for digits in range(coarsest, coarsest + _MAX_DIGITS):
            nearest = round(end, digits)
            yield nearest + 0.0  # never −0
            if abs(digits) < 300:
                yield round(nearest + math.copysign(10.0**-digits, end - nearest), digits) + 0.0
    yield end


def _round_dates(end: float) -> Iterator[float]:
    moment = np.datetime64(math.floor(end), "ms")
    for unit in _DATE_UNITS:
        before = moment.astype(f"datetime64[{unit}]")
        after = before + np.ones((), f"timedelta64[{unit}]")
        yield from milliseconds(np.array([before, after])).tolist()
