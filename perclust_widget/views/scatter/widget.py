"""The scatterplot."""

import math
from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from ...data.checks import check_flag, check_positive
from ...data.column import Column
from ...data.table import as_table
from ...models.clustering.base import Clustering
from ...models.clustering.hard import HardClustering
from ...models.clustering.problem import MAX_CLUSTERS
from ...models.clustering.rate import model_for_rate
from ...models.clustering.soft import SoftClustering
from ...perception.channels import Channel, Position
from ...perception.channels.position import check_aspect
from ...perception.minkowski import named_metric
from ...perception.scales import SCALE_KINDS
from ..base.cluster_table import cluster_frame
from ..base.cluster_view import ClusterPicture, ClusterView
from ..base.options import Option, choice, column_name, column_names, integer, number, pair
from ..base.tooltips import row_details
from ..base.view import Options
from ..export.preview import Preview
from ..export.sketches import scatter_facts
from .channels import DRAWN_BY, ChannelFrame, channel_for, frame_channels
from .options import Reweighing, channel_option, check_drawable, position_distance
from .rows import AxisChoice, Frame, frame_table
from .scene import center_columns, default_n_clusters, scatter_marks, scatter_scene

# The axes, the aspect and the column of weights.
_Layout = tuple[list[AxisChoice], float | str, Hashable | None]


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
    rate : the bits to spend, in place of ``beta``; with ``n_clusters=None``, on enough clusters.
    hard : give each row to its nearest centre alone.
    weight : the name of a column of row weights.
    x_scale, y_scale : "linear", "log" or "symlog". Distances are measured after the scale.
    aspect : the plot's width over its height, or "equal" for the same units on both axes.
    x_domain, y_domain : the range to draw and fit; rows outside it are set aside.
    hover : the names of more columns for the tooltip.
    color, size, shape, tilt, depth : the name of a column, or a channel from ``pc.channels``.
        Rows and centroids are drawn with these, and clustered by them.
    ellipse : the names of a tensor's three columns (xx, xy, yy), or a channel.
    integrality : how channels combine, as in ``Distortion``.
    distortion : the distance between positions: "euclidean", "sqeuclidean" or "manhattan".
    centroid, init, random_state : as in ``SoftClustering``.
    centroid_style : how a centroid shows p(c): by its "area", by an outer "ring", or not at all
        ("plain"). Where size carries data, "area" gives the ring.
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
    rate = Option(None, check_positive)
    hard = Option(False, check_flag)
    weight = Option(None, column_name, sync=False)
    x_scale = Option("linear", choice(*SCALE_KINDS))
    y_scale = Option("linear", choice(*SCALE_KINDS))
    aspect = Option(1, check_aspect)
    x_domain = Option(None, pair)
    y_domain = Option(None, pair)
    hover = Option(None, column_names, sync=False)
    color = Option(None, channel_option)
    size = Option(None, channel_option)
    shape = Option(None, channel_option)
    tilt = Option(None, channel_option)
    depth = Option(None, channel_option)
    ellipse = Option(None, channel_option)
    integrality = Option(1, number(1, 2))
    distortion = Option("euclidean", position_distance)
    centroid = Option("optimal", choice("optimal", "mean"))
    init = Option("breathing", choice("breathing", "annealed"))
    random_state = Option(0, integer(0))
    centroid_style = Option("area", choice("area", "ring", "plain"), recomputes=False)
    show_points = Option(True, check_flag, recomputes=False)

    def __init__(
        self,
        data: Any,
        x: Hashable,
        y: Hashable,
        *,
        n_clusters: int | None = None,
        beta: float | None = None,
        rate: float | None = None,
        hard: bool = False,
        weight: Hashable | None = None,
        x_scale: str = "linear",
        y_scale: str = "linear",
        aspect: float | str = 1,
        x_domain: Sequence[Any] | None = None,
        y_domain: Sequence[Any] | None = None,
        hover: Any = None,
        color: Any = None,
        size: Any = None,
        shape: Any = None,
        tilt: Any = None,
        depth: Any = None,
        ellipse: Any = None,
        **options: Any,
    ) -> None:
        self._table = as_table(data)
        super().__init__(
            x=x,
            y=y,
            n_clusters=n_clusters,
            beta=beta,
            rate=rate,
            hard=hard,
            weight=weight,
            x_scale=x_scale,
            y_scale=y_scale,
            aspect=aspect,
            x_domain=x_domain,
            y_domain=y_domain,
            hover=hover,
            color=color,
            size=size,
            shape=shape,
            tilt=tilt,
            depth=depth,
            ellipse=ellipse,
            **options,
        )

    @property
    def error_shares(self) -> dict[str, float]:
        """Each channel's share of the distortion, by ``"position"`` and the options' names."""
        uses = self._picture.scene.channels
        return {use.option: use.share for use in uses} or {"position": 1.0}

    def to_frame(self) -> Any:
        """One row a cluster number: its centre in the data's units, p(c), and where it merged."""
        frame, model = self._picture.frame, self._picture.model
        centers = model._centers[np.searchsorted(model._numbers, model.merged_into_)]
        return cluster_frame(model, [(c, c.values) for c in center_columns(frame, centers)])

    def _reconcile(self, options: Options, given: Options) -> Options:
        if given.get("rate") is not None:
            if given.get("beta") is not None:
                raise ValueError("rate and beta both set how soft the fit is; give one of them.")
            if given.get("hard"):
                raise ValueError("rate sets β, which a hard fit lacks; give n_clusters with hard.")
            options = {**options, "beta": None, "hard": False}
        elif given.get("beta") is not None or given.get("hard"):
            options = {**options, "rate": None}
        for option, value in given.items():
            if isinstance(value, Reweighing):
                channel = self._channels(self._options()).get(option)
                options = {**options, option: value.of(option, channel)}
        return options

    def _paint(self, options: Options) -> ScatterPicture:
        channels = self._channels(options)
        layout = _axes(options), options["aspect"], options["weight"]
        rule = options["distortion"], options["centroid"]
        frame = self._frame(options, layout, rule, channels)
        described = self._described(options, channels)
        # Weights change the fit but not the marks, which need not travel again.
        drawn = {option: channel._with_weight(1) for option, channel in channels.items()}
        key = (layout, drawn) if channels else frame
        marks = self._stage("marks", (key, described), lambda: scatter_marks(frame, described))
        unfitted = self._unfitted(frame, options)
        model = self._stage("model", (frame, repr(unfitted)), lambda: _fitted(unfitted, frame))
        scene = self._stage("scene", (model, marks.id), lambda: scatter_scene(frame, marks, model))
        return ScatterPicture(marks, scene, model, model.merged_into_, frame, described)

    def _channels(self, options: Options) -> dict[str, Channel]:
        """The channels other than position, by the option that draws each."""
        used = [option for option in DRAWN_BY if options[option] is not None]
        check_drawable(self._table, used, options["hover"])
        return {option: channel_for(option, options[option], self._table) for option in used}

    def _frame(
        self, options: Options, layout: _Layout, rule: tuple[str, str], channels: dict[str, Channel]
    ) -> Frame:
        def build() -> Frame:
            if not channels:
                return frame_table(self._table, *layout, named_metric(*rule))
            named = ("x_scale", "y_scale", "x_domain", "y_domain", "aspect", "distortion")
            position = Position(options["x"], options["y"], **{n: options[n] for n in named})
            shown = layout[0], position, options["weight"], channels
            return frame_channels(self._table, *shown, options["integrality"], options["centroid"])

        blend = options["integrality"] if channels else None
        return self._stage("frame", (layout, rule, channels, blend), build)

    def _unfitted(self, frame: Frame, options: Options) -> Clustering:
        shared = {name: options[name] for name in ("centroid", "init", "random_state")}
        if isinstance(frame, ChannelFrame):
            shared["distortion"] = frame.distortion
        else:
            shared.update(distortion=options["distortion"], normalize=frame.screen.scales)
        asked, rate = options["n_clusters"], options["rate"]
        n_clusters = asked or default_n_clusters(frame)
        if options["hard"]:
            return HardClustering(n_clusters, **shared)
        soft = SoftClustering(n_clusters, beta=options["beta"], **shared)
        if rate is None:
            return soft
        key = frame, repr(soft), rate, asked
        return self._stage("rate", key, lambda: model_for_rate(soft, frame.problem, rate, asked))

    def _described(self, options: Options, channels: dict[str, Channel]) -> list[Column]:
        """The columns that a row's tooltip shows."""
        if self._table.lazy:
            return []
        shown = [name for channel in channels.values() for name in channel.columns]
        weight = [] if options["weight"] is None else [options["weight"]]
        names = [*(options["hover"] or []), options["x"], options["y"], *shown, *weight]
        return [self._table.column(name, "hover") for name in dict.fromkeys(names)]

    def _membership(self, clusters: list[int]) -> np.ndarray:
        return self._picture.frame.membership(self.model, clusters)

    def _rows_from(self, least: float) -> Any:
        return self._picture.frame.rows_from(self._table, self.model, self.selected, least)

    def _per_mark(self, row_values: np.ndarray) -> np.ndarray:
        return self._picture.frame.per_mark(row_values)

    def _respond(self, question: Mapping[str, Any]) -> Any:
        picture, mark = self._picture, question.get("mark")
        current = question.get("marks_id") == picture.marks.id and picture.frame.draws_rows
        if current and isinstance(mark, int) and 0 <= mark < len(picture.frame.marks):
            return row_details(picture.described, picture.frame.mark_rows[[mark]])
        return None

    def _chart(self) -> Any:
        from .chart import scatter_chart

        return scatter_chart(self._picture, self._options())

    def _fallback(self) -> Preview:
        marks, scene = self._picture.marks, self._picture.scene
        axes = f"{marks.y_axis.title} against {marks.x_axis.title}"
        facts = " · ".join(scatter_facts(marks, scene))
        return Preview(self.title or "Scatterplot", (axes, facts))

    def _page_marks(self, picture: ScatterPicture) -> Any:
        if picture.marks.details is not None or not picture.frame.draws_rows:
            return picture.marks
        return scatter_marks(picture.frame, picture.described, math.inf)

    def _code_arguments(self) -> dict[str, str]:
        for option, channel in self._channels(self._options()).items():
            if channel._is_own:
                raise ValueError(
                    f"to_code cannot write your own code, which {option} uses. "
                    f"Set view.{option} = None first, and add the channel to the result."
                )
        return super()._code_arguments()


def _axes(options: Options) -> list[AxisChoice]:
    return [
        AxisChoice(axis, options[axis], options[f"{axis}_scale"], options[f"{axis}_domain"])
        for axis in "xy"
    ]


def _fitted(unfitted: Clustering, frame: Frame) -> Clustering:
    model = unfitted._with()._fit_problem(frame.problem, frame.shown)
    names = [column.name for column in frame.screen.columns]
    if isinstance(frame, ChannelFrame):
        names = [name for channel in frame.distortion.channels for name in channel.columns]
    model._note_columns(list(dict.fromkeys(names)))
    return model
