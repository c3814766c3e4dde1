"""The scatterplot."""

from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from ..data.checks import check_choice, check_flag, check_number, check_positive
from ..data.column import Column
from ..data.table import as_table
from ..models.clustering import Clustering
from ..models.hard import HardClustering
from ..models.problem import MAX_CLUSTERS
from ..models.soft import SoftClustering
from ..perception.minkowski import METRIC_NAMES, named_metric
from ..perception.scales import SCALE_KINDS
from ..scenes.details import row_details
from ..scenes.frame import AxisChoice, Frame, frame_table
from ..scenes.scatter import default_n_clusters, scatter_marks, scatter_scene
from .cluster_view import ClusterPicture, ClusterView
from .options import Option, choice, column_name, column_names, integer, pair
from .summary import cluster_frame
from .view import Options


def _aspect(name: str, value: Any) -> float | str:
    if isinstance(value, str):
        return check_choice(name, value, ("equal",))
    return check_number(name, value, 0.05, 20)


@dataclass(frozen=True, eq=False)
class ScatterPicture(ClusterPicture):
    frame: Frame
    described: list[Column]


class Scatter(ClusterView[ScatterPicture]):
    """A scatterplot summarised by centroids whose area is p(c).

    Selecting a centroid sets each point's opacity to p(c|x). Every option is a trait: set it and
    the picture follows.

    Parameters
    ----------
    data : a pandas, Polars or PyArrow table, a dict of columns, or a 2-D array.
    x, y : the names of columns of numbers, dates or categories.
    n_clusters : the number of clusters; None picks one from the number of rows.
    beta : the price of distortion, from soft (low) to hard (high); None picks a visibly soft one.
    hard : give each row to its nearest centre alone.
    weight : the name of a column of row weights.
    x_scale, y_scale : "linear", "log" or "symlog". Distances are measured after the scale.
    aspect : the plot's width over its height, or "equal" for the same units on both axes.
    x_domain, y_domain : the range to draw and fit; rows outside it are set aside.
    hover : the names of more columns for the tooltip.
    distortion, centroid, random_state : as in ``SoftClustering``.
    show_points : draw the rows under the centroids.
    selected : the numbers of the selected clusters.
    title, height, show_controls : a heading, the plot's greatest height in pixels, and
        whether the row of controls is shown.

    Examples
    --------
    >>> import perclust_widget as pc
    >>> view = pc.Scatter(pc.datasets.iris(), "petal_length", "petal_width", n_clusters=3)
    >>> view.selected = [0]
    >>> len(view.selected_rows())
    50
    """

    _bundle = "scatter"

    x = Option(None, column_name, sync=False)
    y = Option(None, column_name, sync=False)
    n_clusters = Option(None, integer(1, MAX_CLUSTERS))
    beta = Option(None, check_positive)
    hard = Option(False, check_flag)
    weight = Option(None, column_name, sync=False)
    x_scale = Option("linear", choice(*SCALE_KINDS))
    y_scale = Option("linear", choice(*SCALE_KINDS))
    aspect = Option(1, _aspect)
    x_domain = Option(None, pair)
    y_domain = Option(None, pair)
    hover = Option(None, column_names, sync=False)
    distortion = Option("euclidean", choice(*METRIC_NAMES))
    centroid = Option("optimal", choice("optimal", "mean"))
    random_state = Option(0, integer(0))
    show_points = Option(True, check_flag, repaints=False)

    def __init__(
        self,
        data: Any,
        x: Hashable,
        y: Hashable,
        *,
        n_clusters: int | None = None,
        beta: float | None = None,
        hard: bool = False,
        weight: Hashable | None = None,
        x_scale: str = "linear",
        y_scale: str = "linear",
        aspect: float | str = 1,
        x_domain: Sequence[Any] | None = None,
        y_domain: Sequence[Any] | None = None,
        hover: Any = None,
        **options: Any,
    ) -> None:
        self._table = as_table(data)
        super().__init__(
            x=x,
            y=y,
            n_clusters=n_clusters,
            beta=beta,
            hard=hard,
            weight=weight,
            x_scale=x_scale,
            y_scale=y_scale,
            aspect=aspect,
            x_domain=x_domain,
            y_domain=y_domain,
            hover=hover,
            **options,
        )

    def to_frame(self) -> Any:
        """One row a cluster number: its centre in the data's units, p(c), and where it merged."""
        picture = self._picture
        columns, centres = picture.frame.screen.columns, picture.model.cluster_centers_
        return cluster_frame(picture.model, list(zip(columns, centres.T, strict=True)))

    def _paint(self, options: Options) -> ScatterPicture:
        frame = self._frame(options)
        described = self._described(frame, options)
        marks = self._stage("marks", (frame, described), lambda: scatter_marks(frame, described))
        unfitted = _model_for(frame, options)
        model = self._stage("model", (frame, repr(unfitted)), lambda: _fitted(unfitted, frame))
        scene = self._stage("scene", model, lambda: scatter_scene(frame, marks, model))
        return ScatterPicture(marks, scene, model, model.merged_into_, frame, described)

    def _frame(self, options: Options) -> Frame:
        axes = [
            AxisChoice(axis, options[axis], options[f"{axis}_scale"], options[f"{axis}_domain"])
            for axis in "xy"
        ]
        layout = axes, options["aspect"], options["weight"]
        rule = options["distortion"], options["centroid"]
        return self._stage(
            "frame", (layout, rule), lambda: frame_table(self._table, *layout, named_metric(*rule))
        )

    def _described(self, frame: Frame, options: Options) -> list[Column]:
        """The columns that a row's tooltip shows."""
        weight = [] if options["weight"] is None else [options["weight"]]
        names = dict.fromkeys([*(options["hover"] or []), options["x"], options["y"], *weight])
        return [self._table.column(name, "hover") for name in names]

    def _membership(self, clusters: list[int]) -> np.ndarray:
        return self._picture.frame.membership(self.model, clusters)

    def _per_mark(self, row_values: np.ndarray) -> np.ndarray:
        return self._picture.frame.per_mark(row_values)

    def _respond(self, question: Mapping[str, Any]) -> Any:
        picture, mark = self._picture, question.get("mark")
        current = question.get("marks_id") == picture.marks.id and picture.frame.draws_rows
        if current and isinstance(mark, int) and 0 <= mark < len(picture.frame.marks):
            return row_details(picture.described, picture.frame.mark_rows[[mark]])
        return None


def _model_for(frame: Frame, options: Options) -> Clustering:
    n_clusters = options["n_clusters"] or default_n_clusters(frame)
    shared = {name: options[name] for name in ("distortion", "centroid", "random_state")}
    if options["hard"]:
        return HardClustering(n_clusters, normalize=frame.screen.scales, **shared)
    return SoftClustering(n_clusters, beta=options["beta"], normalize=frame.screen.scales, **shared)


def _fitted(model: Clustering, frame: Frame) -> Clustering:
    model._fit_problem(frame.problem, frame.shown)
    model._note_columns([column.name for column in frame.screen.columns])
    return model
