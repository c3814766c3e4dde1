"""What is selected in a view, as a weight for each row or as a query."""

from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass
from functools import reduce
from operator import and_
from typing import Any, Protocol

import numpy as np

from ...data.row_mask import spread
from ...models.clustering.result import ClusterResult
from .rows import Rows

#: From a column's name to its numbers and which of them are present.
ColumnReader = Callable[[Hashable], tuple[Any, Any]]
#: A row counts as selected from this weight on, unless the user says otherwise.
USUAL_THRESHOLD = 0.5


class Clusters(Protocol):
    """Numbered clusters of a table's rows."""

    @property
    def merged_into(self) -> np.ndarray:
        """For each cluster number, the cluster that stands for it."""

    def membership(self, clusters: Sequence[int]) -> np.ndarray:
        """p(any of these clusters | row), for every row of the table."""


class Predicate(Protocol):
    """A test of rows by their values, such as a brush."""

    def holds(self, read: ColumnReader) -> Any:
        """Which rows pass. It uses only operators, so that it suits arrays and expressions."""


@dataclass(frozen=True)
class Selection:
    """The rows of any of the clusters that pass every predicate.

    With no clusters it is all rows that pass, and with neither it is no row.
    """

    clusters: tuple[int, ...] = ()
    predicates: tuple[Predicate, ...] = ()

    def __bool__(self) -> bool:
        return bool(self.clusters or self.predicates)

    def passes(self, read: ColumnReader) -> Any:
        """Which rows pass every predicate. There must be at least one."""
        return reduce(and_, [predicate.holds(read) for predicate in self.predicates])

    def weights(self, rows: Rows, fit: Clusters) -> np.ndarray:
        """From 0 to 1 for every row of the table."""
        if rows.engine is not None:
            raise ValueError(
                "membership would fetch every row of a lazy table. Use selected_rows(), which "
                "stays lazy, or model.predict_proba on rows that you have in memory."
            )
        if not self:
            return np.zeros(rows.table.n_rows)
        if self.clusters:
            weights = fit.membership(self.clusters)
        else:
            weights = spread(np.ones(rows.n_shown), rows.shown)
        return weights * self.passes(rows.values) if self.predicates else weights

    def take(self, rows: Rows, fit: Clusters, least: float = USUAL_THRESHOLD) -> Any:
        """The rows whose weight is above 0 and at least ``least``, as the kind of table given."""
        if rows.engine is not None:
            return rows.restored(self._query(rows, fit, least))
        return rows.take_from(self.weights(rows, fit), least)

    def count(self, rows: Rows, fit: Clusters) -> int:
        """How many rows ``take`` would give."""
        if rows.engine is None:
            return int(np.count_nonzero(self.weights(rows, fit) >= USUAL_THRESHOLD))
        from ...data.lazy import count_rows

        return count_rows(self._query(rows, fit, USUAL_THRESHOLD))

    def _query(self, rows: Rows, fit: Clusters, least: float) -> Any:
        from ...data.lazy import all_of
        from ...models.clustering.query import where_member

        assert rows.engine is not None and isinstance(fit, ClusterResult)
        frame = rows.engine.frame
        if self.predicates:
            frame = frame.filter(all_of([self.passes(rows.values)]))
            if not self.clusters:
                return frame
        return where_member(frame, rows.engine, fit, self.clusters, least)
