"""The scatterplot's two records: its marks, sent once, and the fit drawn over them."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from ...data.column import Column
from ...models.clustering.base import Clustering
from ...perception.encoding import ChannelValues
from ..base.axes import AxisScene, axis_scene
from ..base.centroids import Centroids, centroid_discs
from ..base.memberships import Memberships
from ..base.tooltips import MAX_SENT_VALUES, Details, row_details
from ..base.wire import fingerprint, quantized
from .channels import ChannelFrame, ChannelKey, ChannelUse
from .rows import Frame

_LEGIBLE_RADIUS = 0.03


@dataclass(frozen=True, eq=False)
class ScatterMarks:
    """``x`` and ``y`` run from 0 to 65535 along axes of length ``width`` and ``height``."""

    id: int
    x_axis: AxisScene
    y_axis: AxisScene
    width: float
    height: float
    x: np.ndarray
    y: np.ndarray
    counts: np.ndarray | None  # rows for each mark, where marks are cells
    details: Details | None
    n_shown: int
    set_aside: dict[str, int]
    channel_values: ChannelValues | None = None  # None where position is the only channel
    keys: tuple[ChannelKey, ...] = ()


@dataclass(frozen=True, eq=False)
class ScatterScene:
    """One fit. ``beta`` is None for a hard one; ``beta_range`` is where the slider has effect."""

    marks_id: int
    centroids: Centroids
    memberships: Memberships
    n_clusters: int
    max_clusters: int
    beta: float | None
    beta_range: tuple[float, float]
    rate: float
    distortion: float
    channel_values: ChannelValues | None = None  # the centroids'
    channels: tuple[ChannelUse, ...] = ()


def scatter_marks(
    frame: Frame, described: Sequence[Column], most_values: float = MAX_SENT_VALUES
) -> ScatterMarks:
    """The marks, with the values of the ``described`` columns if those are few."""
    columns, scales = frame.screen.columns, frame.screen.scales
    axes = [axis_scene(column, scale) for column, scale in zip(columns, scales, strict=True)]
    x, y = (quantized(frame.marks.points[:, i] / scales[i].length) for i in (0, 1))
    few = frame.draws_rows and len(x) * len(described) <= most_values
    marks = ScatterMarks(
        id=fingerprint(x, y, axes, scales),
        x_axis=axes[0],
        y_axis=axes[1],
        width=scales[0].length,
        height=scales[1].length,
        x=x,
        y=y,
        counts=frame.mark_counts,
        details=row_details(described, frame.mark_rows) if few else None,
        n_shown=frame.n_shown,
        set_aside=frame.set_aside,
    )
    if not isinstance(frame, ChannelFrame):
        return marks
    channel_values = frame.channel_values(frame.marks.points)
    identity = fingerprint(marks.id, *vars(channel_values).values())
    return replace(marks, id=identity, channel_values=channel_values, keys=frame.keys())


def scatter_scene(frame: Frame, marks: ScatterMarks, model: Clustering) -> ScatterScene:
    places = model._centers[:, :2]
    details = _center_details(frame, model._centers)
    weights = model.weights_[model._numbers]
    squared = frame.problem.space.metric.power == 2
    scene = ScatterScene(
        marks_id=marks.id,
        centroids=centroid_discs(
            model._numbers, places, weights, marks.width * marks.height, details
        ),
        memberships=frame.marks.memberships(model),
        n_clusters=model.n_clusters,
        max_clusters=max(min(len(frame.problem.cells), 200), model.n_clusters),
        beta=None if math.isinf(model.beta_) else model.beta_,
        beta_range=(1, 1e6) if squared else (1, 1e4),
        rate=model.rate_,
        distortion=model.distortion_,
    )
    if not isinstance(frame, ChannelFrame):
        return scene
    # Centroids that differ in another channel overlap by right, and must stay large enough to read.
    legible = max(scene.centroids.unit_radius, _LEGIBLE_RADIUS / math.sqrt(weights.max()))
    return replace(
        scene,
        centroids=replace(scene.centroids, unit_radius=legible),
        channel_values=frame.channel_values(model._centers),
        channels=frame.uses(model),
    )


def center_columns(frame: Frame, centers: np.ndarray) -> list[Column]:
    """Centres in the data's own units."""
    if isinstance(frame, ChannelFrame):
        return frame.space.read(centers)
    axes = zip(frame.screen.columns, frame.screen.decode(centers).T, strict=True)
    return [replace(column, values=values) for column, values in axes]


def _center_details(frame: Frame, centers: np.ndarray) -> Details:
    columns = center_columns(frame, centers)
    spans = [scale.span for scale in frame.screen.scales]
    spans += [float(np.ptp(c.values) or np.abs(c.values).max()) for c in columns[2:]]
    texts = (c.texts(_readable(c, c.values, s)) for c, s in zip(columns, spans, strict=True))
    return Details(tuple(column.title for column in columns), tuple(texts))


def _readable(column: Column, values: np.ndarray, span: float) -> np.ndarray:
    """Centres without the digits that are only the accident of a fit."""
    if column.kind == "date":
        steps = [step for step in (86_400_000, 60_000, 1_000) if abs(span) > 200 * step]
        return np.round(values / steps[0]) * steps[0] if steps else values
    if column.kind == "number" and np.abs(values).max() < 100 * abs(span):
        return np.array([float(f"{value:.4g}") for value in values.tolist()])
    return values


def default_n_clusters(frame: Frame) -> int:
    """More rows earn more clusters, up to the hundred that a plot can show apart."""
    return min(max(round(math.sqrt(frame.n_shown) / 2), 3), 100, len(frame.problem.cells))
