"""A view whose clusters have names, and whose selection is explained by a table's columns."""

import itertools
from collections.abc import Callable, Collection, Hashable, Iterable, Mapping, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, Any

import numpy as np
import traitlets

from ...data.checks import check_flag, counted
from ...data.table import Table
from ...internal import internal
from ...models.explain import Explanation
from ...threads import one_blas_thread
from .cache import Cache
from .cluster_view import AnyClusterPicture, ClusterPicture, ClusterView, ClusterViewOptions
from .explaining import ColumnRoles, Explaining, Subject
from .filters import (
    Classes,
    Mask,
    TextSearch,
    check_classes,
    classes_to_json,
    has_text,
    in_classes,
    known_classes,
)
from .interrupts import interruptible
from .names import ClusterNames, Label, LabelLike, check_label, check_names, numbered
from .options import Option, Options, text
from .panel import PagedPanel, Panel, SavedSelection, overlap_remarks
from .selection import Predicate, Selection
from .titles import in_phrase
from .view import WidgetArguments
from .wire import quantized, to_wire

if TYPE_CHECKING:
    import pandas as pd

#: A saved page explains its clusters if all of its fits together have no more than this many.
MAX_SAVED_PANELS = 600


class ExplainedViewOptions(ClusterViewOptions, total=False):
    """The options of the views that explain their clusters."""

    label: LabelLike
    names: Mapping[int, str]
    search: str
    classes: Mapping[Any, Any]
    show_panel: bool


class ExplainedViewArguments(ExplainedViewOptions, WidgetArguments):
    """The keywords that those views take besides their own."""


class ExplainedView(ClusterView[AnyClusterPicture]):
    """A subclass sets ``_table``, and writes ``_subject`` and ``_roles``.

    Names and the panel cost time, so they are made only when a browser asks. Until then their
    traits hold ``{"stale": n}``; if that fails, ``{"failed": why}``.
    """

    label: Option[Label, LabelLike] = Option(None, check_label, recomputes=False, sync=False)
    names: Option[dict[int, str], Mapping[int, str]] = Option({}, check_names, recomputes=False)
    search: Option[str] = Option("", text, recomputes=False, selects=True)
    classes: Option[Classes, Mapping[Any, Any]] = Option(
        {}, check_classes, recomputes=False, selects=True
    )
    classes.tag(to_json=classes_to_json)
    show_panel: Option[bool] = Option(True, check_flag, recomputes=False)

    _names = traitlets.Any().tag(sync=True)
    _panel = traitlets.Any().tag(sync=True)
    # Which marks pass the search and the classes, in 8 bits; None without either.
    _passing = traitlets.Any().tag(sync=True)
    # What the browser may offer: "search" and "classes".
    _filters = traitlets.Any().tag(sync=True)
    _pinned_text = traitlets.Any().tag(sync=True)

    _table: Table
    #: Whether the table says anything of the rows besides their memberships.
    _has_columns = True
    #: The selection that later ones are compared with: the subject's table, and its weights.
    _pinned: tuple[Table, np.ndarray] | None = None
    #: How often that, or the selection that this view follows, has changed.
    _n_changes = 0
    _shared_columns: tuple[Hashable, ...] = ()
    _stale_numbers = itertools.count()

    @one_blas_thread
    def explain(
        self, against: Any = None, columns: Hashable | Iterable[Hashable] | None = None
    ) -> Explanation:
        """What sets the present selection apart, as in ``pc.explain``.

        Parameters
        ----------
        against : list of int, or array, optional
            Cluster numbers, or a weight for each row. By default, all other rows.
        columns : column name or list of them, optional
            The columns to use. By default, all but identifiers and those that made the
            selection: a scatterplot's axes, brushed axes, and the columns in ``classes``.
        """
        with self._lock:
            explaining = self._for_selection(self._explaining_now("explain"))
            outside = self._usual_against() if against is None else explaining.weights_of(against)
            weights = self._weights_in(explaining.subject)
            return explaining.study(weights, outside, columns, self._count).explanation

    @one_blas_thread
    def describe(self) -> "pd.DataFrame":
        """A pandas data frame with one row per cluster: name, n_rows, rule, precision, recall.

        A cluster that nothing explains has no name and no rule. If ``label`` names columns, only
        those are used.
        """
        with self._lock:
            explaining = self._explaining_now("describe")
            counts = None
            if explaining.is_sample:
                counts = self.to_frame()["weight"].to_numpy() * explaining.subject.n_all
            return explaining.description(self._all_names().texts, counts)

    @property
    @internal
    def selection(self) -> Selection:
        own = super().selection
        mask = self._mask()
        return own if mask is None else Selection(own.clusters, (*own.predicates, mask))

    @internal
    def show_linked(self, weights: np.ndarray | None, by: Sequence[Hashable] = ()) -> None:
        with self._lock, self.hold_sync():
            self._n_changes += weights is not self._linked_weights
            super().show_linked(weights, by)
            self._mark_stale()

    @internal
    def saved_records(
        self, picture: AnyClusterPicture, n_fits: int, has_panel: bool
    ) -> dict[str, Any]:
        """What a page holds of one fit, from the columns that the user named."""
        records = {"_names": None, "_panels": None, "_passing": self._passing_at(picture)}
        records["_saved_selection"] = to_wire(self.saved_selection(picture)) if has_panel else None
        if self._has_columns and not self._withholds_all():
            explaining = self._explaining(picture)
            if self._wants_names():
                records["_names"] = to_wire(self._titled(explaining.names(for_saving=True)))
            if has_panel and n_fits * explaining.n_clusters <= MAX_SAVED_PANELS:
                records["_panels"] = to_wire(self._retitled(explaining.saved_panels()))
        return records

    @property
    @internal
    def most_explained_fits(self) -> int | None:
        """How many fits a page may hold and keep their explanations; None if it would have none."""
        if not self._has_columns or self._withholds_all():
            return None
        return MAX_SAVED_PANELS // self._explaining(self.picture).n_clusters or None

    @internal
    def saved_panels(self) -> list[Panel | None] | None:
        """Each cluster's panel for a page, also where this view shows none itself."""
        with self._lock:
            if self._withholds_all():
                return None
            return self._retitled(self._explaining(self.picture).saved_panels())

    @internal
    def saved_selection(self, picture: AnyClusterPicture) -> SavedSelection | None:
        """The present selection in one fit of a page, unless a cluster's own panel explains it."""
        if not self.selection or not self._has_columns or self._withholds_all():
            return None
        if picture.rows is not self.picture.rows or self._usual_against() is not None:
            return None
        clusters = self._selected_in(picture)
        selection = replace(self.selection, clusters=tuple(clusters))
        if len(clusters) < 2 and not selection.predicates:
            return None
        explaining = self._for_selection(self._explaining(picture))
        subject = explaining.subject
        panel = self._cache.get(
            "saved selection",
            (subject.rows, clusters and subject.clusters, selection, explaining.roles, self.label),
            lambda: explaining.saved_panel(selection.weights(subject.rows, subject.clusters)),
        )
        if panel is None:
            return None
        options = self.option_traits().items()
        narrowing = [name for name, option in options if option.selects and name != "selected"]
        return SavedSelection(clusters, self.get_state(narrowing), self._retitled(panel))

    @internal
    def share_columns(self, names: Sequence[Hashable]) -> None:
        """Let a saved file draw on columns that another view in it holds anyway."""
        with self._lock:
            self._shared_columns = tuple(names)
            self._mark_stale()

    def _subject(self, picture: AnyClusterPicture) -> Subject:
        raise NotImplementedError

    def _selected_in(self, picture: AnyClusterPicture) -> list[int]:
        """The clusters of another fit that stand for the selected ones, in order."""
        return np.unique(picture.clusters.merged_into[self.selected]).tolist()

    def _roles(self) -> ColumnRoles:
        return ColumnRoles()

    def _all_roles(self) -> ColumnRoles:
        roles = self._roles()
        return replace(roles, named=(*roles.named, *self._shared_columns))

    def _usual_against(self) -> np.ndarray | None:
        """The rows that the selection is set against, where these are not all the others."""
        return None

    def _default_title(self, name: Hashable, options: Options) -> str:
        table: Any = self._table
        return (table.declared if table.lazy else table.column)(name, "titles").title

    def _wants_names(self) -> bool:
        return self._has_columns and self.label is not False

    def _given_names(self) -> Mapping[int, str]:
        """Names that came with the input."""
        return {}

    def _figure_names(self) -> ClusterNames:
        """The user's own names stay as they are."""
        return self._titled(self._all_names(for_saving=True), {*self.names, *self._given_names()})

    def _titled(self, names: ClusterNames, kept: Collection[int] = ()) -> ClusterNames:
        """Our names tell of columns by their titles."""
        titles = self._title_texts(self.option_values())
        texts = [
            in_phrase(text, titles) if text and number not in kept else text
            for number, text in enumerate(names.texts)
        ]
        return replace(names, texts=texts)

    def _all_names(self, for_saving: bool = False) -> ClusterNames:
        """The user's own, over ours, over those that came with the input."""
        found = ClusterNames.blank(len(self.picture.clusters.merged_into))
        if self._wants_names() and not (for_saving and self._withholds_all()):
            found = self._explaining(self.picture).names(for_saving)
        given = {n: name for n, name in self._given_names().items() if found.texts[n] is None}
        return found.with_own({**given, **self.names})

    def _narrowed_weights(self, others: Sequence[Predicate] = ()) -> np.ndarray | None:
        """For a figure: the selection, if a search, classes or ``others`` are part of it."""
        is_narrowed = self._mask() is not None or bool(others)
        return self.membership if is_narrowed and not self._table.lazy else None

    def _withholds_all(self) -> bool:
        """Whether a saved file may draw on no column. Then a lazy table need not be sampled."""
        return not self.label and not (self.label is None and self._all_roles().named)

    def _explaining(self, picture: AnyClusterPicture) -> Explaining:
        subject = self._subject(picture)
        cache = self._cache.get("explaining", None, Cache)
        return Explaining(subject, subject.rows.table, self._all_roles(), self.label, cache)

    def _explaining_now(self, method: str) -> Explaining:
        if not self._has_columns:
            raise ValueError(f"{method} needs the rows' own columns; give them as data=.")
        return self._explaining(self.picture)

    def _own_selecting_columns(self) -> Sequence[Hashable]:
        return *self._roles().evident, *self.classes

    def _for_selection(self, explaining: Explaining) -> Explaining:
        """Without the columns that made the selection. A linked view's table may have others."""
        evident = tuple(filter(explaining.table.has, dict.fromkeys(self.selecting_columns)))
        return replace(explaining, roles=replace(explaining.roles, evident=evident))

    def _weights_in(self, subject: Subject) -> np.ndarray:
        if self._table.lazy:
            return self.selection.weights(subject.rows, subject.clusters)
        return self.membership

    def _count(self) -> int:
        return (
            self.selection.count(self.picture.rows, self.picture.clusters) if self.selection else 0
        )

    def _mask(self) -> Mask | None:
        search = self.search.strip()
        classes = type(self).classes.stored(self)
        if not search and not classes:
            return None

        def build() -> Mask:
            passes = in_classes(self._table, classes)
            if search:
                finder = self._cache.get("search", None, lambda: TextSearch(self._table))
                passes &= finder.matches(search)
            return Mask(passes)

        return self._cache.get("mask", (search, classes), build)

    def _passing_at(self, picture: ClusterPicture) -> Any:
        mask = self._mask()
        if mask is None:
            return None
        return to_wire(quantized(picture.rows.greatest_at_marks(1.0 * mask.passes), np.uint8))

    def _coerced(self, options: Options) -> Options:
        """A tuple lists several columns, unless it is the name of one."""
        if "selected" in options:
            numbers = self._numbered("selected", options["selected"], self._own_names(options))
            options = {**options, "selected": numbers}
        coerced = super()._coerced(options)
        for name, value in options.items():
            several = isinstance(value, tuple) and isinstance(coerced[name], list)
            if several and name not in ("selected", "region") and self._table.has(value):
                coerced[name] = [value]
        if isinstance(coerced.get("label"), list):
            self._require_columns("label")
            for column in coerced["label"]:
                self._table.position(column, "label")
        for name in ("search", "classes"):
            if coerced.get(name):
                self._require_columns(name)
                if self._table.lazy:
                    raise ValueError(
                        f"{name} needs a table in memory; filter a lazy one in its engine."
                    )
        if coerced.get("classes"):
            coerced["classes"] = known_classes(self._table, coerced["classes"])
        return coerced

    def _own_names(self, options: Options) -> Mapping[int, str]:
        """The user's names, once these options are set."""
        return check_names("names", options["names"]) if "names" in options else self.names

    def _numbered(self, argument: str, clusters: Any, own: Mapping[int, str]) -> Any:
        """Clusters with their names turned into numbers. Anything else is left to be checked."""
        return numbered(argument, clusters, [*own.items(), *self._given_names().items()])

    def _require_columns(self, option: str) -> None:
        if not self._has_columns:
            raise ValueError(f"{option} needs the rows' own columns; give them as data=.")

    def _evaluate(
        self, current: Options, given: Options, before: AnyClusterPicture | None, cache: Cache
    ) -> tuple[Options, AnyClusterPicture]:
        options, picture = super()._evaluate(current, given, before, cache)
        count = len(picture.clusters.merged_into)
        for number in given.get("names", ()):
            if number >= count and number not in current["names"]:
                raise ValueError(
                    f"names: there is no cluster {number}; numbers run from 0 to {count - 1}."
                )
        return options, picture

    def _after_change(self, before: AnyClusterPicture | None) -> None:
        super()._after_change(before)
        picture = self.picture
        with self.hold_sync():
            if before is None and self._has_columns and not self._table.lazy:
                self._filters = ["classes", *["search"] * has_text(self._table)]
            key = picture.rows, self._mask()
            self._passing = self._cache.get("passing", key, lambda: self._passing_at(picture))
            self._mark_stale()

    def _names_key(self) -> tuple[object, ...]:
        return self.picture.rows, self.picture.clusters, self._all_roles(), self.label, self.titles

    def _panel_key(self) -> tuple[object, ...]:
        return *self._names_key(), self.selection, self._n_changes, self.show_panel

    def _mark_stale(self) -> None:
        def is_new(step: str, key: object) -> bool:
            is_held = self._cache.holds(step, key)
            self._cache.get(step, key, object)
            return not is_held

        def marker(is_wanted: bool) -> dict[str, int] | None:
            return {"stale": next(self._stale_numbers)} if is_wanted else None

        if is_new("names key", self._names_key()):
            self._names = marker(self._has_columns and self.label is not False)
        if is_new("panel key", self._panel_key()):
            is_selected = bool(self.selection) or self.linked_weights is not None
            self._panel = marker(is_selected and self.show_panel)

    def _answer(self, question: Mapping[str, Any]) -> object:
        if "names" in question and self._names is not None:
            self._names = self._attempted(self._live_names)
        elif "pin" in question:
            self._pin(question["pin"])
        elif isinstance(page := question.get("page"), int) and self._panel is not None:
            key = self._panel_key()
            self._panel = self._attempted(
                lambda: self._cache.get("panel", key, self._paged_panel).at(page)
            )
        else:
            return super()._answer(question)
        return None

    def _live_names(self) -> ClusterNames:
        explaining = self._explaining(self.picture)
        found = explaining.names() if self._wants_names() else ClusterNames.blank(0)
        return replace(self._titled(found), withheld=explaining.withholds)

    def _attempted(self, build: Callable[[], object]) -> Any:
        """A record, or why there is none: the browser would otherwise wait for ever."""
        try:
            with interruptible():
                return to_wire(self._retitled(build()))
        except KeyboardInterrupt:
            return {"failed": "Interrupted."}
        except Exception as failure:
            self.log.exception("An explanation failed.")
            return {"failed": f"{type(failure).__name__}: {failure}"}

    def _pin(self, wanted: bool | list[int]) -> None:
        """Keep the selection, or some clusters, to compare with. False lets them go."""
        self._pinned = None
        text = None
        if wanted:
            explaining = self._explaining(self.picture)
            subject = explaining.subject
            weights = self._weights_in(subject) if wanted is True else explaining.weights_of(wanted)
            self._pinned = explaining.table, weights
            text = counted(round(float(weights.mean()) * subject.n_all), "row")
            text = f"about {text}" if explaining.is_sample else text
        self._n_changes += 1
        with self.hold_sync():
            self._pinned_text = text
            self._mark_stale()

    def _paged_panel(self) -> PagedPanel:
        explaining = self._for_selection(self._explaining(self.picture))
        weights = self._weights_in(explaining.subject)
        if not self._has_columns:
            return explaining.bare_panel(weights)
        table, pinned = self._pinned or (None, weights)
        is_compared = table is explaining.table and not np.array_equal(pinned, weights)
        against = pinned if is_compared else self._usual_against()
        paged = explaining.panel(weights, against, self._count)
        options = self.option_traits().items()
        parts = [name for name, option in options if option.selects and option.stored(self)]
        remarks = [*paged.panel.remarks, *overlap_remarks(parts, paged.panel.n_rows)]
        return replace(paged, panel=replace(paged.panel, is_compared=is_compared, remarks=remarks))
