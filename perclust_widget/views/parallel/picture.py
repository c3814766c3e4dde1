"""From the options of parallel coordinates to their picture, redoing only what has changed."""

from collections.abc import Callable, Hashable
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ...data.column import Column
from ...models.bundling.forces import Settings
from ..base.cluster_view import ClusterPicture
from ..base.view import Options
from ..base.wire import quantized
from .bundles import Arrangement, Bundler
from .columns import axis_column
from .fits import Fit, FitChoice, Fits, default_n_clusters
from .rows import Lines, lay_out_lines
from .scene import ParallelScene, color_marks, fit_scene, parallel_marks

Stage = Callable[[str, Any, Callable[[], Any]], Any]


@dataclass(frozen=True, eq=False)
class ParallelPicture(ClusterPicture):
    lines: Lines
    fits: Fits
    choice: FitChoice
    fit: Fit
    arrangement: Arrangement
    bundler: Bundler
    hover: list[Column]


def paint(
    stage: Stage,
    table: Any,
    names: tuple[Hashable, ...],
    left_out: dict[str, str],
    options: Options,
) -> ParallelPicture:
    """``names`` are the axes in the table's order, so that moving one refits nothing."""
    kinds = {name: kind for name, kind in options["scales"].items() if kind != "linear"}
    lines = stage("lines", (names, kinds), lambda: _lay_out(table, names, kinds))
    extra = [name for name in dict.fromkeys(options["hover"] or []) if name not in names]
    hover = [lines.column(name, "hover") for name in extra]
    marks = stage("marks", (lines, hover, left_out), lambda: parallel_marks(lines, hover, left_out))
    color = stage("colour", (lines, options["color"]), lambda: _color(lines, options["color"]))

    fits = stage("fits", lines, lambda: Fits(lines))
    choice = FitChoice(
        options["n_clusters"] or default_n_clusters(lines.n_shown),
        options["distortion"],
        options["hard"],
        None if options["hard"] else options["beta"],
        options["random_state"],
    )
    squared = choice.distortion != "manhattan"
    medians = fits.of(replace(choice, distortion="manhattan"))
    fit = fits.of(choice)
    errors = (medians.manhattan_error, fit.manhattan_error) if squared else None
    fitted = stage("fit", (fit, options["quantiles"]), lambda: fit_scene(fit, options["quantiles"]))

    arrangement = Arrangement(
        tuple(lines.axis(name) for name in options["columns"] or names),
        frozenset(lines.axis(name) for name in options["flipped"]),
    )
    model = stage("model", (fit, arrangement.order), lambda: fit.model_in(arrangement.order))
    curved = options["mode"] == "bundles"
    settings = Settings(
        options["straightness"] if curved else 1.0,
        options["angle_power"],
        options["distance_power"],
        options["n_controls"],
    )
    bundler = stage(
        f"bundler {curved}", (lines, settings), lambda: Bundler(lines.drawn_points, settings)
    )
    paths = (bundler, arrangement) if curved or options["color_by"] == "density" else None
    density = stage("density", paths, lambda: paths and _density(*paths))
    scene = stage(
        "scene",
        (marks.id, fitted, errors, paths, color),
        lambda: ParallelScene(
            marks.id,
            fitted,
            errors,
            bundler.scene(arrangement.pairs) if curved else None,
            density,
            color,
        ),
    )
    return ParallelPicture(
        marks,
        scene,
        model,
        model.merged_into_,
        lines,
        fits,
        choice,
        fit,
        arrangement,
        bundler,
        hover,
    )


def _lay_out(table: Any, names: tuple[Hashable, ...], kinds: dict[Hashable, Any]) -> Lines:
    if not table.lazy:
        return lay_out_lines(table, names, kinds)
    from .lazy_rows import lay_out_lazily

    return lay_out_lazily(table, names, kinds)


def _color(lines: Lines, name: Hashable | None) -> Any:
    """The colour column's marks, unless the browser has them as an axis."""
    if name is None or name in [column.name for column in lines.columns]:
        return None
    lines.column(name, "color")
    return color_marks(lines, axis_column(lines.table, name, "color"))


def _density(bundler: Bundler, arrangement: Arrangement) -> np.ndarray:
    """From the sparsest line to the densest, so that every table uses all of the colours."""
    density = bundler.bundles(arrangement).density
    spread = np.ptp(density)
    return quantized((density - density.min()) / spread if spread > 1e-9 else density, np.uint8)
