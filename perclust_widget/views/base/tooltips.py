"""The text that a tooltip shows for a row."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ...data.column import Column

#: Up to this many values travel with the marks. Beyond it, the browser asks for one row at a time.
MAX_SENT_VALUES = 20_000


@dataclass(frozen=True)
class Details:
    """One list of texts for each title."""

    titles: tuple[str, ...]
    texts: tuple[list[str], ...]


def row_details(columns: Sequence[Column], rows: np.ndarray) -> Details:
    texts = tuple(column.texts_at(rows) for column in columns)
    return Details(tuple(column.title for column in columns), texts)
