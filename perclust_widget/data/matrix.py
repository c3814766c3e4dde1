"""What estimators accept: finite columns, and weights for their rows."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from .alignment import require_aligned
from .checks import counted, no_columns
from .column import Column
from .table import Table


def finite_columns(table: Table, positions: Sequence[int] | None = None) -> list[Column]:
    """The columns at these positions (all by default), refusing text, NaN and infinity."""
    if not table.names:
        raise no_columns("X", table.n_rows)
    table.require_rows()
    columns = []
    for position in range(len(table.names)) if positions is None else positions:
        column = table.column_at(position).require("X", "number", "date", "category")
        finite = np.isfinite(column.values)
        if not finite.all():
            raise ValueError(
                f"X: column {column.name!r} holds NaN or infinity in "
                f"{counted(int((~finite).sum()), 'row')}, first at position {finite.argmin()}. "
                "Drop or fill those rows."
            )
        columns.append(column)
    return columns


def check_weights(name: str, values: Any, n_rows: int, index: Any = None) -> np.ndarray | None:
    """A copy of row weights: finite, not negative and not all zero. None stands for equal ones.

    ``index`` is that of the rows, if they have one.
    """
    if values is None:
        return None
    try:
        weights = np.array(values, dtype=float)
    except (TypeError, ValueError) as error:
        raise ValueError(f"{name} must hold numbers: {error}") from None
    if weights.shape != (n_rows,):
        raise ValueError(
            f"{name} needs one value for each of the {n_rows:,} rows; found shape {weights.shape}."
        )
    require_aligned(name, values, index, "the rows")
    if isinstance(values, np.ma.MaskedArray):
        weights[np.ma.getmaskarray(values)] = np.nan
    good = np.isfinite(weights) & (weights >= 0)
    if not good.all():
        raise ValueError(
            f"{name} must be finite and not negative; "
            f"found {weights[good.argmin()]} at position {good.argmin()}."
        )
    if not weights.any():
        raise ValueError(f"{name} is zero in every row; at least one weight must be positive.")
    return weights
