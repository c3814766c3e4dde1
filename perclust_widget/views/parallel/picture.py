"""All that is worked out to draw parallel coordinates, and the steps that follow the fit."""

from collections.abc import Hashable
from dataclasses import dataclass

import numpy as np

from ...models.bundling.forces import Settings
from ...models.clustering.base import Clustering
from ...models.clustering.result import ClusterResult
from ..base.cache import Cache
from ..base.options import Options
from ..base.table_view import TablePicture
from ..base.wire import quantized
from .bundles import Arrangement, Bundler
from .columns import axis_column
from .fits import Fit, FitChoice, Fits
from .rows import ParallelRows
from .scene import AxisMarks, ParallelMarks, ParallelScene, color_marks, fit_scene, fit_status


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


def line_bundler(rows: ParallelRows, options: Options, cache: Cache) -> Bundler:
    """Outside the mode of bundles it keeps lines straight, and still tells their density."""
    curved = options["mode"] == "bundles"
    settings = Settings(
        options["straightness"] if curved else 1.0,
        options["angle_power"],
        options["distance_power"],
        options["n_controls"],
    )
    step = "bundler" if curved else "straight bundler"
    return cache.get(step, (rows, settings), lambda: Bundler(rows.drawn_points, settings))


def parallel_scene(
    marks_id: int,
    fit: Fit,
    errors: tuple[float, float] | None,
    bundler: Bundler,
    arrangement: Arrangement,
    options: Options,
    cache: Cache,
) -> ParallelScene:
    """The same record as last time, unless a part of it has changed."""
    quantiles = options["quantiles"]
    fitted = cache.get("bands", (fit, quantiles), lambda: fit_scene(fit, quantiles))
    name = options["color"]
    color = cache.get("color", (fit.rows, name), lambda: _color(fit.rows, name))
    curved = options["mode"] == "bundles"
    paths = (bundler, arrangement) if curved or options["color_by"] == "density" else None

    def build() -> ParallelScene:
        fields = bundler.scene(arrangement.pairs) if curved else None
        density = cache.get("density", paths, lambda: _density(*paths)) if paths else None
        return ParallelScene(marks_id, fitted, fit_status(fitted, errors), fields, density, color)

    return cache.get("scene", (marks_id, fitted, errors, paths, color), build)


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
