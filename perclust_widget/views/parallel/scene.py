"""The view's two records: its lines, sent once, and what is drawn of a fit over them."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ...data.column import Column
from ...perception.scales import Scale
from ..base.axes import AxisScene, axis_scene
from ..base.memberships import Memberships, pack_memberships
from ..base.tooltips import MAX_SENT_VALUES, Details, row_details
from ..base.wire import fingerprint
from .bundles import FieldsScene
from .fits import Fit
from .rows import NO_VALUES, Lines

#: Heights travel as whole numbers up to ``TOP``; ``GAP`` marks a missing one.
TOP, GAP = 65_534, 65_535
_RUN = 4_096


@dataclass(frozen=True, eq=False)
class AxisMarks:
    """One column at the drawn lines. ``constant`` is the text of its value, if it has but one."""

    name: str
    axis: AxisScene
    heights: np.ndarray
    n_gaps: int
    constant: str | None
    whole: bool


@dataclass(frozen=True, eq=False)
class ParallelMarks:
    """``spare`` holds the bundles of other orders, for a page that cannot ask for them."""

    id: int
    axes: list[AxisMarks]
    details: Details | None
    n_shown: int
    n_unplaced: int
    set_aside: dict[str, int]
    left_out: dict[str, str]
    spare: FieldsScene | None = None


@dataclass(frozen=True, eq=False)
class Bands:
    """The remaining clusters. ``center``, ``low`` and ``high`` are clusters by axes."""

    number: np.ndarray
    weight: np.ndarray
    count: np.ndarray
    center: np.ndarray
    low: np.ndarray
    high: np.ndarray
    exact: bool
    details: Details


@dataclass(frozen=True, eq=False)
class FitScene:
    """``beta`` and ``memberships`` are None for a hard fit."""

    bands: Bands
    labels: np.ndarray
    memberships: Memberships | None
    n_clusters: int
    beta: float | None
    rate: float
    distortion: float


@dataclass(frozen=True, eq=False)
class ParallelScene:
    """``errors`` are the Manhattan errors of the medians and of the means, when means are shown."""

    marks_id: int
    fit: FitScene
    errors: tuple[float, float] | None
    fields: FieldsScene | None
    density: np.ndarray | None
    color: AxisMarks | None


def _axis_marks(column: Column, scale: Scale, heights: np.ndarray, n_gaps: int) -> AxisMarks:
    coded = np.where(np.isnan(heights), GAP, np.clip(heights, 0, 1) * TOP + 0.5).astype(np.uint16)
    constant = column.texts(np.array([scale.low]))[0] if scale.low == scale.high else None
    some = column.values[:: len(column.values) // 1_000 + 1]
    whole = column.kind == "number" and not (np.floor(some) < some).any()
    return AxisMarks(str(column.name), axis_scene(column, scale), coded, n_gaps, constant, whole)


def color_marks(lines: Lines, column: Column) -> AxisMarks:
    """A column that is no axis, at the drawn lines."""
    values = np.where(np.isfinite(column.values), column.values, np.nan)
    if np.isnan(values).all():
        raise ValueError(f"color: column {column.name!r} has no finite value; choose another.")
    scale = Scale(float(np.fmin.reduce(values)), float(np.fmax.reduce(values)))
    heights = scale.place(values[lines.drawn_rows])
    return _axis_marks(column, scale, heights, int(np.isnan(heights).sum()))


def line_details(lines: Lines, hover: Sequence[Column], marks: np.ndarray | slice) -> Details:
    """The row's position if it has one, then the hover columns, then the axes."""
    rows = lines.drawn_rows[marks]
    found = row_details([*hover, *lines.columns], rows)
    if lines.table.lazy:
        return found
    return Details(("Row", *found.titles), ([str(row) for row in rows.tolist()], *found.texts))


def parallel_marks(
    lines: Lines, hover: Sequence[Column], left_out: dict[str, str]
) -> ParallelMarks:
    parts = zip(lines.columns, lines.scales, lines.drawn_points.T, lines.n_gaps, strict=True)
    axes = [_axis_marks(*part) for part in parts]
    few = len(lines.drawn) * (len(axes) + len(hover)) <= MAX_SENT_VALUES
    n_aside = lines.n_rows - lines.n_shown
    return ParallelMarks(
        id=fingerprint(*(part for each in axes for part in (each.heights, each.axis))),
        axes=axes,
        details=line_details(lines, hover, slice(None)) if few else None,
        n_shown=lines.n_shown,
        n_unplaced=lines.n_unplaced,
        set_aside={NO_VALUES: n_aside} if n_aside else {},
        left_out=left_out,
    )


def center_values(fit: Fit, quantiles: tuple[float, float]) -> np.ndarray:
    """Centres by cluster number in the columns' numbers; NaN where a cluster has no value."""
    statistics = fit.statistics(quantiles)
    lacking = np.isnan(statistics.low) & (statistics.counts > 0)[:, None]
    return np.where(lacking, np.nan, fit.model.cluster_centers_)


def fit_scene(fit: Fit, quantiles: tuple[float, float]) -> FitScene:
    lines, model, statistics = fit.lines, fit.model, fit.statistics(quantiles)
    numbers, hard = model._numbers, math.isinf(model.beta_)
    values = center_values(fit, quantiles)[numbers]
    texts = tuple(
        column.texts(_rounded(column, scale, own))
        for column, scale, own in zip(lines.columns, lines.scales, values.T, strict=True)
    )
    bands = Bands(
        number=numbers.astype(np.uint16),
        weight=model.weights_[numbers],
        count=statistics.counts[numbers].astype(float),
        center=np.where(np.isnan(values), np.nan, model._centers),
        low=statistics.low[numbers],
        high=statistics.high[numbers],
        exact=statistics.exact_bands,
        details=Details(tuple(column.title for column in lines.columns), texts),
    )
    runs = (slice(start, start + _RUN) for start in range(0, len(lines.drawn), _RUN))
    shares = ((rows, numbers, model._memberships(lines.drawn_points[rows])) for rows in runs)
    return FitScene(
        bands=bands,
        labels=fit.labels[lines.drawn].astype(np.uint8),
        memberships=None if hard else pack_memberships(shares),
        n_clusters=model.n_clusters,
        beta=None if hard else model.beta_,
        rate=model.rate_,
        distortion=model.distortion_,
    )


def _rounded(column: Column, scale: Scale, values: np.ndarray) -> np.ndarray:
    """Values without the digits that an axis cannot show."""
    span = scale.high - scale.low
    if column.kind == "date" and span > 200 * 86_400_000:
        return np.round(values / 86_400_000) * 86_400_000
    if column.kind != "number" or span == 0:
        return values
    if scale.kind != "linear":
        return np.array([float(f"{value:.4g}") for value in values.tolist()])
    places = 3 - math.floor(math.log10(span))
    return np.array([round(value, places) for value in values.tolist()])
