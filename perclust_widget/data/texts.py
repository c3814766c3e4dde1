"""Numbers, dates and times of day as a reader should see them."""

import math

import numpy as np

_USUAL_DIGITS = 7
#: A number that this many digits give exactly was written so, and was not computed.
_WRITTEN_DIGITS = 13
_ALL_DIGITS = 17
#: Values closer than this share of their size differ by rounding errors alone.
_ROUNDING = 5e-16
#: Whole numbers up to here are written out.
_MAX_WHOLE = 1e21
_MAX_COMPARED = 20_000


def telling_digits(values: np.ndarray) -> int | None:
    """The significant digits that tell a column's values apart; None if they are float32."""
    some = values[:: len(values) // _MAX_COMPARED + 1]
    some = np.unique(some[np.isfinite(some)])
    with np.errstate(over="ignore"):
        if len(some) and (some.astype(np.float32) == some).all():
            return None
        gaps = np.diff(some) / np.maximum(np.abs(some[1:]), np.abs(some[:-1]))
    least = gaps[gaps > _ROUNDING].min(initial=1)
    return int(np.clip(math.ceil(-math.log10(least)) + 1, _USUAL_DIGITS, _ALL_DIGITS))


def number_text(number: float, digits: int | None) -> str:
    """A whole or written number in full, and a computed one to these digits."""
    if number.is_integer() and abs(number) < _MAX_WHOLE:
        return f"{number:.0f}"
    written = f"{number:.{_WRITTEN_DIGITS}g}"
    if float(written) == number or not math.isfinite(number):
        return written
    with np.errstate(over="ignore"):
        if digits is None and float(np.float32(number)) == number:
            return str(np.float32(number))
    before_point = len(f"{abs(number):.0f}") if abs(number) < _MAX_WHOLE else 0
    return f"{number:.{max(digits or _USUAL_DIGITS, before_point)}g}"


def moment_texts(moments: np.ndarray) -> list[str]:
    """Microseconds since 1970, without the parts at the end that are zero."""
    texts = np.datetime_as_string(moments).tolist()
    return [_trimmed(text).removesuffix("T00:00:00").replace("T", " ") for text in texts]


def clock_text(hours: float) -> str:
    minutes, seconds = divmod(round(hours * 3600, 6), 60)
    return _trimmed(f"{minutes // 60:02.0f}:{minutes % 60:02.0f}:{seconds:09.6f}")


def _trimmed(time: str) -> str:
    return time.removesuffix("000").removesuffix(".000")
