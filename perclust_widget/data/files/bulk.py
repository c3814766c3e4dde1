"""Long columns whose cells are mostly distinct: names, codes and timestamps, read all at once.

The result is that of reading each cell, which takes over at the least doubt.
"""

from typing import Any

import numpy as np

from .dates import ISO_DATE, duration, moment
from .numerals import is_code, numeral
from .words import ALWAYS_MISSING, MAX_CATEGORIES, is_error, is_missing_value, missing_words, tidy

MIN_ROWS = 2000
_SAMPLE = 300
_DIGITS_TO_ZERO = bytes.maketrans(b"123456789", b"000000000")


def read_bulk(column: np.ndarray) -> Any:
    """The typed column, or None."""
    import pandas as pd

    if len(column) < MIN_ROWS or pd.api.types.infer_dtype(column, skipna=False) != "string":
        return None
    sample = [tidy(cell) for cell in column[:: max(1, len(column) // _SAMPLE)]]
    sample = [text for text in sample if not is_missing_value(text)]
    if len(set(sample)) <= MAX_CATEGORIES:
        return None
    cells = column.tolist()
    if ISO_DATE.fullmatch(sample[0]):
        if not all(ISO_DATE.fullmatch(shape) for shape in _shapes(cells) - {""}):
            return None
        try:
            return np.array(cells, dtype="datetime64[us]")
        except ValueError:
            return None
    codes = any(map(is_code, sample)) and all(shape.isdigit() for shape in _shapes(cells) - {""})
    if not codes and (
        any(map(_may_be_value, sample)) or "NA" not in missing_words([*sample, "NA"])
    ):
        return None
    plain = "".join(cells).isascii()
    words = pd.Series(cells if codes else list(map(str.strip if plain else tidy, cells)))
    return words.mask(words.isin(ALWAYS_MISSING))


def _may_be_value(text: str) -> bool:
    return bool(numeral(text) or moment(text) or is_error(text)) or duration(text) is not None


def _shapes(cells: list[str]) -> set[str]:
    """The distinct cells, once every digit is a zero."""
    joined = "\0".join(cells).encode("ascii", "replace").translate(_DIGITS_TO_ZERO) + b"\0"
    first = joined[: joined.index(b"\0") + 1]
    alike = len(joined) == len(first) * len(cells) and joined == first * len(cells)
    return set((first if alike else joined).decode().split("\0"))
