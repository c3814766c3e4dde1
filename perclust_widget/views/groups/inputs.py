"""A group map's memberships, and the table that goes with them."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from ...data.alignment import require_aligned
from ...data.inputs import as_table
from ...data.nonnegative import is_sparse, named_table
from ...data.table import Table, TableLike
from ...models.embedding.target import Target, as_target, check_matrix
from ...models.estimator import Estimator
from .rows import MembershipTable


@dataclass(frozen=True, eq=False)
class Inputs:
    """``table`` is the user's data if there is any, and otherwise the memberships as they came.

    ``class_column`` is a column of the memberships that holds the true classes instead.
    """

    target: Target
    table: Table
    class_column: str | None = None


def read_inputs(memberships: Any, data: TableLike | None, truth: Any) -> Inputs:
    if isinstance(memberships, Estimator) or is_sparse(memberships):
        target = as_target(memberships)
        own: Table = MembershipTable(target)
        return Inputs(target, own if data is None else _data_table(data, own))
    check_matrix(memberships)
    own = named_table("memberships", memberships).snapshot()
    table = own if data is None else _data_table(data, own)
    if not _is_class_column(truth, own, table):
        return Inputs(as_target(own), table)
    return Inputs(as_target(_without(own, truth)), table, truth)


def _data_table(data: TableLike, memberships: Table) -> Table:
    table = as_table(data)
    if table.lazy:
        raise ValueError("data must be in memory, with a row for each row of memberships.")
    if table.n_rows != memberships.n_rows:
        raise ValueError(
            f"data needs one row for each of the {memberships.n_rows:,} rows of memberships; "
            f"found {table.n_rows:,}."
        )
    require_aligned("data", data, memberships.index, "memberships")
    return table.snapshot()


def _is_class_column(truth: Any, memberships: Table, table: Table) -> bool:
    """A class may have the name of the data's column of truth. Its values then differ."""
    if not isinstance(truth, str) or memberships.lazy or not memberships.has(truth):
        return False
    own, given = (each.column(truth, "truth").values for each in (memberships, table))
    return np.array_equal(own, given, equal_nan=True)


def _without(table: Table, left_out: str) -> Any:
    import pandas as pd

    kept = [position for position, name in enumerate(table.names) if name != left_out]
    columns = {i: table.read(i).require("memberships", "number").values for i in kept}
    frame = pd.DataFrame(columns, index=table.index)
    return frame.set_axis([table.names[position] for position in kept], axis=1)
