"""The group map."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ...data.checks import check_flag, check_number
from ...data.column import Column
from ...data.images import Images
from ...data.nonnegative import is_sparse
from ...data.table import Table, as_table
from ...models.embedding import GroupEmbedding
from ...models.embedding.target import Target, as_target
from ...models.estimator import Estimator
from ..base.cluster_view import ClusterPicture, ClusterView
from ..base.options import Option, cluster_numbers, integer
from ..base.view import Options
from ..export.preview import Preview
from .level import embed_level
from .scene import Drawing, cluster_colors, draw_level

#: A saved page cannot ask about a hovered row, so it carries the readings of up to this many.
_MAX_PAGE_TOOLTIPS = 100_000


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


class _MembershipTable(Table):
    """A model's memberships, which stand for the rows that it was fitted on."""

    def __init__(self, target: Target) -> None:
        n_rows = target.n_rows if target.kept is None else len(target.kept)
        super().__init__(target, list(target.names or range(target.n_clusters)), n_rows)
        self._target = target

    def _read(self, position: int) -> Column:
        return Column(self.names[position], "number", self._target.membership([position]))

    def take(self, rows: np.ndarray) -> Any:
        import pandas as pd

        target = self._target
        positions = rows if target.kept is None else target.kept.cumsum()[rows] - 1
        values = target.read(positions).T if len(rows) else np.empty((0, target.n_clusters))
        return pd.DataFrame(
            values, rows if target.index is None else target.index[rows], self.names
        )


@dataclass(frozen=True, eq=False)
class GroupPicture(ClusterPicture):
    drawing: Drawing


class GroupMap(ClusterView[GroupPicture]):
    """Any soft clustering as a map, on which distances give the probabilities back.

    Selecting a cluster sets each row's opacity to its given p(c|x). Every option is a trait: set
    it and the picture follows.

    Parameters
    ----------
    memberships : a matrix of rows by clusters, a table whose columns name the clusters, or a
        fitted clustering of ours. Counts and percentages are normalised, and the view says so.
    images : an image for each row, as for ``gabor_histograms``, to be drawn as its mark.
    n_components : 2, or 3 for a map that can be turned.
    drill : steps into the map, each a list of cluster numbers, such as ``[[0, 2, 3], [0, 2]]``.
        The rows that are most probable in the last step's clusters are embedded afresh.
    rotation : the turn and the tilt of a map in three dimensions, in degrees.
    show_contours : draw where the largest modelled membership is 0.5, 0.7 and 0.9.
    show_misfits : ring the rows that the map fits poorly, whose KL is above 0.1.
    show_images : draw the thumbnails, if there are ``images``.
    random_state : as in ``GroupEmbedding``.
    selected : the numbers of the selected clusters, which are the positions of their columns.
    title, height, show_controls : a heading, the plot's greatest height in pixels, and
        whether the row of controls is shown.

    Examples
    --------
    >>> view = GroupMap({"cat": [0.9, 0.3, 0.1], "dog": [0.1, 0.7, 0.9]}, selected=[1])
    >>> view.membership.tolist()
    [0.1, 0.7, 0.9]
    """

    _bundle = "groups"

    n_components = Option(2, integer(2, 3))
    drill = Option((), _drill)
    rotation = Option((30, 20), _rotation, recomputes=False)
    show_contours = Option(True, check_flag, recomputes=False)
    show_misfits = Option(False, check_flag, recomputes=False)
    show_images = Option(True, check_flag, recomputes=False)
    random_state = Option(0, integer(0))

    def __init__(self, memberships: Any, *, images: Any = None, **options: Any) -> None:
        self._target = as_target(memberships)
        has_rows = not isinstance(memberships, Estimator) and not is_sparse(memberships)
        self._table = as_table(memberships) if has_rows else _MembershipTable(self._target)
        self._images = None if images is None else Images(images)
        if self._images is not None and len(self._images) != self._table.n_rows:
            raise ValueError(
                f"images needs one image for each of the {self._table.n_rows:,} rows; "
                f"found {len(self._images):,}."
            )
        super().__init__(**options)

    def to_frame(self) -> Any:
        """One row a cluster number: its name, its place on the map, p(c), and where it merged.

        A cluster that is not on the map has no place.
        """
        import pandas as pd

        level, target = self._picture.drawing.level, self._target
        places = np.full((target.n_clusters, level.prototypes.shape[1]), np.nan)
        places[level.numbers] = level.prototypes
        columns = {
            "name": target.names or range(target.n_clusters),
            **dict(zip("xyz", places.T, strict=False)),
            "weight": target.weights,
            "merged_into": self._picture.merged_into,
        }
        return pd.DataFrame(columns).rename_axis("cluster")

    def _paint(self, options: Options) -> GroupPicture:
        target, drill = self._target, options["drill"]
        n_axes, seed = options["n_components"], options["random_state"]

        def draw(path: list[list[int]], colors: Any = None) -> Drawing:
            level = embed_level(target, path, GroupEmbedding(n_axes, random_state=seed))
            colors = cluster_colors(level) if colors is None else np.array(colors)
            return draw_level(level, path, colors, self._images)

        # The whole map stays at hand: it sets the colours, and the breadcrumb leads back to it.
        drawing = whole = self._stage(f"whole {n_axes}", seed, lambda: draw([]))
        if drill:
            key = n_axes, seed, repr(drill)
            drawing = self._stage("part", key, lambda: draw(drill, whole.scene.colors))
        merged_into = (
            np.arange(target.n_clusters) if target.merged_into is None else target.merged_into
        )
        return GroupPicture(drawing.marks, drawing.scene, drawing.level.model, merged_into, drawing)

    def _membership(self, clusters: list[int]) -> np.ndarray:
        return self._target.membership(clusters)

    def _per_mark(self, row_values: np.ndarray) -> np.ndarray:
        drawing = self._picture.drawing
        return drawing.spots.mean(drawing.level.of_shown(row_values))

    def _respond(self, question: Mapping[str, Any]) -> Any:
        drawing, mark = self._picture.drawing, question.get("mark")
        current = question.get("marks_id") == drawing.marks.id
        if current and isinstance(mark, int) and 0 <= mark < len(drawing.spots):
            tooltip_data = drawing.spots.tooltip_data(np.array([mark]))
            # An answer is plain JSON, with no binary buffers.
            return {
                name: value.ravel().tolist() if isinstance(value, np.ndarray) else value
                for name, value in vars(tooltip_data).items()
            }
        return None

    def _chart(self) -> Any:
        from .chart import group_map_chart

        return group_map_chart(self._picture.drawing, self._options())

    def _page_marks(self, picture: GroupPicture) -> Any:
        spots = picture.drawing.spots
        if picture.marks.tooltip_data is not None or len(spots) > _MAX_PAGE_TOOLTIPS:
            return picture.marks
        return replace(picture.marks, tooltip_data=spots.tooltip_data(np.arange(len(spots))))

    def _code_arguments(self) -> dict[str, str]:
        images = {} if self._images is None else {"images": "images"}
        return {**images, **super()._code_arguments()}

    def _fallback(self) -> Preview:
        scene = self._picture.scene
        return Preview(self.title or "GroupMap", (" · ".join(scene.facts), *scene.notes))
