"""What clustering in the data space would have cost, measured as the viewer sees it."""

from collections.abc import Hashable
from dataclasses import dataclass, replace

import numpy as np

from ...data.inputs import as_table
from ...data.table import Table
from ...models.clustering.data_space import data_space_clusters
from ...models.clustering.hard import HardClustering
from ...models.clustering.lloyd import partition
from ...perception.cells import Cells
from ..base.wire import Float32, Uint16
from ..scatter.channels import ChannelRows
from ..scatter.rows import ScatterRows

#: The figure draws this many misplaced rows, over this many others.
_MAX_DRAWN = 60
_MAX_CONTEXT = 1_200


@dataclass(frozen=True, eq=False)
class Misplacements:
    """Places on the screen, as (x, y) pairs: a sample of the rows, and the data-space centroids.

    Row ``i`` of ``rows`` is given to centroid ``given[i]``, though ``nearest[i]`` looks nearer.
    """

    width: float
    height: float
    context: Float32
    centroids: Float32
    rows: Float32
    given: Uint16
    nearest: Uint16


@dataclass(frozen=True, eq=False)
class Comparison:
    """Two hard clusterings of one size, in one distortion. ``misplaced`` has every input row."""

    perceptual: float
    data_space: float
    misplaced: np.ndarray
    figure: Misplacements


def compare_spaces(
    rows: ScatterRows, weight: Hashable | None, n_clusters: int, random_state: int
) -> Comparison:
    table = rows.table
    space = rows.problem.space
    points = rows.problem.points
    assert points is not None
    shown = rows.in_table(np.arange(rows.n_shown))
    weights = None if weight is None else table.column(weight).values[shown]
    nominal = _nominal(table, rows)
    columns = [replace(c, values=c.values[shown]) for c in map(table.column, nominal)]
    numbers = [column for column in columns if not nominal[column.name]]
    names = [column for column in columns if nominal[column.name]]
    given, centroids = data_space_clusters(numbers, names, weights, n_clusters, random_state)
    centers = space.encode(as_table(centroids))

    mass = np.ones(len(points)) if weights is None else weights / weights.max()
    errors = space.metric.paired(points, centers[given])
    seen = partition(space.metric, Cells(points, mass), centers)
    wrong = np.flatnonzero(errors > seen.errors + 1e-9)
    misplaced = np.zeros(table.n_rows, bool)
    misplaced[shown[wrong]] = True

    ours = HardClustering(n_clusters, random_state=random_state).solve(rows.problem)
    perceptual = partition(space.metric, Cells(points, mass / mass.sum()), ours.centers).distortion
    drawn = _evenly(wrong, _MAX_DRAWN)
    places = points[:, :2]
    figure = Misplacements(
        rows.screen.scales[0].length,
        rows.screen.scales[1].length,
        context=_evenly(places, _MAX_CONTEXT).astype(np.float32),
        centroids=centers[:, :2].astype(np.float32),
        rows=places[drawn].astype(np.float32),
        given=given[drawn].astype(np.uint16),
        nearest=seen.labels[drawn].astype(np.uint16),
    )
    return Comparison(perceptual, float(np.average(errors, weights=mass)), misplaced, figure)


def _nominal(table: Table, rows: ScatterRows) -> dict[Hashable, bool]:
    """For each column that is drawn, whether its values are names, which have no mean."""
    found = {column.name: False for column in rows.screen.columns}
    for channel in rows.distortion.channels[1:] if isinstance(rows, ChannelRows) else ():
        columns = [table.column(name) for name in channel.columns]
        for column in columns:
            named = channel.is_nominal(columns) or column.kind in ("category", "text")
            found[column.name] = found.get(column.name, False) or named
    return found


def _evenly(items: np.ndarray, most: int) -> np.ndarray:
    return items[np.linspace(0, len(items) - 1, min(most, len(items))).astype(int)]
