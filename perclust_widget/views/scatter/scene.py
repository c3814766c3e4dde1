"""The scatterplot's two records: its marks, sent once, and the fit drawn over them."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

import numpy as np

from ...data.checks import counted
from ...data.column import Column
from ...models.clustering.outliers import Outliers
from ...models.clustering.result import ClusterResult
from ...perception.encoding import ChannelValues
from ..base.axes import AxisScene, axis_scene
from ..base.centroids import Centroids, centroid_discs
from ..base.memberships import Memberships
from ..base.status import Caution, Status, clusters_fact, fit_facts, set_aside_note
from ..base.tooltips import MAX_SENT_VALUES, Details
from ..base.wire import Float32, Uint16, fingerprint, quantized
from .axes import OUTSIDE
from .channels import ChannelKey, ChannelRows, ChannelUse
from .discs import DiscLayout, lay_out_discs
from .facets import (
    FacetMarks,
    FacetScene,
    circular_warnings,
    facet_marks,
    facet_scene,
    with_finding,
)
from .options import CentroidStyle
from .outliers import OutlierMarks, outlier_facts, outlier_marks
from .pies import ClassLabel, Slices, class_labels, slices_of
from .rows import ScatterRows

if TYPE_CHECKING:
    from ...models.clustering.differences import Differences


@dataclass(frozen=True, eq=False)
class ScatterMarks:
    """``x`` and ``y`` run from 0 to 65535 along axes of length ``width`` and ``height``."""

    id: int
    x_axis: AxisScene
    y_axis: AxisScene
    width: float
    height: float
    x: Uint16
    y: Uint16
    counts: Float32 | None  # rows for each mark, where marks are cells
    details: Details | None
    n_shown: int
    set_aside: dict[str, int]
    channel_values: ChannelValues | None = None  # None where position is the only channel
    keys: tuple[ChannelKey, ...] = ()
    facets: FacetMarks | None = None
    #: The axes whose domains leave rows out. The margins there are not truly empty.
    cropped: tuple[str, ...] = ()


@dataclass(frozen=True, eq=False)
class ScatterScene:
    """One fit. ``beta`` is None for a hard one; ``beta_range`` is where the slider has effect."""

    marks_id: int
    centroids: Centroids
    layout: DiscLayout
    outliers: OutlierMarks
    memberships: Memberships
    n_clusters: int
    max_clusters: int
    beta: float | None
    beta_range: tuple[float, float]
    status: Status
    channel_values: ChannelValues | None = None  # the centroids'
    channels: tuple[ChannelUse, ...] = ()
    slices: Slices | None = None
    class_labels: tuple[ClassLabel, ...] = ()
    facets: FacetScene | None = None


def scatter_marks(
    rows: ScatterRows,
    hover: Sequence[Column],
    limited: Sequence[str],
    most_values: float = MAX_SENT_VALUES,
) -> ScatterMarks:
    """With the values of the ``hover`` columns if those are few. ``limited`` axes have domains."""
    columns, scales = rows.screen.columns, rows.screen.scales
    axes = [axis_scene(column, scale) for column, scale in zip(columns, scales, strict=True)]
    x, y = (quantized(rows.marks.points[:, i] / scales[i].length) for i in (0, 1))
    few = rows.draws_rows and len(x) * len(hover) <= most_values
    marks = ScatterMarks(
        id=fingerprint(x, y, axes, scales),
        x_axis=axes[0],
        y_axis=axes[1],
        width=scales[0].length,
        height=scales[1].length,
        x=x,
        y=y,
        counts=rows.mark_counts,
        details=rows.tooltips(np.arange(len(x)), hover) if few else None,
        n_shown=rows.n_shown,
        set_aside=rows.set_aside,
        cropped=tuple(limited) if rows.set_aside.get(OUTSIDE) else (),
    )
    if facets := facet_marks(rows):
        marks = replace(marks, id=fingerprint(marks.id, *vars(facets).values()), facets=facets)
    if not isinstance(rows, ChannelRows):
        return marks
    channel_values = rows.channel_values(rows.marks.points)
    identity = fingerprint(marks.id, *vars(channel_values).values())
    return replace(marks, id=identity, channel_values=channel_values, keys=rows.keys())


def scatter_scene(
    rows: ScatterRows,
    marks: ScatterMarks,
    result: ClusterResult,
    outliers: Outliers,
    style: CentroidStyle,
    warnings: list[Caution],
) -> ScatterScene:
    details = _center_details(rows, result.centers)
    area = marks.width * marks.height
    centroids = centroid_discs(result.numbers, result.centers[:, :2], result.weights, area, details)
    values = rows.channel_values(result.centers) if isinstance(rows, ChannelRows) else None
    layout = lay_out_discs(centroids, values, style, (marks.width, marks.height))
    squared = rows.problem.space.metric.power == 2
    scene = ScatterScene(
        marks_id=marks.id,
        centroids=centroids,
        layout=layout,
        outliers=outlier_marks(rows, outliers),
        memberships=rows.marks.memberships(result),
        n_clusters=result.n_clusters,
        max_clusters=max(min(rows.n_distinct, 200), result.n_clusters),
        beta=None if result.hard else result.beta,
        beta_range=(1, 1e6) if squared else (1, 1e4),
        status=Status(_facts(rows, result, outliers, layout), _notes(rows), warnings),
    )
    if values is None or not isinstance(rows, ChannelRows):
        return scene
    slices = slices_of(rows, result, values, rows.problem.working_cells)
    return replace(
        scene,
        channel_values=values,
        channels=rows.uses(result),
        slices=slices,
        class_labels=class_labels(rows, slices, centroids),
    )


def with_facets(
    scene: ScatterScene,
    rows: ScatterRows,
    result: ClusterResult,
    outliers: Outliers,
    differences: "Differences",
) -> ScatterScene:
    assert rows.groups is not None
    looks = scene.layout, scene.channel_values
    status = replace(scene.status, warnings=[*scene.status.warnings, *circular_warnings(rows)])
    facets = facet_scene(rows, result, differences, *looks, outliers, scene.outliers)
    return replace(scene, facets=facets, status=with_finding(status, rows.groups, differences))


def _facts(
    rows: ScatterRows, result: ClusterResult, outliers: Outliers, layout: DiscLayout
) -> list[str]:
    moved = [f"{counted(len(layout.moved), 'disc')} moved aside"] if len(layout.moved) else []
    return [
        counted(rows.n_shown, "row"),
        clusters_fact(len(result.numbers), result.n_clusters),
        *fit_facts(result.rate, result.distortion),
        *outlier_facts(rows, outliers),
        *moved,
    ]


def _notes(rows: ScatterRows) -> list[str]:
    notes = set_aside_note(rows.set_aside)
    if isinstance(rows, ChannelRows) and rows.color_ignored:
        notes.append(f"colour has weight 0, as {rows.color_ignored}; each disc shows its mix")
    return notes


def figure_facts(scene: ScatterScene) -> list[str]:
    """The status line's facts with β, which a still picture has no slider to show."""
    rows, clusters, *measures = scene.status.facts
    return [
        rows,
        clusters,
        "hard" if scene.beta is None else f"detail β = {scene.beta:,.4g}",
        *measures,
    ]


def center_columns(rows: ScatterRows, centers: np.ndarray) -> list[Column]:
    """Centres in the data's own units."""
    if isinstance(rows, ChannelRows):
        return rows.channel_space.read(centers)
    axes = zip(rows.screen.columns, rows.screen.decode(centers).T, strict=True)
    return [replace(column, values=values) for column, values in axes]


def _center_details(rows: ScatterRows, centers: np.ndarray) -> Details:
    columns = center_columns(rows, centers)
    spans = [scale.span for scale in rows.screen.scales]
    spans += [_span(column.values) for column in columns[2:]]
    texts = (c.texts(_readable(c, c.values, s)) for c, s in zip(columns, spans, strict=True))
    return Details(tuple(column.title for column in columns), tuple(texts))


def _span(values: np.ndarray) -> float:
    known = values[~np.isnan(values)]
    return float(np.ptp(known) or np.abs(known).max()) if len(known) else 0.0


def _readable(column: Column, values: np.ndarray, span: float) -> np.ndarray:
    """Centres without the digits that are only the accident of a fit."""
    if column.kind == "date":
        steps = [step for step in (86_400_000, 60_000, 1_000) if abs(span) > 200 * step]
        return np.round(values / steps[0]) * steps[0] if steps else values
    if column.kind == "number" and np.fmax.reduce(np.abs(values)) < 100 * abs(span):
        return np.array([float(f"{value:.4g}") for value in values.tolist()])
    return values
