"""Parallel coordinates as an Altair chart: bands, lines or bundles."""

from collections.abc import Mapping
from typing import Any

import altair as alt
import numpy as np

from ..base import theme
from ..base.selection import USUAL_THRESHOLD, Selection
from ..export import charts, keys
from ..export.lettering import text_zoom
from .brushes import Brush
from .chart_axes import ChartAxes, number_room
from .chart_bands import BandLayers, band_fact, band_keys, band_layers
from .chart_lines import ChartLines
from .picture import ParallelPicture
from .scene import rows_status

#: The least pixels between two axes, and between two of which one is discrete.
_LEAST_GAP = 50
_LEAST_DISCRETE_GAP = 80
#: The pixels by which the count of missing values hangs below the plot.
_BELOW = 4


def parallel_chart(
    picture: ParallelPicture,
    brushes: list[Brush],
    linked: np.ndarray | None,
    n_selected: int | None,
    options: Mapping[str, Any],
) -> alt.LayerChart:
    """``linked`` has each row's weight in a linked view's selection, or in a search or classes.

    ``options["names"]`` has each cluster's name or None.
    """
    marks = picture.marks
    scene = picture.scene
    arrangement = picture.arrangement
    gap = _LEAST_DISCRETE_GAP if any(axis.levels for axis in marks.axes) else _LEAST_GAP
    gap = max(gap, *map(number_room, marks.axes))
    zoom = text_zoom(options)
    size = max(charts.WIDEST, round(zoom * gap * len(marks.axes))), max(options["height"] - 60, 80)
    axes = ChartAxes(marks, arrangement, size, zoom)
    weights = linked
    if brushes and linked is None:
        weights = Selection(predicates=tuple(brushes)).passes(picture.rows.fetched_values)
    lines = ChartLines(
        marks,
        scene,
        options,
        axes,
        bundles=picture.bundler.bundles(arrangement) if options["mode"] == "bundles" else None,
        weights=None if weights is None else picture.rows.at_marks(weights).astype(float),
        linked=linked is not None,
    )
    selection = charts.cluster_selection(options["selected"])
    banded = options["mode"] == "bands"
    bands = BandLayers([], [], [])
    neutral = lines.column is not None or linked is not None
    if banded:
        bands = band_layers(scene, axes, selection, weights is not None, neutral, options["names"])
    layers = [
        *bands.under,
        *lines.crowd(selection),
        *bands.over,
        *lines.extremes(),
        *lines.outliers(_selected_outliers(picture, brushes, linked, options["selected"])),
        *lines.stripes(),
        *bands.bars,
        *axes.layers(brushes),
    ]

    shows_lines = lines.in_sight or n_selected is not None
    n_lines = len(scene.fit.labels) if shows_lines else marks.n_shown
    status = rows_status(picture.rows, marks.left_out, n_lines)
    far = scene.outliers.status
    facts = [*status.facts, *(scene.status.facts if banded else []), *far.facts]
    if n_selected is not None:
        is_own = linked is None or options["search"].strip() or options["classes"]
        facts.append(f"{n_selected:,} selected{'' if is_own else ' in a linked view'}")
    has_ribbons = banded and not neutral
    of_bands = [band_fact(options["quantiles"])] if has_ribbons else []
    notes = charts.sentences([*status.notes, *scene.status.notes, *far.notes, *of_bands])
    notes += axes.correlation_key()
    found = [*(band_keys(options["quantiles"]) if has_ribbons else []), *axes.keys()]
    if linked is not None and lines.column is None:
        found.append(keys.stroked_key("selected rows", theme.ACCENT))
    if brushes:
        found.append(keys.filled_key("selected range", theme.INK, "square", symbolOpacity=0.25))
    return charts.finish(
        layers,
        size,
        options,
        facts,
        notes,
        keys=found,
        frame=False,
        warnings=scene.status.warnings,
        axis_height=_BELOW * zoom,
    )


def _selected_outliers(
    picture: ParallelPicture, brushes: list[Brush], linked: np.ndarray | None, clusters: list[int]
) -> np.ndarray | None:
    """Which of the outliers' lines are in the selection, if there is one."""
    far = picture.scene.outliers
    if linked is not None:
        return linked[picture.rows.in_table(picture.worst.positions)] >= USUAL_THRESHOLD
    if not brushes and not clusters:
        return None
    inside = np.isin(far.labels, clusters) if clusters else np.ones(len(far.labels), bool)
    if brushes:
        inside &= Selection(predicates=tuple(brushes)).passes(picture.worst.values)
    return inside
