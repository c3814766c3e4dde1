"""Views of the same rows, in which a selection in one becomes opacity in the others."""

import sys
from collections.abc import Sequence
from typing import Any, Protocol

import numpy as np

from ...data.table import Table
from ...internal import internal
from .cluster_view import ClusterView


class HasView(Protocol):
    """A widget around a view, such as the studio."""

    @property
    def view(self) -> ClusterView[Any]: ...


class Link:
    """What ``link`` returns. Call it, or its ``unlink``, to separate the views."""

    def __init__(self, views: Sequence[ClusterView[Any]]) -> None:
        self._views = list(views)
        self._source = next(filter(_has_selection, views), None)
        self._passing = False
        for view in views:
            view.observe(self._changed, _watched(view))
        self._pass_on()

    def unlink(self) -> None:
        """Stop linking, and clear the linked selection from every view."""
        views, self._views, self._source = self._views, [], None
        for view in views:
            view.unobserve(self._changed, _watched(view))
            view.show_linked(None)

    __call__ = unlink

    @property
    @internal
    def source(self) -> ClusterView[Any] | None:
        """The view whose selection the others follow."""
        return self._source

    def __repr__(self) -> str:
        return f"<Link of {len(self._views)} views>"

    def _changed(self, change: Any) -> None:
        view = change["owner"]
        # Python closes the widgets as it exits, when nothing can be computed any more.
        if self._passing or sys.is_finalizing():
            return
        if change["name"] == "comm":
            view.unobserve(self._changed, _watched(view))
            self._views.remove(view)
        elif change["name"] in _selecting(view) and _has_selection(view):
            self._source = view
        elif view is not self._source:
            return
        if self._source not in self._views or not _has_selection(self._source):
            self._source = next(filter(_has_selection, self._views), None)
        self._pass_on()

    def _pass_on(self) -> None:
        self._passing = True
        try:
            self._show(self._source)
            for view in self._views:
                follows = self._source is not None and view is not self._source
                if follows and view.selection:  # its own would hide the one that it is shown
                    known = view.option_traits()
                    view.update(**{name: known[name].initial for name in _selecting(view)})
        finally:
            self._passing = False

    def _show(self, source: ClusterView[Any] | None) -> None:
        values = None if source is None else source.membership
        by = () if source is None else source.selecting_columns
        for view in self._views:
            view.show_linked(None if view is source else values, by)


def link(*views: ClusterView[Any] | HasView) -> Link:
    """Link views of the same rows: a selection in one becomes each row's opacity in the others.

    The latest selection leads, and clears the others' clusters and brushes. Their
    ``selected_rows()`` and their saved figures then show it. Rows are matched by position.

    Parameters
    ----------
    *views : Scatter, Parallel, SummaryTree, GroupMap or Studio
        Two or more views of the same rows, in the same order.

    Returns
    -------
    Link
        Call its ``unlink`` to separate the views.

    Examples
    --------
    >>> import perclust_widget as pc
    >>> iris = pc.datasets.iris()
    >>> petals = pc.Scatter(iris, "petal_length", "petal_width")
    >>> sepals = pc.Scatter(iris, "sepal_length", "sepal_width")
    >>> linked = pc.link(petals, sepals)
    >>> petals.selected = [0]
    >>> linked.unlink()
    """
    found: list[Any] = [
        view if isinstance(view, ClusterView) else getattr(view, "view", view) for view in views
    ]
    for view in found:
        if not isinstance(view, ClusterView):
            raise TypeError(
                "link takes views such as pc.Scatter, pc.Parallel and pc.GroupMap, one an "
                f"argument; found a {type(view).__name__}."
            )
        if view.picture.rows.table.lazy:
            raise ValueError(
                "link would fetch every row of a lazy table. Sample it in its engine, bring that "
                "into memory, and make the views from it."
            )
    if len(set(found)) < max(len(found), 2):
        raise ValueError("link needs two or more views, each given once.")
    for position, view in enumerate(found[1:], start=2):
        for earlier in found[: position - 1]:
            if difference := _difference(earlier.picture.rows.table, view.picture.rows.table):
                raise ValueError(
                    f"link needs views of the same rows in the same order, but view {position} "
                    f"differs from an earlier one: {difference}. Make them all from one table."
                )
    return Link(found)


def _selecting(view: ClusterView[Any]) -> list[str]:
    return [name for name, option in view.option_traits().items() if option.selects]


def _watched(view: ClusterView[Any]) -> list[str]:
    return [*_selecting(view), "_scene", "comm"]


def _has_selection(view: ClusterView[Any]) -> bool:
    return bool(view.selection)


def _difference(first: Table, second: Table) -> str | None:
    """How two tables show that they hold other rows; None if nothing shows it."""
    if first is second:
        return None
    if first.n_rows != second.n_rows:
        return f"{second.n_rows:,} rows against {first.n_rows:,}"
    indexes = [_own_index(table) for table in (first, second)]
    if indexes[0] is not None and indexes[1] is not None and not indexes[0].equals(indexes[1]):
        return "the indexes differ"
    # An array's columns are only numbered, so their names say nothing of what they hold.
    shared = [n for n in first.names if isinstance(n, str) and _once_in(n, first, second)]
    if shared and not any(_same_values(first, second, name) for name in shared):
        return f"column {shared[0]!r} holds other values"
    return None


def _own_index(table: Table) -> Any:
    """A pandas table's index, unless it only counts the rows."""
    index: Any = getattr(table.native, "index", None)
    return (
        index if hasattr(index, "equals") and not np.array_equal(index, range(len(index))) else None
    )


def _once_in(name: str, *tables: Table) -> bool:
    return all(table.names.count(name) == 1 for table in tables)


def _same_values(first: Table, second: Table, name: str) -> bool:
    try:
        return np.array_equal(first.column(name).values, second.column(name).values, equal_nan=True)
    except ValueError:  # a column that no view can read shows nothing
        return True
