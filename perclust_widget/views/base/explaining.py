"""One picture's clusters and selection, explained by a table's columns."""

from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any

import numpy as np

from ...data.checks import listing
from ...data.progress import progress
from ...data.table import Table
from ...models.explain import Explainer, Study
from ...models.explain.contrast import check_weights
from ...models.explain.explainer import NOTHING_FOUND
from .cache import Cache
from .names import MAX_NAMING_COLUMNS, ClusterNames, Label, NamingSample, sample_size
from .options import cluster_numbers
from .panel import PagedPanel, Panel, bare_rows, paged_panel
from .rows import Rows
from .selection import Clusters

if TYPE_CHECKING:
    import pandas as pd

_NOTHING_SAVED = "No saved column sets these rows apart beyond chance."


@dataclass(frozen=True)
class ColumnRoles:
    """What a view does with the table's columns.

    ``evident`` ones would only repeat the picture, and ``last`` ones name a cluster only if no
    other does. The user has ``named`` some, and only those may go into a saved file.
    """

    evident: Sequence[Hashable] = ()
    last: Sequence[Hashable] = ()
    named: Sequence[Hashable] = ()
    weight: Hashable | None = None


@dataclass(frozen=True, eq=False)
class Subject:
    """Rows in memory with their clusters: the view's own, or a sample of its ``n_all`` lazy ones.

    ``memberships`` gives the drawn clusters' numbers, and those clusters by some shown rows.
    """

    rows: Rows
    clusters: Clusters
    memberships: Callable[[np.ndarray], tuple[np.ndarray, np.ndarray]]
    n_all: int


@dataclass(frozen=True, eq=False)
class Explaining:
    """``table`` has the columns that explain, for the rows of the subject."""

    subject: Subject
    table: Table
    roles: ColumnRoles
    label: Label
    cache: Cache

    @property
    def n_clusters(self) -> int:
        return len(self.subject.clusters.merged_into)

    @property
    def is_sample(self) -> bool:
        return self.table.n_rows < self.subject.n_all

    def weights_of(self, against: Any) -> np.ndarray:
        """From cluster numbers, or from a weight for each row."""
        is_list = np.ndim(against) > 0
        is_per_row = is_list and len(against) == self.table.n_rows
        if is_per_row or (is_list and len(against) and np.asarray(against).dtype.kind in "bf"):
            return check_weights("against", against, self.table)
        numbers = cluster_numbers("against", against if is_list else [against])
        if unknown := [number for number in numbers if number >= self.n_clusters]:
            raise ValueError(
                f"against: there is no cluster {unknown[0]}; numbers run from 0 to "
                f"{self.n_clusters - 1}."
            )
        clusters = self.subject.clusters
        return clusters.membership(clusters.merged_into[numbers].tolist())

    def study(
        self,
        weights: np.ndarray,
        against: np.ndarray | None,
        columns: Any,
        count: Callable[[], int],
    ) -> Study:
        """``count`` gives the size of the selection in the engine, if the rows are a sample."""
        explainer = self._explainer()
        positions = explainer.positions(columns, self._evident)
        study = explainer.study(weights, against, positions)
        explanation = study.explanation
        if columns is None and self._evident and weights.any() and explanation.rule is None:
            explanation = explanation.leaving_out(self._evident)
        if self.is_sample:
            explanation = explanation.from_sample(count(), len(weights))
        return replace(study, explanation=explanation)

    def panel(
        self, weights: np.ndarray, against: np.ndarray | None, count: Callable[[], int]
    ) -> PagedPanel:
        study = self.study(weights, against, None, count)
        telling = [each.name for each in study.evidence]
        wanted = [*self._labeled, *self.roles.named, *telling, *self.roles.evident]
        usable = self._explainer().positions(None)
        positions = [i for name in wanted for i in usable if self.table.names[i] == name]
        shown = list(dict.fromkeys([*positions, *usable]))
        is_compared = against is not None
        return paged_panel(study, weights, self.table, shown, self.subject.n_all, is_compared)

    def bare_panel(self, weights: np.ndarray) -> PagedPanel:
        """For rows that have no columns but their memberships."""
        remark = "To learn what sets these rows apart, give their table as data=."
        return bare_rows(weights, self.table, self.subject.n_all, remark)

    def names(self, for_saving: bool = False) -> ClusterNames:
        key = self.subject.rows, self.subject.clusters, self.roles, self.label
        return self.cache.get(f"names, saved: {for_saving}", key, lambda: self._names(for_saving))

    @property
    def withholds(self) -> bool:
        """Whether a saved file would draw on fewer columns than the view."""
        kept = self._permitted
        return kept is not None and any(n not in (*kept, *self._evident) for n in self.table.names)

    def saved_positions(self) -> list[int]:
        """Of the columns that a saved file may explain by."""
        return self._explainer().positions(self._permitted, self._evident)

    def as_saved(self, panel: Panel) -> Panel:
        """A page's reader must know that other columns might have told more."""
        names = [self.table.names[position] for position in self.saved_positions()]
        if not (self.withholds and names):
            return panel
        limit = f"This page was saved without the other columns, so it knows only {listing(names)}."
        remarks = [each.replace(NOTHING_FOUND, _NOTHING_SAVED) for each in panel.remarks]
        return replace(panel, remarks=[*remarks, limit])

    def saved_panel(self, weights: np.ndarray) -> Panel | None:
        """Of any rows, from the columns that a saved file may hold, if there are any."""
        if self._permitted == []:
            return None
        return self._saved_panel(self._explainer(), weights, self.subject.n_all)

    def saved_panels(self) -> list[Panel | None] | None:
        """By cluster number, from the columns that a saved file may hold, if there are any."""
        key = self.subject.rows, self.subject.clusters, self.roles, self.label
        return self.cache.get("saved panels", key, self._saved_panels)

    def description(self, names: Sequence[str | None], counts: np.ndarray | None) -> "pd.DataFrame":
        """``counts`` has each cluster's rows in the engine, if the rows are a sample."""
        import pandas as pd

        explainer = self._explainer()
        positions = explainer.positions(self._labeled or None, self._evident)
        records = []
        for number in progress(range(self.n_clusters), "Describing clusters"):
            weights = self.subject.clusters.membership([number])
            found = explainer.study(weights, None, positions).explanation
            rule = found.rule
            figures = (str(rule), rule.precision, rule.recall) if rule else (None, np.nan, np.nan)
            n_rows = found.n_rows if counts is None else round(counts[number])
            records.append((names[number], n_rows, *figures))
        columns = ["name", "n_rows", "rule", "precision", "recall"]
        frame = pd.DataFrame(records, columns=columns, dtype=object).rename_axis("cluster")
        return frame.astype({"n_rows": int, "precision": float, "recall": float})

    @property
    def _labeled(self) -> list[Hashable]:
        return self.label if isinstance(self.label, list) else []

    @property
    def _evident(self) -> list[Hashable]:
        return [name for name in self.roles.evident if name not in self._labeled]

    @property
    def _permitted(self) -> list[Hashable] | None:
        """The columns that a saved file may draw on; None for all."""
        if isinstance(self.label, bool):
            return None if self.label else []
        return [name for name in (*self._labeled, *self.roles.named) if name not in self._evident]

    def _explainer(self) -> Explainer:
        key = self.table, self.roles.weight
        return self.cache.get("explainer", key, lambda: Explainer(*key))

    def _sample(self) -> NamingSample:
        rows = self.subject.rows
        key = rows, self.table, sample_size(rows.n_shown, self.n_clusters), self.roles.weight
        return self.cache.get("naming sample", key, lambda: NamingSample.of(*key))

    def _names(self, for_saving: bool) -> ClusterNames:
        columns = self._labeled or (self._permitted if for_saving else None)
        if columns == []:
            return ClusterNames.blank(self.n_clusters)
        sample = self._sample()
        positions = sample.explainer.positions(columns, self._evident)
        if not self._labeled:
            positions = sample.without_copies(positions[:MAX_NAMING_COLUMNS], self._evident)
        names = self.table.names
        last = [] if self._labeled else [i for i in positions if names[i] in self.roles.last]
        choices = [[i for i in positions if i not in last], last]
        return sample.names(*self.subject.memberships(sample.positions), self.n_clusters, choices)

    def _saved_panels(self) -> list[Panel | None] | None:
        if self._permitted == []:
            return None
        sample = self._sample()
        n_all = self.subject.n_all if self.is_sample else self.subject.rows.n_shown
        panels: list[Panel | None] = [None] * self.n_clusters
        for number, weights in zip(*self.subject.memberships(sample.positions), strict=True):
            panels[number] = self._saved_panel(sample.explainer, weights, n_all)
        return panels

    def _saved_panel(self, explainer: Explainer, weights: np.ndarray, n_all: int) -> Panel:
        """The explainer's rows may be a sample of ``n_all``."""
        positions = explainer.positions(self._permitted, self._evident)
        study = explainer.study(weights, None, positions)
        if len(weights) < n_all:
            estimate = round(float(weights.mean()) * n_all)
            study = replace(
                study, explanation=study.explanation.from_sample(estimate, len(weights))
            )
        return self.as_saved(paged_panel(study, weights, explainer.table, positions, n_all).at(0))
