"""The members that the four views share."""

from dataclasses import dataclass
from typing import Any, TypeVar

import numpy as np
import traitlets

from ...data.checks import check_number
from ...data.table import Table
from .options import Option, cluster_numbers
from .view import Options, Picture, View
from .wire import quantized, to_wire


@dataclass(frozen=True, eq=False)
class ClusterPicture(Picture):
    """``merged_into`` has an entry for each cluster number: the cluster that stands for it."""

    merged_into: np.ndarray


AnyClusterPicture = TypeVar("AnyClusterPicture", bound=ClusterPicture)


class ClusterView(View[AnyClusterPicture]):
    """A view of a table's rows in numbered clusters, some of which are selected.

    A subclass sets ``_table`` before ``__init__``, and writes ``_membership`` and ``to_frame``.
    """

    selected = Option((), cluster_numbers, recomputes=False)

    # The opacity of each mark under a linked view's selection, in 8 bits; None without one.
    _linked = traitlets.Any().tag(sync=True)

    _table: Table
    _linked_rows: np.ndarray | None = None

    @property
    def membership(self) -> np.ndarray:
        """p(selected clusters | row) for each input row, in input order; 0 if set aside."""
        with self._lock:
            return self._membership(self.selected)

    def selected_rows(self, min_probability: float = 0.5) -> Any:
        """The rows whose ``membership`` is above 0 and at least this, in a table of their kind."""
        least = check_number("min_probability", min_probability, 0, 1)
        with self._lock:
            return self._rows_from(least)

    def to_frame(self) -> Any:
        """A pandas data frame with one row a cluster."""
        raise NotImplementedError

    def _membership(self, clusters: list[int]) -> np.ndarray:
        raise NotImplementedError

    def _rows_from(self, least: float) -> Any:
        membership = self.membership
        return self._table.take(np.flatnonzero((membership >= least) & (membership > 0)))

    def _per_mark(self, row_values: np.ndarray) -> np.ndarray:
        """Values of the input rows, at the marks that the browser draws."""
        return row_values

    def _show_linked(self, row_values: np.ndarray | None) -> None:
        """Draw another view's membership as opacity, or stop doing so."""
        with self._lock:
            self._linked_rows = row_values
            values = None if row_values is None else quantized(self._per_mark(row_values), np.uint8)
            self._linked = to_wire(values)

    def _follow_picture(self) -> None:
        if self._linked_rows is not None:
            self._show_linked(self._linked_rows)

    def _settle(
        self, current: Options, given: Options, before: AnyClusterPicture | None
    ) -> tuple[Options, AnyClusterPicture]:
        options, picture = super()._settle(current, given, before)
        count = len(picture.merged_into)
        unknown = [number for number in options["selected"] if number >= count]
        if unknown and "selected" in given:
            raise ValueError(
                f"selected: there is no cluster {unknown[0]}; numbers run from 0 to {count - 1}."
            )
        followed = (int(picture.merged_into[n]) for n in options["selected"] if n < count)
        return {**options, "selected": list(dict.fromkeys(followed))}, picture
