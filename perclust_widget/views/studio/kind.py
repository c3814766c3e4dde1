"""What the studio needs to know of each kind of view."""

from abc import ABC, abstractmethod
from collections.abc import Hashable, Mapping, Sequence
from typing import Any, Generic, TypeVar

import numpy as np

from ...data.inputs import as_table
from ...data.table import Table, TableLike
from ...models.clustering.recentering import recentered_distortion
from ...models.sampling import sample_rows
from ..base.cache import Cache
from ..base.options import Options
from .comparison import Comparison
from .scene import Design

#: Cross-scores are measured on at most this many rows.
MAX_SCORED_ROWS = 20_000

AnyView = TypeVar("AnyView")


class Kind(ABC, Generic[AnyView]):
    """One studio's way to make, change and measure its views."""

    #: In pixels: the least width of a view beside others.
    least_width = 340

    @abstractmethod
    def first_view(self, data: TableLike, x: Any, y: Any, options: Options) -> AnyView: ...

    @abstractmethod
    def copy(self, view: AnyView) -> AnyView: ...

    @abstractmethod
    def design(self, view: AnyView) -> Design:
        """What the four steps show: the choices that are in force."""

    @abstractmethod
    def options_for(self, view: AnyView, change: Mapping[str, Any]) -> Options:
        """The options that a change from the panel asks for."""

    @abstractmethod
    def comparison(self, view: AnyView, cache: Cache) -> Comparison:
        """The design beside the usual practice."""

    @abstractmethod
    def fit_of(self, view: AnyView) -> Hashable:
        """The same object for as long as the view's clusters and distortion stay."""

    @abstractmethod
    def scored_rows(self, views: Sequence[AnyView]) -> np.ndarray:
        """The positions of the rows on which these designs are scored against each other."""

    @abstractmethod
    def score(self, view: AnyView | None, judge: AnyView, rows: np.ndarray) -> float:
        """The distortion of a view's clusters, or of a single one, as ``judge`` measures it."""

    def code(self, view: Any) -> str:
        return view.to_code()


class TableKind(Kind[Any]):
    """A kind whose views cluster a table's rows round centres."""

    def fit_of(self, view: Any) -> Hashable:
        return view.picture.clusters

    def scored_rows(self, views: Sequence[Any]) -> np.ndarray:
        """Only those that every design shows."""
        shown = np.ones(views[0].picture.rows.table.n_rows, bool)
        for view in views:
            shown &= True if view.picture.rows.shown is None else view.picture.rows.shown
        common = np.flatnonzero(shown)
        return common[sample_rows(len(common), min(len(common), MAX_SCORED_ROWS))]

    def score(self, view: Any, judge: Any, rows: np.ndarray) -> float:
        if len(rows) == 0:
            return np.nan
        labels = np.zeros(len(rows), np.intp)
        if view is not None:
            labels = view.picture.clusters.label(_points(view, rows))
        result = judge.picture.clusters
        weights = self._weights(judge)
        mass = np.ones(len(rows)) if weights is None else weights[_among_shown(judge, rows)]
        points = _points(judge, rows)
        return recentered_distortion(result.space.metric, points, mass, labels, result.centers)

    def _weights(self, view: Any) -> np.ndarray | None:
        """Of the shown rows."""
        return None


def table_in_memory(data: TableLike) -> Table:
    table = as_table(data).snapshot()
    if table.lazy:
        raise ValueError("Studio needs its rows in memory; take a sample in the engine first.")
    return table.require_rows()


def refuse_axes(kind: str, x: Any, y: Any, instead: str) -> None:
    if x is not None or y is not None:
        raise ValueError(f"x and y are a scatterplot's axes. With kind={kind!r}, give {instead}=.")


def _among_shown(view: Any, rows: np.ndarray) -> np.ndarray:
    shown = view.picture.rows.shown
    return rows if shown is None else shown.cumsum()[rows] - 1


def _points(view: Any, rows: np.ndarray) -> np.ndarray:
    return view.picture.clusters.points[_among_shown(view, rows)]
