"""The scatterplot as an Altair chart: the faint data, the marks lit by p(c|x), and the discs."""

import math
from collections.abc import Mapping
from typing import Any

import altair as alt
import numpy as np

from ..data.checks import counted
from ..scenes.details import row_details
from . import charts
from .thinning import thin

_RUN = 1_024


def scatter_chart(picture: Any, options: Mapping[str, Any]) -> alt.LayerChart:
    """The chart of a ``ScatterPicture``. Fields ``x`` and ``y`` are in the data's units."""
    marks, scene = picture.marks, picture.scene
    size = charts.plot_size(marks.width, marks.height, options)
    unit = max(size) * (1 - 2 * charts.PADDING)
    axes = [
        charts.position("x", "x", marks.x_axis, size[0]),
        charts.position("y", "y", marks.y_axis, size[1]),
    ]
    selection = charts.cluster_selection(options["selected"])
    points = picture.frame.marks.points
    kept, rows, side = thin(points[:, 0], points[:, 1], marks.counts, charts.MOST_MARKS)
    are_cells = side > 0 or marks.counts is not None
    radius = _mark_radius(len(kept), size, side * unit)

    columns = {"mark": range(len(kept)), **_places(marks, *points[kept, :2].T)}
    if are_cells:
        columns["rows"] = np.maximum(np.round(rows), 1).astype(int)
        tips = [charts.tooltip("rows", "rows", ",d")]
    else:
        texts, tips = _texts(_row_details(picture))
        columns |= texts
    memberships = _memberships(picture.model, points[kept])
    cloud = alt.Chart(charts.inline(**columns, **memberships))
    dots = {"size": round(4 * radius**2, 1), "aria": False}

    layers = []
    if options["show_points"]:
        faint = cloud.mark_circle(color=charts.DATA, opacity=1, **dots)
        layers.append(faint.encode(*axes, tooltip=tips, **_density(selection, rows, are_cells)))
    # Marks in one place would add up to more than p(c|x).
    lit = charts.lit(cloud, selection, ["mark", "x", "y"]).transform_aggregate(
        p="mean(p)", groupby=["x", "y"]
    )
    layers.append(
        lit.mark_circle(color=charts.ACCENT, **dots).encode(
            *axes, charts.membership_opacity(), tooltip=[charts.tooltip("p", "p(c|x)", ".2f")]
        )
    )
    layers.append(_discs(picture, selection, unit).encode(*axes))
    notes = charts.set_aside_note(marks.set_aside)
    if are_cells:
        notes.append(f"Drawn as {counted(len(kept), 'cell')}; a darker one holds more rows")
    return charts.finish(layers, size, options, _facts(marks, scene), notes)


def _places(marks: Any, x: np.ndarray, y: np.ndarray) -> dict[str, Any]:
    return {
        "x": charts.axis_values(marks.x_axis, x / marks.width),
        "y": charts.axis_values(marks.y_axis, y / marks.height),
    }


def _mark_radius(count: int, size: tuple[int, int], cell: float) -> float:
    """As in the live view, but cells are drawn large enough to meet."""
    room = math.sqrt(size[0] * size[1] / count)
    return max(0.56 * cell, 1) if cell else min(max(0.55 * room**0.55, 0.9), 3)


def _row_details(picture: Any) -> Any:
    return picture.marks.details or row_details(picture.described, picture.frame.mark_rows)


def _texts(details: Any) -> tuple[dict[str, Any], list[alt.Tooltip]]:
    fields = [f"text_{i}" for i in range(len(details.titles))]
    tips = [charts.tooltip(*pair) for pair in zip(fields, details.titles, strict=True)]
    return dict(zip(fields, details.texts, strict=True)), tips


def _memberships(model: Any, points: np.ndarray) -> dict[str, Any]:
    runs = [
        charts.membership_columns(p.T, numbers)
        for _, numbers, p in model._sparse_memberships(points, _RUN)
    ]
    return {name: [item for run in runs for item in run[name]] for name in runs[0]}


def _density(selection: Any, rows: np.ndarray, are_cells: bool) -> dict[str, Any]:
    """Opacity grows with the logarithm of a cell's rows, and drops while clusters are lit."""
    dimmed = {"test": charts.any_selected(selection), "value": 0.4}
    encodings: dict[str, Any] = {"fillOpacity": {"condition": dimmed, "value": 1}}
    if not are_cells:
        return {**encodings, "opacity": alt.value(0.45 if len(rows) < 2_000 else 0.28)}
    scale = alt.Scale(type="log", domain=[1, max(math.ceil(rows.max()), 8)], range=[0.15, 0.8])
    return {**encodings, "opacity": alt.Opacity("rows:Q", scale=scale, legend=None)}


def _discs(picture: Any, selection: Any, unit: float) -> Any:
    centroids = picture.scene.centroids
    texts, tips = _texts(centroids.details)
    data = charts.inline(
        cluster=centroids.number,
        **_places(picture.marks, centroids.x, centroids.y),
        weight=[float(f"{weight:.5g}") for weight in centroids.weight],
        **texts,
    )
    data["values"].sort(key=lambda disc: -disc["weight"])  # small ones go on top
    return (
        alt.Chart(data)
        .mark_circle(color=charts.SUMMARY, opacity=1, cursor="pointer")
        .encode(
            charts.weight_area(centroids.weight.max(), centroids.unit_radius * unit),
            tooltip=[
                charts.tooltip("cluster", "Cluster"),
                charts.tooltip("weight", "p(c)", ".3~p"),
                *tips,
            ],
            **charts.disc_style(selection),
        )
        .add_params(selection)
    )


def _facts(marks: Any, scene: Any) -> list[str]:
    remaining, clusters = len(scene.centroids.number), counted(scene.n_clusters, "cluster")
    return [
        counted(marks.n_shown, "row"),
        f"{remaining} of {clusters} remain" if remaining < scene.n_clusters else clusters,
        "hard" if scene.beta is None else f"β = {scene.beta:,.4g}",
        f"rate {scene.rate:.2f} bits",
        f"distortion {scene.distortion:.3g}",
    ]
