"""All that is worked out to draw parallel coordinates, and the steps that follow the fit."""

from collections.abc import Hashable
from dataclasses import dataclass, replace

import numpy as np

from ...models.bundling.forces import Settings
from ...models.bundling.program import Program
from ...models.clustering.base import Clustering
from ...models.clustering.result import ClusterResult
from ..base.cache import Cache
from ..base.options import Options
from ..base.table_view import TablePicture
from ..base.wire import quantized
from .bundles import Arrangement, Bundler, Pair
from .cautions import ANY_BUNDLES, bundle_caution
from .columns import axis_column
from .extremes import extremes_of
from .fits import Fit, FitChoice, Fits
from .heights import coded, decoded
from .levels import Levels, spread_lines
from .options import color_rule
from .outlier_lines import OutlierLines, WorstRows
from .rows import ParallelRows
from .scene import (
    AxisMarks,
    ParallelMarks,
    ParallelScene,
    color_marks,
    fit_scene,
    fit_status,
    weights_note,
)

#: Where in its block each kind of extreme line runs: well clear of the next block.
_EXTREME_PLACES = {"missing": 0.2, "lowest": 0.35, "highest": 0.75, "rare": 0.5}


@dataclass(frozen=True, eq=False)
class ParallelPicture(TablePicture):
    marks: ParallelMarks
    scene: ParallelScene
    model: Clustering
    rows: ParallelRows
    clusters: ClusterResult
    fits: Fits
    choice: FitChoice
    fit: Fit
    arrangement: Arrangement
    bundler: Bundler
    worst: WorstRows


@dataclass(frozen=True, eq=False)
class Lines:
    """The drawn lines: their heights, the colour column if it is no axis, and their bundles."""

    levels: list[Levels | None]
    heights: np.ndarray
    color: AxisMarks | None
    bundler: Bundler


def drawn_lines(fit: Fit, marks: ParallelMarks, options: Options, cache: Cache) -> Lines:
    rows = fit.rows
    levels = [axis.levels for axis in marks.axes]
    name = options["color"]
    color = cache.get("color", (rows, name), lambda: _color(rows, name))
    # Lines of one colour lie together in a block, so that its mix can be read.
    source: AxisMarks | Fit | None = None
    if any(levels) and name is not None:
        source = color or marks.axes[rows.axis(name)]
    elif any(levels) and color_rule(options) == "cluster":
        source = fit
    heights = cache.get("spread", (rows, source), lambda: _spread(rows, levels, source))
    # Outside the mode of bundles the bundler keeps lines straight, and still tells their density.
    curved = options["mode"] == "bundles"
    settings = Settings(
        options["straightness"] if curved else 1.0,
        options["angle_power"],
        options["distance_power"],
        options["n_controls"],
    )
    step = "bundler" if curved else "straight bundler"
    key = rows, source, replace(settings, straightness=0)
    programs: dict[Pair, Program] = cache.get("programs", key, dict)
    bundler = cache.get(
        step, (rows, source, settings), lambda: Bundler(heights, settings, programs)
    )
    return cache.get("lines", (bundler, color), lambda: Lines(levels, heights, color, bundler))


def parallel_scene(
    marks_id: int,
    fit: Fit,
    errors: tuple[float, float] | None,
    lines: Lines,
    outliers: OutlierLines,
    arrangement: Arrangement,
    options: Options,
    cache: Cache,
) -> ParallelScene:
    """The same record as last time, unless a part of it has changed."""
    quantiles = options["quantiles"]
    fitted = cache.get("bands", (fit, quantiles), lambda: fit_scene(fit, quantiles, lines.levels))
    curved = options["mode"] == "bundles"
    bent = curved and options["straightness"] < 1
    paths = (lines.bundler, arrangement) if curved or options["color_by"] == "density" else None

    def build() -> ParallelScene:
        about = fit.rows, arrangement.order, outliers.count
        warnings = [cache.get("caution", about, lambda: bundle_caution(*about))] if bent else []
        axes = zip(lines.levels, lines.heights.T, strict=True)
        status = fit_status(fitted, errors)
        return ParallelScene(
            marks_id=marks_id,
            fit=fitted,
            status=replace(status, notes=[*status.notes, *weights_note(fit)], warnings=warnings),
            fields=lines.bundler.scene(arrangement.pairs) if curved else None,
            density=cache.get("density", paths, lambda: _density(*paths)) if paths else None,
            color=lines.color,
            spread=[coded(heights) if levels else None for levels, heights in axes],
            outliers=outliers,
            any_order=[ANY_BUNDLES] if bent else [],
        )

    return cache.get("scene", (marks_id, fitted, errors, paths, lines, outliers), build)


def _spread(
    rows: ParallelRows, levels: list[Levels | None], source: AxisMarks | Fit | None
) -> np.ndarray:
    if source is None:
        return spread_lines(rows, levels)
    if isinstance(source, Fit):
        return spread_lines(rows, levels, source.result.labels[rows.drawn])
    pinned = np.full(rows.n_marks, np.nan)
    for kind, lines in extremes_of(source.as_color()).items():
        pinned[lines] = _EXTREME_PLACES[kind]
    return spread_lines(rows, levels, np.nan_to_num(decoded(source.heights), nan=-1), pinned)


def _color(rows: ParallelRows, name: Hashable | None) -> AxisMarks | None:
    """The colour column's marks, unless the browser has them as an axis."""
    if name is None or name in [column.name for column in rows.columns]:
        return None
    rows.column(name, "color")
    return color_marks(rows, axis_column(rows.table, name, "color"))


def _density(bundler: Bundler, arrangement: Arrangement) -> np.ndarray:
    """From the sparsest line to the densest, so that every table uses all of the colours."""
    density = bundler.bundles(arrangement).density
    spread = np.ptp(density)
    return quantized((density - density.min()) / spread if spread > 1e-9 else density, np.uint8)
