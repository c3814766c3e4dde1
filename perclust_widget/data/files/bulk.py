"""Long columns whose cells are mostly distinct: names, codes and timestamps, read all at once.

The result is that of reading each cell, which takes over at the least doubt.
"""

from typing import Any

import numpy as np

from .dates import ISO_DATE, duration, moment
from .grid import series
from .numerals import is_code, numeral
from .words import ALWAYS_MISSING, MAX_CATEGORIES, is_error, is_missing_value, missing_words, tidy

MIN_ROWS = 2000
_SAMPLE = 300


def read_bulk(column: Any) -> Any:
    """The typed column, or None."""
    import pandas as pd

    if len(column) < MIN_ROWS:
        return None
    if (
        isinstance(column, np.ndarray)
        and pd.api.types.infer_dtype(column, skipna=False) != "string"
    ):
        return None
    sample = [tidy(cell) for cell in column[:: max(1, len(column) // _SAMPLE)]]
    sample = [text for text in sample if not is_missing_value(text)]
    if len(set(sample)) <= MAX_CATEGORIES:
        return None
    cells = series(column)
    if ISO_DATE.fullmatch(sample[0]):
        if not _all_match(cells, ISO_DATE.pattern.replace(r"\d", "[0-9]")):
            return None
        try:
            return cells.to_numpy(object).astype("datetime64[us]")
        except ValueError:
            return None
    if any(map(is_code, sample)) and _all_match(cells, "[0-9]+"):
        return cells.mask(cells == "")
    if any(map(_may_be_value, sample)) or "NA" not in missing_words([*sample, "NA"]):
        return None
    untidy = cells.str.contains("^[^!-~]|[^ -~]|[^!-~]$").to_numpy(bool)
    if untidy.any():
        cells = cells.copy()
        cells[untidy] = list(map(tidy, cells[untidy].tolist()))
    return cells.mask(cells.isin(ALWAYS_MISSING))


def _all_match(cells: Any, pattern: str) -> bool:
    return bool(cells.str.fullmatch(f"(?:{pattern})?").all())


def _may_be_value(text: str) -> bool:
    return bool(numeral(text) or moment(text) or is_error(text)) or duration(text) is not None
