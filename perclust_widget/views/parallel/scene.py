"""The view's two records: its lines, sent once, and what is drawn of a fit over them."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from ...data.checks import counted
from ...data.column import Column
from ...perception.scales import Scale
from ..base.axes import AxisScene, axis_scene
from ..base.memberships import Memberships, pack_memberships
from ..base.status import Caution, Status, brief, clusters_fact, fit_facts, set_aside_note
from ..base.tooltips import MAX_SENT_VALUES, Details
from ..base.wire import Uint8, Uint16, fingerprint
from .auto_order import AutoOrder
from .bands import Bands, lay_out_bands
from .brushes import Brush
from .bundles import FieldsScene
from .fits import Fit
from .heights import coded
from .levels import Levels
from .outlier_lines import OutlierLines
from .relations import Correlations, rank_correlations
from .rows import ParallelRows

#: The status line names this many of the columns that are left out, in so many characters each.
_MAX_LISTED = 6
_MAX_NAME_LENGTH = 40
_RUN = 4_096
#: Most columns show a third value within this many rows.
_GLANCE = 500


@dataclass(frozen=True, eq=False)
class AxisMarks:
    """One column at the drawn lines. ``constant`` is the text of its value, if it has but one.

    ``heights`` are to scale. An axis with ``levels`` is drawn at the scene's ``spread`` instead.
    ``two_values`` has the texts of a column of numbers that has only two.
    """

    name: str
    axis: AxisScene
    heights: Uint16
    n_gaps: int
    constant: str | None
    whole: bool
    levels: Levels | None
    two_values: list[str] | None

    def as_color(self) -> "AxisMarks":
        """Two numbers, such as 0 and 1, are two classes: a ramp would suggest values between.

        js/src/parallel/coloring.ts has the same rule.
        """
        if self.two_values is None:
            return self
        names = tuple(self.two_values)
        axis = replace(self.axis, kind="category", scale="linear", low=0, high=1, categories=names)
        return replace(self, axis=axis)


@dataclass(frozen=True, eq=False)
class ParallelMarks:
    """A page cannot ask for the ``spare`` bundles of other orders, or for the ``auto`` order."""

    id: int
    axes: list[AxisMarks]
    details: Details | None
    n_shown: int
    status: Status
    left_out: dict[str, str]
    correlations: Correlations
    spare: FieldsScene | None = None
    auto: AutoOrder | None = None


@dataclass(frozen=True, eq=False)
class FitScene:
    """``beta`` and ``memberships`` are None for a hard fit."""

    bands: Bands
    labels: Uint8
    memberships: Memberships | None
    n_clusters: int
    beta: float | None
    rate: float
    distortion: float


@dataclass(frozen=True, eq=False)
class ParallelScene:
    """``status`` is that of the fit; its facts are shown while clusters are.

    ``spread`` has the lines' heights on each discrete axis. ``any_order`` stands in for the
    warnings when a saved page has moved the axes.
    """

    marks_id: int
    fit: FitScene
    status: Status
    fields: FieldsScene | None
    density: Uint8 | None
    color: AxisMarks | None
    spread: list[Uint16 | None]
    outliers: OutlierLines
    any_order: list[Caution]


def _axis_marks(
    column: Column, scale: Scale, heights: np.ndarray, n_gaps: int, levels: Levels | None = None
) -> AxisMarks:
    constant = column.texts(np.array([scale.low]))[0] if scale.low == scale.high else None
    some = column.values[:: len(column.values) // 1_000 + 1]
    whole = column.kind == "number" and not (np.floor(some) < some).any()
    axis = axis_scene(column, scale)
    two_values = _two_values(column, scale, levels)
    return AxisMarks(
        str(column.name), axis, coded(heights), n_gaps, constant, whole, levels, two_values
    )


def _two_values(column: Column, scale: Scale, levels: Levels | None) -> list[str] | None:
    if column.kind != "number" or scale.low == scale.high:
        return None
    # Levels also know the values that a lazy table's sample lacks.
    values = levels.values if levels else column.values
    ends = np.array([scale.low, scale.high])
    for some in values[:_GLANCE], values:
        if not np.isin(some[np.isfinite(some)], ends).all():
            return None
    return column.texts(ends)


def color_marks(rows: ParallelRows, column: Column) -> AxisMarks:
    """A column that is no axis, at the drawn lines."""
    values = np.where(np.isfinite(column.values), column.values, np.nan)
    if np.isnan(values).all():
        raise ValueError(f"color: column {column.name!r} has no finite value; choose another.")
    scale = Scale(float(np.fmin.reduce(values)), float(np.fmax.reduce(values)))
    heights = scale.place(values[rows.drawn_rows])
    return _axis_marks(column, scale, heights, int(np.isnan(heights).sum()))


def parallel_marks(
    rows: ParallelRows,
    levels: Sequence[Levels | None],
    hover: Sequence[Column],
    left_out: dict[str, str],
) -> ParallelMarks:
    parts = zip(rows.columns, rows.scales, rows.drawn_points.T, rows.n_gaps, levels, strict=True)
    axes = [_axis_marks(*part) for part in parts]
    few = len(rows.drawn) * (len(axes) + len(hover)) <= MAX_SENT_VALUES
    return ParallelMarks(
        id=fingerprint(*(part for each in axes for part in (each.heights, each.axis))),
        axes=axes,
        details=rows.tooltips(np.arange(rows.n_marks), hover) if few else None,
        n_shown=rows.n_shown,
        status=rows_status(rows, left_out, rows.n_marks),
        left_out=left_out,
        correlations=rank_correlations(rows),
    )


def rows_status(rows: ParallelRows, left_out: dict[str, str], n_lines: int) -> Status:
    """What the status line says of the rows, when this many of them are drawn."""
    notes = set_aside_note(rows.set_aside)
    if n_lines < rows.n_shown:
        notes.append(f"lines are a sample of {n_lines:,}")
    if rows.n_unplaced:
        odd = counted(rows.n_unplaced, "value")
        notes.append(f"{odd} shown as missing (infinite, or not positive on a log axis)")
    if left_out:
        names = [f"{name[:_MAX_NAME_LENGTH]} ({why})" for name, why in left_out.items()]
        notes.append(f"left out: {_listed(names)}")
    return Status([counted(rows.n_shown, "row")], notes)


def fit_status(fit: FitScene, errors: tuple[float, float] | None) -> Status:
    """``errors`` are the Manhattan errors of the medians and of the means, if means are shown."""
    rate, error = fit_facts(fit.rate, fit.distortion)
    if errors is not None:
        medians, means = map(brief, errors)
        error = f"Manhattan error {means} with these means, {medians} with medians"
    facts = [clusters_fact(len(fit.bands.number), fit.n_clusters), rate, error]
    return Status(facts, [] if fit.bands.exact else ["quantiles are the sample's"])


def weights_note(fit: Fit) -> list[str]:
    """The axes that count for more or less than the others."""
    weights = zip(fit.rows.columns, fit.choice.axis_weights or (), strict=False)
    texts = [f"{c.title[:_MAX_NAME_LENGTH]} ×{weight:g}" for c, weight in weights if weight != 1]
    return [f"axis weights: {_listed(texts)}"] if texts else []


def _listed(texts: Sequence[str]) -> str:
    more = f" and {len(texts) - _MAX_LISTED} more" if len(texts) > _MAX_LISTED else ""
    return ", ".join(texts[:_MAX_LISTED]) + more


def center_values(fit: Fit, quantiles: tuple[float, float]) -> np.ndarray:
    """Centres by cluster number in the columns' numbers; NaN where a cluster has no value."""
    statistics = fit.statistics(quantiles)
    lacking = np.isnan(statistics.low) & (statistics.counts > 0)[:, None]
    return np.where(lacking, np.nan, fit.result.space.decode(fit.result.centers_by_number))


def fit_scene(
    fit: Fit, quantiles: tuple[float, float], levels: Sequence[Levels | None]
) -> FitScene:
    rows = fit.rows
    result = fit.of_table(quantiles)
    numbers = result.numbers
    values = center_values(fit, quantiles)[numbers]
    texts = tuple(
        column.texts(_rounded(column, scale, own))
        for column, scale, own in zip(rows.columns, rows.scales, values.T, strict=True)
    )
    details = Details(tuple(column.title for column in rows.columns), texts)
    bands = lay_out_bands(fit, quantiles, levels, details)
    runs = (slice(start, start + _RUN) for start in range(0, len(rows.drawn), _RUN))
    shares = ((run, numbers, result.memberships(rows.drawn_points[run])) for run in runs)
    return FitScene(
        bands=bands,
        labels=fit.result.labels[rows.drawn].astype(np.uint8),
        memberships=None if result.hard else pack_memberships(shares),
        n_clusters=result.n_clusters,
        beta=None if result.hard else result.beta,
        rate=result.rate,
        distortion=result.distortion,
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


@dataclass(frozen=True)
class Tally:
    """How many rows a selection holds, which a sample cannot tell the browser.

    ``of`` is the distortion of the fit that was counted. With no clusters and no brushes, it
    counts a linked view's selection.
    """

    selected: list[int]
    brushes: list[Brush]
    of: float
    count: int
