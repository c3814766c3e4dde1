"""The group map."""

import copy
from collections.abc import Hashable, Iterable, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, Any, Unpack

import numpy as np

from ...data.alignment import require_aligned
from ...data.checks import check_flag
from ...data.images import Images, ImagesLike
from ...data.row_mask import spread
from ...data.table import TableLike
from ...internal import internal
from ...models.embedding import GroupEmbedding
from ...models.estimator import Estimator
from ..base import theme
from ..base.cache import Cache
from ..base.explained_view import ExplainedView, ExplainedViewArguments
from ..base.explaining import ColumnRoles, Subject
from ..base.filters import Mask
from ..base.options import ColumnNames, Option, Options, cluster_numbers, column_names, integer
from ..base.panel import PagedPanel
from ..base.region import Region, RegionLike, polygons_of
from ..base.wire import to_wire
from ..export.exportable import Exportable
from ..export.preview import Preview
from ..export.sketch import sketch_points, with_numbers
from .error_panel import of_errors, saved_error_panels, with_truth
from .errors import MAX_JOINS, N_JOINS
from .inputs import read_inputs
from .level import embed_level
from .options import (
    Dimensions,
    Drill,
    ErrorKinds,
    GroupMapOptions,
    TruthLike,
    check_drill,
    check_rotation,
    check_truth,
    error_kinds,
    kinds_as_text,
    map_region,
)
from .picture import GroupPicture, annotated
from .revealing import revealing_columns
from .rows import lay_out_level
from .scene import GroupMarks, cluster_colors, draw_level
from .truth import ErrorKind, class_labels, class_number, read_truth

if TYPE_CHECKING:
    import altair as alt
    import pandas as pd

#: A saved page cannot ask about a hovered row, so it carries the tooltips of up to this many.
_MAX_PAGE_TOOLTIPS = 100_000


class GroupMap(ExplainedView[GroupPicture], Exportable[GroupPicture]):
    """A map of class or cluster probabilities: each row lies near the clusters that it may be in.

    Select a cluster, and each row's opacity shows its probability of belonging to it. Every option
    is a trait: set it and the picture follows.

    Parameters
    ----------
    memberships : matrix, table or fitted clustering
        Rows by clusters. A table's columns name the clusters. Counts and percentages are
        normalised, and the view says so.
    data : table, optional
        The rows' own columns, in the same order. They name the clusters and explain a selection,
        and ``selected_rows()`` returns them.
    truth : column name or array, optional
        Each row's true class, for a classifier's probabilities: a column of ``data`` or of
        ``memberships``, or a class for each row. Errors are marked, and confused classes joined.
    hover : column name or list of them, optional
        Columns of ``data`` for the tooltip.
    selected_errors : list of pairs, optional
        Selects the rows with these (true, predicted) classes, such as ``[("cat", "dog")]``. None
        is any class, so ``[(None, None)]`` is every error. Clicking an arrow sets it.
    n_joins : int, default 12
        How many of the worst confusions are drawn as arrows, up to 100.
    show_errors : bool, default True
        Put a cross on each row whose predicted class is not its true one.
    images : array or list, optional
        An image for each row, as for ``gabor_histograms``, to be drawn as its mark.
    n_components : {2, 3}, default 2
        The dimensions of the map. In three, it can be turned.
    drill : list of lists of int, optional
        Steps into the map, such as ``[[0, 2, 3], [0, 2]]``. The rows that are most probable in
        the last step's clusters get a new map of their own.
    rotation : pair of floats, default (30, 20)
        The turn and the tilt of a map in three dimensions, in degrees.
    show_contours : bool, default True
        Draw where the largest fitted membership is 0.5, 0.7 and 0.9.
    show_misfits : bool, default False
        Ring the rows that the map fits poorly, whose map error (KL divergence) is above 0.1.
    show_images : bool, default True
        Draw the thumbnails, if there are ``images``.
    random_state : int, default 0
        The seed for the random starting positions.
    region : list, optional
        Selects the rows inside a polygon, ``[(x, y), …]`` in the units of ``model.embedding_``, or
        inside any of a list of them. Dragging on a map in two dimensions sets it. With two
        clusters, rows count where they are drawn: spread along y, and no farther than the edge.
    label : column name, list of them, or bool, optional
        The columns that name the clusters. None chooses them, but a saved file then uses only
        columns that you named elsewhere. True lets it use all columns. False shows no names.
    names : dict, optional
        Your own names by cluster number, such as ``{3: "Commuters"}``.
    search : str, optional
        Selects the rows that contain this text, in upper or lower case.
    classes : dict, optional
        Selects the rows with these values, such as ``{"species": ["Gentoo"]}``.
    show_panel : bool, default True
        Whether a panel explains the selection.
    selected : list of int or str, optional
        The selected clusters, by their names or by the positions of their columns.
    title : str, optional
        A heading.
    height : int, default 480
        The plot's greatest height in pixels.
    show_controls : bool, default True
        Whether the row of controls is shown.
    titles : dict, optional
        Text to show for columns of ``memberships`` or of ``data``.
    font_size : float, optional
        The size of tick labels and legends in pixels, 11 by default. All other text follows.
    caption : bool or str, default True
        Whether the status line is shown, also in figures; or your own text in its place.

    Examples
    --------
    >>> view = GroupMap({"cat": [0.9, 0.3, 0.1], "dog": [0.1, 0.7, 0.9]}, selected=[1])
    >>> view.membership.tolist()
    [0.1, 0.7, 0.9]
    """

    _bundle = "groups"
    _titled_fields = ("title", "titles", "names")

    truth: Option[Any] = Option(None, check_truth, sync=False)
    hover: Option[list[Hashable] | None, ColumnNames | None] = Option(
        None, column_names, sync=False
    )
    selected_errors: Option[list[ErrorKind], ErrorKinds] = Option(
        (), error_kinds, recomputes=False, selects=True
    )
    selected_errors.tag(to_json=kinds_as_text)
    n_joins: Option[int] = Option(N_JOINS, integer(0, MAX_JOINS), recomputes=False)
    show_errors: Option[bool] = Option(True, check_flag, recomputes=False)
    n_components: Option[Dimensions] = Option(2, integer(2, 3))
    drill: Option[list[list[int]], Drill] = Option((), check_drill)
    rotation: Option[list[float], Sequence[float]] = Option(
        (30, 20), check_rotation, recomputes=False
    )
    show_contours: Option[bool] = Option(True, check_flag, recomputes=False)
    show_misfits: Option[bool] = Option(False, check_flag, recomputes=False)
    show_images: Option[bool] = Option(True, check_flag, recomputes=False)
    random_state: Option[int] = Option(0, integer(0))
    region: Option[list[Any] | None, RegionLike] = Option(
        None, map_region, recomputes=False, selects=True
    )

    def __init__(
        self,
        memberships: TableLike | Estimator,
        *,
        data: TableLike | None = None,
        truth: TruthLike = None,
        hover: ColumnNames | None = None,
        selected_errors: ErrorKinds = (),
        n_joins: int = N_JOINS,
        show_errors: bool = True,
        images: ImagesLike | None = None,
        n_components: Dimensions = 2,
        drill: Drill = (),
        rotation: Sequence[float] = (30, 20),
        show_contours: bool = True,
        show_misfits: bool = False,
        show_images: bool = True,
        random_state: int = 0,
        region: RegionLike = None,
        **options: Unpack[ExplainedViewArguments],
    ) -> None:
        inputs = read_inputs(memberships, data, truth)
        self._target = inputs.target
        self._table = inputs.table
        self._class_column = inputs.class_column
        self._has_columns = data is not None
        self._images = None if images is None else Images(images).snapshot()
        if self._images is not None and len(self._images) != self._table.n_rows:
            raise ValueError(
                f"images needs one image for each of the {self._table.n_rows:,} rows; "
                f"found {len(self._images):,}."
            )
        super().__init__(**self._options_among(locals()))

    if TYPE_CHECKING:

        def update(self, **options: Unpack[GroupMapOptions]) -> None: ...  # type: ignore[override]

    def to_frame(self) -> "pd.DataFrame":
        """One row per cluster: its name, its place on the map, its share, and where it merged.

        A cluster that is not on the map has no place.
        """
        import pandas as pd

        level = self.picture.rows.level
        target = self._target
        places = np.full((target.n_clusters, level.prototypes.shape[1]), np.nan)
        places[level.numbers] = level.prototypes
        columns = {
            "name": target.names or range(target.n_clusters),
            **dict(zip("xyz", places.T, strict=False)),
            "weight": target.weights,
            "merged_into": target.merged_into,
        }
        return pd.DataFrame(columns).rename_axis("cluster")

    def confusions(self) -> "pd.DataFrame":
        """One row per pair of a true class and a wrong prediction, the commonest first.

        The columns are ``true``, ``predicted``, ``n_rows``, their ``share`` of the true class's
        rows, and ``confidence``, the mean probability of the predicted class. It needs ``truth``.

        Examples
        --------
        >>> view = GroupMap({"cat": [0.9, 0.3], "dog": [0.1, 0.7]}, truth=["cat", "cat"])
        >>> view.confusions()
          true predicted  n_rows  share  confidence
        0  cat       dog       1    0.5         0.7
        """
        truth = self.picture.truth
        if truth is None:
            raise ValueError("confusions needs each row's true class; give them as truth=.")
        return truth.frame()

    def rows_won(self, clusters: int | str | Iterable[int | str] | None = None) -> Any:
        """The rows whose most probable cluster is one of these, however low its probability.

        Parameters
        ----------
        clusters : int, str or list of them, optional
            By name or by number. By default, the selected clusters.
        """
        with self._lock:
            given = self.selected if clusters is None else clusters
            listed = given if isinstance(given, Iterable) else [given]
            numbers = cluster_numbers("clusters", self._numbered("clusters", listed, self.names))
        target = self._target
        if unknown := [number for number in numbers if number >= target.n_clusters]:
            raise ValueError(
                f"clusters: there is no cluster {unknown[0]}; numbers run from 0 to "
                f"{target.n_clusters - 1}."
            )
        is_won = np.isin(target.labels, target.merged_into[numbers])
        return self._table.take(np.flatnonzero(spread(is_won, target.kept)))

    @internal
    def saved_records(self, picture: GroupPicture, n_fits: int, has_panel: bool) -> dict[str, Any]:
        records = super().saved_records(picture, n_fits, has_panel)
        truth, errors = picture.truth, picture.scene.errors
        if truth is None or errors is None or not has_panel:
            return records
        explaining = self._explaining(picture)
        positions = explaining.saved_positions() if self._has_columns else []
        kinds = self.selected_errors
        panels = saved_error_panels(explaining, truth, errors, positions, self.n_joins, kinds)
        return {**records, "_error_panels": to_wire(panels)}

    def _compute(self, options: Options, cache: Cache) -> GroupPicture:
        source = options["truth"]
        truth = None
        if source is not None:  # an array is known by its identity, and the result keeps it alive
            key = (id(source),) if isinstance(source, np.ndarray) else source
            truth = cache.get("truth", key, lambda: read_truth(source, self._table, self._target))
        hover = [self._table.column(name, "hover") for name in options["hover"] or ()]
        plain = self._map(options, cache)
        return cache.get("annotated", (plain, truth, hover), lambda: annotated(plain, truth, hover))

    def _map(self, options: Options, cache: Cache) -> GroupPicture:
        n_axes = options["n_components"]
        seed = options["random_state"]
        drill = options["drill"]

        def draw(path: list[list[int]], colors: Sequence[int] = ()) -> GroupPicture:
            level = embed_level(self._target, path, GroupEmbedding(n_axes, random_state=seed))
            rows, screen = lay_out_level(self._table, level)
            palette = np.array(colors) if colors else cluster_colors(level)
            marks, scene = draw_level(rows, screen, path, palette, self._images)
            # A copy, so that aligning or refitting the model changes no view.
            model = copy.copy(level.model)
            return GroupPicture(marks, scene, model, rows, self._target, (), screen)

        # The whole map stays at hand: it sets the colours, and the breadcrumb leads back to it.
        whole = cache.get(f"whole in {n_axes} dimensions", seed, lambda: draw([]))
        if not drill:
            return whole
        key = n_axes, seed, repr(drill)
        return cache.get("part", key, lambda: draw(drill, whole.scene.colors))

    def _coerced(self, options: Options) -> Options:
        truth = options.get("truth")
        is_name = isinstance(truth, tuple) and self._has_columns and self._table.has(truth)
        require_aligned("truth", truth, self._table.index, "memberships")
        if isinstance(steps := options.get("drill"), list | tuple):
            names = self._own_names(options)
            numbered = [self._numbered("drill", step, names) for step in steps]
            options = {**options, "drill": numbered}
        coerced: Options = super()._coerced(options) | ({"truth": truth} if is_name else {})
        truth = coerced.get("truth")
        is_own = isinstance(truth, str) and truth == self._class_column
        if "truth" in coerced and self._class_column is not None and not is_own:
            raise ValueError(
                f"truth must stay {self._class_column!r}, which is a column of memberships. To "
                "change it, give that column in data= instead."
            )
        if not (truth is None or isinstance(truth, np.ndarray) or is_own):
            self._require_columns(f"truth={truth!r}")
        if coerced.get("hover"):
            self._require_columns("hover")
        if "selected_errors" in coerced:
            coerced["selected_errors"] = self._known_kinds(coerced["selected_errors"])
        return coerced

    def _known_kinds(self, kinds: list[ErrorKind]) -> list[ErrorKind]:
        """With the classes' own labels, also where the browser gave their text."""
        labels = class_labels(self._target)

        def own(label: Hashable | None) -> Hashable | None:
            return None if label is None else labels[class_number("selected_errors", label, labels)]

        known = list(dict.fromkeys((own(true), own(predicted)) for true, predicted in kinds))
        for true, predicted in known:
            if true is not None and true == predicted:
                raise ValueError(
                    f"selected_errors: {true!r} taken for {true!r} is no error; name two classes."
                )
        return known

    def _validate(self, options: Options, given: Options) -> Options:
        if options["truth"] is None and options["selected_errors"]:
            if "selected_errors" in given:
                raise ValueError(
                    "selected_errors needs each row's true class; give them as truth=."
                )
            options = {**options, "selected_errors": []}
        if given.get("region") is not None and options["n_components"] == 3:
            raise ValueError("region needs a map in two dimensions; set n_components=2.")
        moving = (name for name in ("n_components", "drill", "random_state") if name in given)
        if "region" not in given and options["region"] is not None:
            # On another map the same places hold other rows.
            is_moved = any(given[name] != getattr(self, name) for name in moving)
            return {**options, "region": None} if is_moved else options
        return options

    def _outline(self) -> Region | None:
        region = type(self).region.stored(self)
        return None if region is None else Region("x", "y", tuple(map(tuple, polygons_of(region))))

    def _predicates(self) -> list[Mask]:
        return [*self._in_region(), *self._with_errors()]

    def _with_errors(self) -> list[Mask]:
        truth = self.picture.truth
        kinds = type(self).selected_errors.stored(self)
        if truth is None or not kinds:
            return []
        return [self._cache.get("errors", (truth, kinds), lambda: Mask(truth.errors_of(kinds)))]

    def _in_region(self) -> list[Mask]:
        outline = self._outline()
        if outline is None:
            return []
        rows = self.picture.rows
        screen = self.picture.screen

        def inside() -> Mask:
            return Mask(outline.contains(*screen.as_selected(rows.places).T))

        return [self._cache.get("region", (rows, outline), inside)]

    def _subject(self, picture: GroupPicture) -> Subject:
        level = picture.rows.level

        def memberships(positions: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
            return level.numbers, level.read(positions)[level.numbers]

        return Subject(picture.rows, picture.clusters, memberships, self._table.n_rows)

    def _roles(self) -> ColumnRoles:
        truth = self.picture.truth
        evident: list[Hashable] = []
        if truth is not None and self._has_columns:
            evident = self._cache.get(
                "evident", truth, lambda: revealing_columns(self._table, truth)
            )
        return ColumnRoles(evident, named=self.hover or ())

    def _usual_against(self) -> np.ndarray | None:
        """Errors are set against the rightly classified rows of their true classes."""
        truth = self.picture.truth
        if truth is None or not self.selected_errors:
            return None
        return 1.0 * truth.right_like(self.membership > 0)

    def _panel_key(self) -> tuple[object, ...]:
        return *super()._panel_key(), self.picture.truth

    def _paged_panel(self) -> PagedPanel:
        paged = super()._paged_panel()
        truth = self.picture.truth
        if truth is None:
            return paged
        if not self.selected_errors:
            return with_truth(paged, truth, self.membership)
        is_usual = self._has_columns and not paged.panel.is_compared
        return of_errors(paged, truth, self.membership, is_usual)

    def _default_title(self, name: Hashable, options: Options) -> str:
        is_cluster = name in (self._target.names or ())
        return str(name) if is_cluster else super()._default_title(name, options)

    def _given_names(self) -> dict[int, str]:
        names = enumerate(self._target.names or ())
        return {number: self.titles.get(name, str(name)) for number, name in names}

    def _wants_names(self) -> bool:
        """Named clusters, such as a classifier's, keep their names unless ``label`` is a list."""
        return super()._wants_names() and (not self._target.names or isinstance(self.label, list))

    def _chart(self) -> "alt.LayerChart":
        from .chart import group_map_chart

        options = self.option_values()
        picture = self.picture
        texts = self._figure_names().texts
        if any(texts):
            # Several clusters may earn the same name, so ours follow their numbers.
            is_chosen = {*self.names, *self._given_names()}
            names = [
                str(number) if not text else text if number in is_chosen else f"{number} · {text}"
                for number, text in enumerate(texts)
            ]
            picture = replace(picture, scene=replace(picture.scene, names=names, named=True))
        weights = (
            self._narrowed_weights(self._predicates()) if self.selection else self.linked_weights
        )
        if weights is not None:
            options["selected"] = []  # the selected rows are drawn one by one instead
        return group_map_chart(picture, options, weights, self._outline())

    def _preview(self) -> Preview:
        scene = self.picture.scene
        colors = [theme.PALETTE[scene.colors[number]] for number in scene.centroids.number]
        sketch = sketch_points(self.picture.marks, scene.centroids, colors)
        lines = (
            " · ".join(scene.status.facts),
            *scene.status.notes,
            *(w.text for w in scene.status.warnings),
        )
        figure = with_numbers(sketch, self.picture.marks, scene.centroids)
        return Preview(self.title or "GroupMap", lines, sketch, figure)

    def _page_marks(self, picture: GroupPicture) -> GroupMarks:
        rows = picture.rows
        if picture.marks.tooltip_data is not None or rows.n_marks > _MAX_PAGE_TOOLTIPS:
            return picture.marks
        return replace(
            picture.marks, tooltip_data=rows.tooltips(np.arange(rows.n_marks), picture.hover)
        )

    def _code_arguments(self) -> dict[str, str]:
        images = {} if self._images is None else {"images": "images"}
        data = {"data": "table"} if self._has_columns else {}
        truth = {"truth": "truth"} if isinstance(self.truth, np.ndarray) else {}
        return {**data, **images, **super()._code_arguments(), **truth}
