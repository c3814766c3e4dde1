"""The members that the four views share."""

from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, TypeVar

import numpy as np
import traitlets

from ...data.checks import check_number
from ...data.column import Column
from ...internal import internal
from ...threads import one_blas_thread
from .options import Option, Options, cluster_numbers
from .rows import Rows
from .selection import USUAL_THRESHOLD, Clusters, Predicate, Selection
from .view import Picture, View, ViewOptions, WidgetArguments
from .wire import quantized, to_wire

if TYPE_CHECKING:
    import pandas as pd


class ClusterViewOptions(ViewOptions, total=False):
    """The options of the four views."""

    selected: Iterable[int | str]


class ClusterViewArguments(ClusterViewOptions, WidgetArguments):
    """The keywords that the four views take besides their own."""


@dataclass(frozen=True, eq=False)
class ClusterPicture(Picture):
    """Rows in clusters. ``hover`` has the columns that a row's tooltip shows."""

    rows: Rows
    clusters: Clusters
    hover: Sequence[Column]

    def at_marks(self, row_values: np.ndarray) -> np.ndarray:
        """Values of the table's rows, at the marks that the browser draws."""
        return self.rows.at_marks(row_values)

    def adjust(self, options: Options, given: Options, before: Any) -> Options:
        """The selection follows clusters that merge, and loses those that have gone."""
        merged_into = self.clusters.merged_into
        count = len(merged_into)
        unknown = [number for number in options["selected"] if number >= count]
        if unknown and "selected" in given:
            raise ValueError(
                f"selected: there is no cluster {unknown[0]}; numbers run from 0 to {count - 1}."
            )
        followed = (int(merged_into[number]) for number in options["selected"] if number < count)
        return {**options, "selected": list(dict.fromkeys(followed))}


AnyClusterPicture = TypeVar("AnyClusterPicture", bound=ClusterPicture)


class ClusterView(View[AnyClusterPicture]):
    """A view of a table's rows in numbered clusters, some of which are selected."""

    selected: Option[list[int], Iterable[int | str]] = Option(
        (), cluster_numbers, recomputes=False, selects=True
    )

    # The opacity of each mark under a linked view's selection, in 8 bits; None without one.
    _linked = traitlets.Any().tag(sync=True)
    _linked_weights: np.ndarray | None = None
    _linked_by: Sequence[Hashable] = ()

    @property
    @one_blas_thread
    def membership(self) -> np.ndarray:
        """How much each input row is selected, from 0 to 1, in input order; 0 if set aside.

        For clusters this is p(selected clusters | row). A view that follows a linked view has
        that view's values.
        """
        with self._lock:
            if self.linked_weights is not None:
                return self.linked_weights.copy()
            return self.selection.weights(self.picture.rows, self.picture.clusters)

    @one_blas_thread
    def selected_rows(self, min_probability: float = USUAL_THRESHOLD) -> Any:
        """The selected rows, in a table of the kind that came in.

        Parameters
        ----------
        min_probability : float, default 0.5
            A row's ``membership`` must be at least this, and above 0.
        """
        least = check_number("min_probability", min_probability, 0, 1)
        with self._lock:
            if self.linked_weights is not None:
                return self.picture.rows.take_from(self.linked_weights, least)
            return self.selection.take(self.picture.rows, self.picture.clusters, least)

    def to_frame(self) -> "pd.DataFrame":
        """A pandas data frame with one row per cluster."""
        raise NotImplementedError

    @property
    @internal
    def selection(self) -> Selection:
        return Selection(tuple(self.selected), tuple(self._predicates()))

    @property
    @internal
    def linked_weights(self) -> np.ndarray | None:
        """Each row's weight in the selection that this view follows, unless it has its own."""
        return None if self.selection else self._linked_weights

    @property
    @internal
    def selecting_columns(self) -> Sequence[Hashable]:
        """The columns that made the selection. An explanation by them would only repeat it."""
        return self._own_selecting_columns() if self.linked_weights is None else self._linked_by

    @internal
    def linked_record(self, picture: AnyClusterPicture) -> Any:
        """The followed selection at a picture's marks, as the browser receives it."""
        if self._linked_weights is None:
            return None
        return to_wire(quantized(picture.at_marks(self._linked_weights), np.uint8))

    @internal
    def show_linked(self, weights: np.ndarray | None, by: Sequence[Hashable] = ()) -> None:
        """Draw a weight for each row, from another view's selection, as opacity; or stop.

        ``by`` has that view's ``selecting_columns``.
        """
        with self._lock:
            self._linked_weights = weights
            self._linked_by = by
            self._linked = self.linked_record(self.picture)

    @internal
    def show_linked_marks(self, record: Any) -> None:
        """Draw a selection that is known only at the marks, as that of a lazy table is."""
        self._linked = record

    def _predicates(self) -> Sequence[Predicate]:
        """What narrows the selection besides its clusters."""
        return ()

    def _own_selecting_columns(self) -> Sequence[Hashable]:
        return ()

    def _after_change(self, before: AnyClusterPicture | None) -> None:
        if self._linked_weights is not None and self.picture is not before:
            self.show_linked(self._linked_weights, self._linked_by)

    def _answer(self, question: Mapping[str, Any]) -> object:
        picture = self.picture
        mark = question.get("mark")
        is_current = question.get("marks_id") == picture.marks.id
        if is_current and isinstance(mark, int) and 0 <= mark < picture.rows.n_marks:
            return self._retitled(picture.rows.tooltips(np.array([mark]), picture.hover))
        return None
