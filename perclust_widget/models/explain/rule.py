"""A few conditions that together pick out a selection."""

from dataclasses import dataclass

import numpy as np

from ...data.inputs import as_table
from ...data.table import TableLike
from .conditions import Condition


@dataclass(frozen=True, eq=False, repr=False)
class Rule:
    """Conditions that must all be true. ``str(rule)`` gives them in words.

    Attributes
    ----------
    precision : float
        Of the compared rows that pass, the share that is selected.
    recall : float
        Of the selected rows, the share that passes.
    """

    _conditions: tuple[Condition, ...]
    precision: float
    recall: float

    def mask(self, data: TableLike) -> np.ndarray:
        """Which rows of a table pass.

        Parameters
        ----------
        data : table
            Any table in memory that has the rule's columns.
        """
        table = as_table(data)
        tests = [each.holds(table.column(each.column.name, "data")) for each in self._conditions]
        return np.logical_and.reduce(tests)

    def to_query(self) -> str:
        """The rule for pandas' ``DataFrame.query``."""
        return " and ".join(condition.to_query() for condition in self._conditions)

    def to_sql(self) -> str:
        """The rule for the ``WHERE`` clause of an SQL query."""
        return " AND ".join(condition.to_sql() for condition in self._conditions)

    def __str__(self) -> str:
        return " and ".join(map(str, self._conditions))

    def __repr__(self) -> str:
        return f"<Rule {self}: precision {self.precision:.0%}, recall {self.recall:.0%}>"
