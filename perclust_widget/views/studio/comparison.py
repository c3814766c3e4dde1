"""What clustering in the data space would have cost, measured as the viewer sees it."""

from collections.abc import Collection, Hashable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from ...data.column import Column
from ...data.inputs import as_table
from ...data.table import Table
from ...models.clustering.data_space import data_space_clusters
from ...models.clustering.hard import HardClustering
from ...models.clustering.lloyd import partition
from ...models.clustering.result import ClusterResult
from ...perception.cells import Cells
from ...perception.space import Space
from ..base.rows import Rows
from ..parallel.fits import Fit
from ..scatter.channels import ChannelRows
from ..scatter.rows import ScatterRows
from .scene import Measures, Misplacements

#: The figure draws this many misplaced rows, over this many others.
_MAX_DRAWN = 60
_MAX_CONTEXT = 1_200


@dataclass(frozen=True, eq=False)
class Comparison:
    """A design beside the usual practice. ``misplaced`` is a mask of the input rows."""

    measures: Measures
    misplaced: np.ndarray | None = None
    figure: Misplacements | None = None

    def beside(self, result: ClusterResult) -> "Comparison":
        """With the numbers of the fit on screen, which may be soft."""
        on_screen = replace(self.measures, rate=result.rate, distortion=result.distortion)
        return replace(self, measures=on_screen)


@dataclass(frozen=True, eq=False)
class _KMeans:
    """k-means in a design's space. It gives the ``wrong`` rows another centre than the nearest."""

    centers: np.ndarray
    given: np.ndarray
    nearest: np.ndarray
    wrong: np.ndarray
    distortion: float

    def comparison(self, rows: Rows, ours: ClusterResult, perceptual: float) -> Comparison:
        misplaced = np.zeros(rows.table.n_rows, bool)
        misplaced[rows.in_table(self.wrong)] = True
        fit = ours.n_clusters, ours.rate, ours.distortion
        return Comparison(Measures(*fit, perceptual, self.distortion, len(self.wrong)), misplaced)


def compare_spaces(
    rows: ScatterRows, weight: Hashable | None, n_clusters: int, random_state: int
) -> Comparison:
    table = rows.table
    space = rows.problem.space
    points = rows.problem.points
    assert points is not None
    weights = None if weight is None else rows.of_shown(table.column(weight).values)
    mass = np.ones(len(points)) if weights is None else weights / weights.max()
    nominal = _nominal(table, rows)
    columns = [replace(c, values=rows.of_shown(c.values)) for c in map(table.column, nominal)]
    is_nominal = list(nominal.values())
    ignored = _ignored(rows)
    usual = _k_means(space, points, mass, columns, is_nominal, ignored, n_clusters, random_state)

    ours = HardClustering(n_clusters, random_state=random_state).solve(rows.problem)
    perceptual = partition(space.metric, Cells(points, mass / mass.sum()), ours.centers).distortion
    drawn = _evenly(usual.wrong, _MAX_DRAWN)
    places = points[:, :2]
    figure = Misplacements(
        rows.screen.scales[0].length,
        rows.screen.scales[1].length,
        context=_evenly(places, _MAX_CONTEXT).astype(np.float32),
        centroids=usual.centers[:, :2].astype(np.float32),
        rows=places[drawn].astype(np.float32),
        given=usual.given[drawn].astype(np.uint16),
        nearest=usual.nearest[drawn].astype(np.uint16),
    )
    return replace(usual.comparison(rows, ours, perceptual), figure=figure)


def compare_lines(fit: Fit) -> Comparison:
    """For a hard fit of parallel coordinates."""
    rows = fit.rows
    choice = fit.choice
    ours = fit.result
    columns = [
        replace(column, values=np.where(np.isnan(heights), np.nan, rows.of_shown(column.values)))
        for column, heights in zip(rows.columns, rows.points.T, strict=True)
    ]
    weights = zip(columns, choice.axis_weights or (), strict=False)
    ignored = [column.name for column, weight in weights if weight == 0]
    is_nominal = [column.nominal for column in columns]
    mass = np.ones(rows.n_shown)
    size = choice.n_clusters, choice.random_state
    usual = _k_means(ours.space, rows.points, mass, columns, is_nominal, ignored, *size)
    return usual.comparison(rows, ours, ours.distortion)


def _k_means(
    space: Space,
    points: np.ndarray,
    mass: np.ndarray,
    columns: Sequence[Column],
    is_nominal: Sequence[bool],
    ignored: Collection[Hashable],
    n_clusters: int,
    random_state: int,
) -> _KMeans:
    kinds = list(zip(columns, is_nominal, strict=True))
    numbers = [column for column, named in kinds if not named]
    names = [column for column, named in kinds if named]
    weights = None if (mass == 1).all() else mass
    given, centroids = data_space_clusters(
        numbers, names, weights, n_clusters, random_state, ignored
    )
    centers = space.encode(as_table({column.name: centroids[column.name] for column in columns}))
    errors = space.metric.paired(points, centers[given])
    seen = partition(space.metric, Cells(points, mass), centers)
    wrong = np.flatnonzero(errors > seen.errors + 1e-9)
    return _KMeans(centers, given, seen.labels, wrong, float(np.average(errors, weights=mass)))


def _ignored(rows: ScatterRows) -> set[Hashable]:
    """The columns that only channels of weight 0 draw. The design does not cluster by them."""
    channels = rows.distortion.channels if isinstance(rows, ChannelRows) else ()
    weighed = {name for channel in channels if channel.weight for name in channel.columns}
    return {name for channel in channels for name in channel.columns} - weighed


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
