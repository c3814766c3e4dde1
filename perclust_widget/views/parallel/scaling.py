"""The log axes that the view chooses for itself, when no scale is given."""

from collections.abc import Hashable

import numpy as np

from ...perception.scales import ScaleKind
from .rows import ParallelRows

#: A column must span this many powers of ten, and so must its middle half.
_LEAST_DECADES = 4
_LEAST_MIDDLE_DECADES = 2
#: On a linear axis, half of its rows would lie within this share of the bottom.
_SQUEEZED = 0.01
#: With fewer values than this the axis is discrete, or the table is too small to tell.
_LEAST_VALUES = 30


def log_axes(rows: ParallelRows) -> dict[Hashable, ScaleKind]:
    """The axes that are unreadable while linear, such as a learning rate."""
    chosen: dict[Hashable, ScaleKind] = {}
    for column, scale in zip(rows.columns, rows.scales, strict=True):
        if column.kind != "number" or not 0 < scale.low * 10**_LEAST_DECADES <= scale.high:
            continue
        values = column.values[np.isfinite(column.values)]
        if len(np.unique(values)) < _LEAST_VALUES:
            continue
        low, median, high = np.quantile(values, [0.25, 0.5, 0.75])
        if median < _SQUEEZED * scale.high and high >= low * 10**_LEAST_MIDDLE_DECADES:
            chosen[column.name] = "log"
    return chosen
