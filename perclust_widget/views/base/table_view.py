"""What the views that cluster a table's columns share: what a summary hides, and noise."""

from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, ClassVar, Self, TypeVar

import numpy as np
import traitlets

from ...data.checks import check_flag, check_integer
from ...data.shuffling import sampled_table, shuffled_table
from ...data.table import Table
from ...internal import internal
from ...models.clustering.outliers import Outliers
from ...models.clustering.result import ClusterResult
from .cache import Cache
from .cluster_view import ClusterPicture
from .engine_sample import sample_of
from .explained_view import ExplainedView, ExplainedViewOptions
from .explaining import Subject
from .matching import successors
from .options import Option, Options
from .own_names import OwnNames
from .rows import Rows
from .stops import Stops
from .wire import to_wire

NOISE_TITLE = "Noise: each column shuffled on its own"
#: Clusters keep their numbers when only these options change.
_OF_SOFTNESS = {"beta", "hard", "rate"}


class TableViewOptions(ExplainedViewOptions, total=False):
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


def _numbering(picture: TablePicture) -> str:
    """Of a page's fits, those with the same text number their clusters in the same way."""
    return f"{picture.marks.id} {len(picture.clusters.merged_into)}"


class TableView(Stops[AnyTablePicture], ExplainedView[AnyTablePicture]):
    """A subclass sets ``_table``, and writes ``_picture_of`` and ``_columns_used``."""

    show_noise: Option[bool] = Option(False, check_flag)

    # The marks and the scene of the shuffled table, or None.
    _noise = traitlets.Any().tag(sync=True)
    #: Options that a view of the shuffled table has in place of this view's.
    _noise_options: ClassVar[Mapping[str, Any]] = {}
    _anchored = OwnNames()
    #: The value of ``names`` that goes with those. Any other has come from the user.
    _anchored_names: object = None

    def outliers(self, n: int | None = None) -> Any:
        """The rows farthest from their clusters, worst first, as the kind of table that came in.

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
        kept |= self._noise_options
        kept["names"] = {}  # they are those of other clusters
        if self._table.lazy:  # its sample has only the drawn columns
            kept["label"] = False
        title = f"{self.title} (shuffled)" if self.title else NOISE_TITLE
        return self._public_class()(table, **{**kept, "show_noise": False, "title": title})

    @internal
    def set_trait(self, name: str, value: Any) -> None:
        """traitlets sets each changed trait again after an update, which is no renaming."""
        if name != "names" or value != self.names:
            super().set_trait(name, value)

    @internal
    def noise_record(self, picture: AnyTablePicture) -> Any:
        noise = picture.noise
        if noise is None:
            return None
        marks, scene = map(self._retitled, (noise.marks, noise.scene))
        return to_wire({"title": NOISE_TITLE, "_marks": marks, "_scene": scene})

    @internal
    def saved_records(
        self, picture: AnyTablePicture, n_fits: int, has_panel: bool
    ) -> dict[str, Any]:
        records = super().saved_records(picture, n_fits, has_panel)
        if self._anchored.anchors:
            names = self._anchored.following(self._subject(picture)).texts
            records["names"] = {str(number): text for number, text in names.items()}
        records["_numbering"] = _numbering(picture)
        if self.selected:
            records["selected"] = self._selected_in(picture)
        return records

    def _selected_in(self, picture: AnyTablePicture) -> list[int]:
        if not self.selected or _numbering(picture) == _numbering(self.picture):
            return super()._selected_in(picture)
        return self._successors(self.selected, self.picture, picture)

    def _picture_of(self, table: Table, options: Options, cache: Cache) -> AnyTablePicture:
        """Prepare the rows of this table, fit, and build the scene."""
        raise NotImplementedError

    def _columns_used(self, options: Options) -> Sequence[Hashable]:
        """The columns that a view of a lazy table reads."""
        raise NotImplementedError

    def _columns_joined(self, options: Options) -> Sequence[Hashable]:
        """Columns that mean nothing apart, and so are shuffled as one."""
        return ()

    def _axis_names(self, picture: AnyTablePicture) -> Sequence[Hashable]:
        """The columns on the axes of the picture's rows."""
        raise NotImplementedError

    def _subject(self, picture: AnyTablePicture) -> Subject:
        rows: Rows = picture.rows
        result = picture.clusters
        n_all = rows.table.n_rows
        if rows.engine is not None:
            n_all = rows.n_shown
            names = self._axis_names(picture)
            rows = sample = self._cache.get(
                "rows' sample", rows, lambda: sample_of(picture.rows, names)
            )
            result = self._cache.get(
                "sample's clusters",
                (sample, result),
                lambda: replace(picture.clusters, points=sample.points, fitted_rows=None),
            )

        def memberships(positions: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
            assert result.points is not None
            return result.numbers, result.memberships(result.points[positions])

        return Subject(rows, result, memberships, n_all)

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
        self._keep_names(before)
        super()._after_change(before)
        noise = self.picture.noise
        key = noise and (noise.marks, noise.scene, self.titles)
        self._noise = self._cache.get("noise record", key, lambda: self.noise_record(self.picture))

    def _keep_names(self, before: AnyTablePicture | None) -> None:
        """Tie new names to their rows, or move the old ones to the clusters that have those."""
        option = type(self).names
        names = option.stored(self)
        if names is not self._anchored_names:
            subject = self._subject(self.picture) if names else None
            self._anchored = self._anchored.renamed(names, subject) if subject else OwnNames()
        elif self._anchored.anchors and before and before.clusters is not self.picture.clusters:
            self._anchored = self._anchored.following(self._subject(self.picture))
            option.store(self, self._anchored.texts)
        self._anchored_names = option.stored(self)

    def _apply(self, changes: Mapping[str, Any]) -> None:
        """When a control makes other clusters, the selection goes to those that have its rows."""
        before = self.picture
        selected = list(self.selected)
        super()._apply(changes)
        options = {*changes} & {*self.option_traits()}
        if selected and "selected" not in options and options - _OF_SOFTNESS:
            found = self._successors(selected, before, self.picture)
            if set(found) != set(self.selected):
                self.selected = found

    def _successors(
        self, clusters: list[int], before: AnyTablePicture, after: AnyTablePicture
    ) -> list[int]:
        if before.clusters is after.clusters:
            return list(clusters)
        if self._table.lazy and before.rows is not after.rows:  # their samples have other rows
            return []
        return successors(clusters, self._subject(before), self._subject(after))
