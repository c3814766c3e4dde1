"""What the views that cluster a table's columns share: what a summary hides, and noise."""

from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, Any, Self, TypeVar

import traitlets

from ...data.checks import check_flag, check_integer
from ...data.shuffling import sampled_table, shuffled_table
from ...data.table import Table
from ...internal import internal
from ...models.clustering.outliers import Outliers
from ...models.clustering.result import ClusterResult
from ...models.explain import Explainer, Explanation
from .cache import Cache
from .cluster_view import ClusterPicture, ClusterView, ClusterViewOptions
from .explaining import description, weights_of
from .options import Option, Options
from .wire import to_wire

if TYPE_CHECKING:
    import pandas as pd

NOISE_TITLE = "Noise: each column shuffled on its own"


class TableViewOptions(ClusterViewOptions, total=False):
    """The options of the scatterplot and of parallel coordinates."""

    show_noise: bool


@dataclass(frozen=True, eq=False)
class TablePicture(ClusterPicture):
    """``outliers`` are among the shown rows, or among the cells or the sample of a lazy table.

    ``noise`` is the picture of the shuffled table, while that is shown.
    """

    clusters: ClusterResult
    outliers: Outliers
    noise: "Self | None" = field(default=None, kw_only=True)


AnyTablePicture = TypeVar("AnyTablePicture", bound=TablePicture)


class TableView(ClusterView[AnyTablePicture]):
    """A subclass sets ``_table``, and writes ``_picture_of`` and ``_columns_used``."""

    show_noise: Option[bool] = Option(False, check_flag)

    # The marks and the scene of the shuffled table, or None.
    _noise = traitlets.Any().tag(sync=True)
    _table: Table

    def outliers(self, n: int | None = None) -> Any:
        """The rows that the summary stands for worst, worst first, in a table of their kind.

        A row's error is its distortion from its most probable centre. It is an outlier if that
        is beyond Q3 + 3·IQR of all errors, or if it is in a tiny cluster far from all others.

        Parameters
        ----------
        n : int, optional
            Give the worst ``n`` rows, whether they are outliers or not.
        """
        n = None if n is None else check_integer("n", n)
        with self._lock:
            picture = self.picture
        rows = picture.rows
        if rows.engine is None:
            return rows.take(rows.in_table(picture.outliers.worst(n)))
        from ...models.clustering.query import worst_rows

        return rows.restored(worst_rows(rows.engine, picture.clusters, picture.outliers, n))

    def shuffled(self) -> Self:
        """A new view of the same table, with each column shuffled on its own.

        Shuffling keeps every axis and destroys every relation between them. What the new view
        still shows was made by the method, or by single columns. Of a lazy table, a sample is
        shuffled.
        """
        with self._lock:
            options = self.option_values()
            table = self._noise_table(options, self._cache)
        known = self.option_traits()
        kept = {name: value for name, value in options.items() if not known[name].selects}
        title = f"{self.title} (shuffled)" if self.title else NOISE_TITLE
        return self._public_class()(table, **{**kept, "show_noise": False, "title": title})

    def explain(
        self, against: Any = None, columns: Hashable | Iterable[Hashable] | None = None
    ) -> Explanation:
        """What sets the present selection apart, as ``pc.explain`` tells it.

        Parameters
        ----------
        against : list of int, or array, optional
            Cluster numbers, or a weight for each row. By default, all other rows.
        columns : column name or list of them, optional
            The columns to use. By default, all but identifiers and a scatterplot's axes.
        """
        with self._lock:
            explainer = self._explainer()
            clusters = self.picture.clusters
            outside = None if against is None else weights_of(against, self._table, clusters)
            positions = explainer.positions(columns, without=self._columns_evident())
            return explainer.explain(self.membership, outside, positions)

    def describe(self) -> "pd.DataFrame":
        """A pandas data frame with one row per cluster: name, n_rows, rule, precision, recall.

        A cluster that nothing explains has no name and no rule.
        """
        with self._lock:
            explainer = self._explainer()
            positions = explainer.positions(None, without=self._columns_evident())
            return description(explainer, positions, self.picture.clusters)

    @internal
    def noise_record(self, picture: AnyTablePicture) -> Any:
        noise = picture.noise
        if noise is None:
            return None
        return to_wire({"title": NOISE_TITLE, "_marks": noise.marks, "_scene": noise.scene})

    def _picture_of(self, table: Table, options: Options, cache: Cache) -> AnyTablePicture:
        """Prepare the rows of this table, fit, and build the scene."""
        raise NotImplementedError

    def _columns_used(self, options: Options) -> Sequence[Hashable]:
        """The columns that a view of a lazy table reads."""
        raise NotImplementedError

    def _columns_joined(self, options: Options) -> Sequence[Hashable]:
        """Columns that mean nothing apart, and so are shuffled as one."""
        return ()

    def _columns_evident(self) -> Sequence[Hashable]:
        """Columns that would only repeat what the picture shows, and so explain nothing."""
        return ()

    def _weight_column(self) -> Hashable | None:
        return None

    def _explainer(self) -> Explainer:
        weight = self._weight_column()
        return self._cache.get("explainer", weight, lambda: Explainer(self._table, weight))

    def _coerced(self, options: Options) -> Options:
        """A tuple lists several columns, unless it is the name of one."""
        coerced = super()._coerced(options)
        for name, value in options.items():
            several = isinstance(value, tuple) and isinstance(coerced[name], list)
            if several and name != "selected" and self._table.has(value):
                coerced[name] = [value]
        return coerced

    def _compute(self, options: Options, cache: Cache) -> AnyTablePicture:
        picture = self._picture_of(self._table, options, cache)
        if not options["show_noise"]:
            return picture
        table = self._noise_table(options, cache)
        noise = self._picture_of(table, options, cache.get("noise", table, Cache))
        return replace(picture, noise=noise)

    def _noise_table(self, options: Options, cache: Cache) -> Table:
        table = self._table
        if table.lazy:
            names = list(dict.fromkeys(self._columns_used(options)))
            table = cache.get("sample", names, lambda: sampled_table(self._table, names))
        key = table, options["random_state"], tuple(self._columns_joined(options))
        return cache.get("shuffled", key, lambda: shuffled_table(*key))

    def _after_change(self, before: AnyTablePicture | None) -> None:
        super()._after_change(before)
        noise = self.picture.noise
        key = noise and (noise.marks, noise.scene)
        self._noise = self._cache.get("noise record", key, lambda: self.noise_record(self.picture))
