"""The group map."""

import copy
from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, Any, Literal, Unpack

import numpy as np

from ...data.alignment import require_aligned
from ...data.checks import check_flag, check_number
from ...data.images import Images, ImagesLike
from ...data.inputs import as_table
from ...data.nonnegative import is_sparse, named_table
from ...data.table import Table, TableLike
from ...models.embedding import GroupEmbedding
from ...models.embedding.target import Target, as_target, check_matrix
from ...models.estimator import Estimator
from ..base import theme
from ..base.cache import Cache
from ..base.explained_view import ExplainedView, ExplainedViewArguments, ExplainedViewOptions
from ..base.explaining import Subject
from ..base.filters import Mask
from ..base.options import Option, Options, cluster_numbers, integer
from ..base.region import Region, RegionLike, check_region, polygons_of, shaped_like
from ..export.exportable import Exportable
from ..export.preview import Preview
from ..export.sketch import sketch_points
from .level import embed_level
from .picture import GroupPicture
from .rows import MembershipTable, lay_out_level
from .scene import GroupMarks, cluster_colors, draw_level
from .screen import Screen

if TYPE_CHECKING:
    import altair as alt
    import pandas as pd

#: A saved page cannot ask about a hovered row, so it carries the tooltips of up to this many.
_MAX_PAGE_TOOLTIPS = 100_000

Dimensions = Literal[2, 3]
Drill = Iterable[Sequence[int]]


class GroupMapOptions(ExplainedViewOptions, total=False):
    """The options of ``GroupMap``."""

    n_components: Dimensions
    drill: Drill
    rotation: Sequence[float]
    show_contours: bool
    show_misfits: bool
    show_images: bool
    random_state: int
    region: RegionLike


def _drill(name: str, value: Any) -> list[list[int]]:
    steps = list(value) if isinstance(value, Iterable) and not isinstance(value, str) else [None]
    if not all(isinstance(step, Sequence | np.ndarray) and len(step) for step in steps):
        raise ValueError(
            f"{name} must be a list of steps, each a list of cluster numbers, such as [[0, 2]]; "
            f"found {value!r}."
        )
    return [sorted(cluster_numbers(f"the steps of {name}", step)) for step in steps]


def _rotation(name: str, value: Any) -> list[float]:
    if not isinstance(value, Sequence | np.ndarray) or len(value) != 2:
        raise ValueError(f"{name} must be two angles in degrees, (turn, tilt); found {value!r}.")
    turn = check_number(f"The turn of {name}", value[0], -180, 180)
    return [turn, check_number(f"The tilt of {name}", value[1], -90, 90)]


def _region(name: str, value: Any) -> list[Any] | None:
    region = check_region(name, value)
    if region is None:
        return None
    bounds = -np.finfo(float).max, np.finfo(float).max
    polygons = [
        [
            tuple(check_number(f"Each point of {name}", v, *bounds) for v in corner)
            for corner in each
        ]
        for each in polygons_of(region)
    ]
    return shaped_like(region, polygons)


def _data_table(data: TableLike, memberships: Table) -> Table:
    table = as_table(data)
    if table.lazy:
        raise ValueError("data must be in memory, with a row for each row of memberships.")
    if table.n_rows != memberships.n_rows:
        raise ValueError(
            f"data needs one row for each of the {memberships.n_rows:,} rows of memberships; "
            f"found {table.n_rows:,}."
        )
    require_aligned("data", data, memberships.index, "memberships")
    return table.snapshot()


def _target_and_table(memberships: Any) -> tuple[Target, Table]:
    if isinstance(memberships, Estimator) or is_sparse(memberships):
        target = as_target(memberships)
        return target, MembershipTable(target)
    check_matrix(memberships)
    table = named_table("memberships", memberships).snapshot()
    return as_target(table), table


class GroupMap(ExplainedView[GroupPicture], Exportable[GroupPicture]):
    """Any soft clustering as a map, on which distances give the probabilities back.

    Selecting a cluster sets each row's opacity to its probability of belonging to that cluster,
    p(c|x). Every option is a trait: set it and the picture follows.

    Parameters
    ----------
    memberships : matrix, table or fitted clustering
        Rows by clusters. A table's columns name the clusters. Counts and percentages are
        normalised, and the view says so.
    data : table, optional
        The rows' own columns, in the same order. They name the clusters and explain a selection,
        and ``selected_rows()`` returns them.
    images : array or list, optional
        An image for each row, as for ``gabor_histograms``, to be drawn as its mark.
    n_components : {2, 3}, default 2
        The dimensions of the map. In three, it can be turned.
    drill : list of lists of int, optional
        Steps into the map, such as ``[[0, 2, 3], [0, 2]]``. The rows that are most probable in
        the last step's clusters are embedded afresh.
    rotation : pair of floats, default (30, 20)
        The turn and the tilt of a map in three dimensions, in degrees.
    show_contours : bool, default True
        Draw where the largest fitted membership is 0.5, 0.7 and 0.9.
    show_misfits : bool, default False
        Ring the rows that the map fits poorly, whose KL is above 0.1.
    show_images : bool, default True
        Draw the thumbnails, if there are ``images``.
    random_state : int, default 0
        The seed of the starts.
    region : list, optional
        Selects the rows inside a polygon, ``[(x, y), …]`` in the units of ``model.embedding_``, or
        inside any of a list of them. Dragging on a map in two dimensions sets it.
    label : column name, list of them, or bool, optional
        The columns that name the clusters. None chooses them, but a saved file then draws only on
        columns that you named. True lets it draw on all, and False shows no names.
    names : dict, optional
        Your own names by cluster number, such as ``{3: "Commuters"}``.
    search : str, optional
        Selects the rows whose text holds this, in any case.
    classes : dict, optional
        Selects the rows with these values, such as ``{"species": ["Gentoo"]}``.
    show_panel : bool, default True
        Whether a panel explains the selection.
    selected : list of int, optional
        The numbers of the selected clusters, which are the positions of their columns.
    title : str, optional
        A heading.
    height : int, default 480
        The plot's greatest height in pixels.
    show_controls : bool, default True
        Whether the row of controls is shown.

    Examples
    --------
    >>> view = GroupMap({"cat": [0.9, 0.3, 0.1], "dog": [0.1, 0.7, 0.9]}, selected=[1])
    >>> view.membership.tolist()
    [0.1, 0.7, 0.9]
    """

    _bundle = "groups"

    n_components: Option[Dimensions] = Option(2, integer(2, 3))
    drill: Option[list[list[int]], Drill] = Option((), _drill)
    rotation: Option[list[float], Sequence[float]] = Option((30, 20), _rotation, recomputes=False)
    show_contours: Option[bool] = Option(True, check_flag, recomputes=False)
    show_misfits: Option[bool] = Option(False, check_flag, recomputes=False)
    show_images: Option[bool] = Option(True, check_flag, recomputes=False)
    random_state: Option[int] = Option(0, integer(0))
    region: Option[list[Any] | None, RegionLike] = Option(
        None, _region, recomputes=False, selects=True
    )

    def __init__(
        self,
        memberships: TableLike | Estimator,
        *,
        data: TableLike | None = None,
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
        self._target, self._table = _target_and_table(memberships)
        self._has_columns = data is not None
        if data is not None:
            self._table = _data_table(data, self._table)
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
        """One row per cluster: its name, its place on the map, p(c), and where it merged.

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

    def _compute(self, options: Options, cache: Cache) -> GroupPicture:
        n_axes = options["n_components"]
        seed = options["random_state"]
        drill = options["drill"]

        def draw(path: list[list[int]], colors: Sequence[int] = ()) -> GroupPicture:
            level = embed_level(self._target, path, GroupEmbedding(n_axes, random_state=seed))
            rows = lay_out_level(self._table, level)
            screen = Screen.around(rows.points, level.prototypes, rows.counts)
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

    def _validate(self, options: Options, given: Options) -> Options:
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
        outline = self._outline()
        if outline is None:
            return []
        level = self.picture.rows.level
        key = level, outline
        return [
            self._cache.get(
                "region", key, lambda: Mask(outline.contains(*level.model.embedding_.T))
            )
        ]

    def _subject(self, picture: GroupPicture) -> Subject:
        level = picture.rows.level

        def memberships(positions: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
            return level.numbers, level.read(positions)[level.numbers]

        return Subject(picture.rows, picture.clusters, memberships, self._table.n_rows)

    def _given_names(self) -> dict[int, str]:
        return dict(enumerate(map(str, self._target.names or ())))

    def _wants_names(self) -> bool:
        """Named clusters, such as a classifier's, keep their names unless ``label`` is a list."""
        return super()._wants_names() and (not self._target.names or isinstance(self.label, list))

    def _chart(self) -> "alt.LayerChart":
        from .chart import group_map_chart

        options = self.option_values()
        picture = self.picture
        texts = self._all_names(for_saving=True).texts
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
        return Preview(self.title or "GroupMap", lines, sketch)

    def _page_marks(self, picture: GroupPicture) -> GroupMarks:
        rows = picture.rows
        if picture.marks.tooltip_data is not None or rows.n_marks > _MAX_PAGE_TOOLTIPS:
            return picture.marks
        return replace(picture.marks, tooltip_data=rows.tooltips(np.arange(rows.n_marks)))

    def _code_arguments(self) -> dict[str, str]:
        images = {} if self._images is None else {"images": "images"}
        data = {"data": "table"} if self._has_columns else {}
        return {**data, **images, **super()._code_arguments()}
