"""Each cluster's number of rows, and the ends of its band on every axis."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ...models.clustering.result import ClusterResult
from ...perception.polylines import rows_by_label
from .rows import ParallelRows

Quantiles = tuple[float, float]


@dataclass(frozen=True, eq=False)
class ClusterStatistics:
    """By cluster number: its rows, and its band's ends on each axis, NaN where it has none."""

    counts: np.ndarray
    low: np.ndarray
    high: np.ndarray
    exact_bands: bool = True


def cluster_statistics(
    rows: ParallelRows, result: ClusterResult, quantiles: Quantiles
) -> ClusterStatistics:
    if rows.engine is None:
        return sample_statistics(rows, result, quantiles)
    # Dask has no exact quantile over several partitions.
    if quantiles == (0, 1) or not rows.engine.frame.implementation.is_dask():
        return _in_engine(rows, result, quantiles)
    counts = _in_engine(rows, result, (0, 1)).counts
    sampled = sample_statistics(rows, result, quantiles)
    return replace(sampled, counts=counts, exact_bands=len(rows.points) == rows.n_shown)


def sample_statistics(
    rows: ParallelRows, result: ClusterResult, quantiles: Quantiles
) -> ClusterStatistics:
    """Of the rows in memory: all of them, or the sample of a lazy table."""
    groups = rows_by_label(result.labels, result.n_clusters)
    ends = np.full((2, len(groups), len(rows.columns)), np.nan)
    for axis, values in enumerate(rows.points.T):
        for cluster, members in enumerate(groups):
            own = values.take(members)
            own = own[~np.isnan(own)] if rows.n_gaps[axis] else own
            if len(own):
                whole = quantiles == (0, 1)
                found = (own.min(), own.max()) if whole else np.quantile(own, quantiles)
                ends[:, cluster, axis] = found
    return ClusterStatistics(np.array([len(members) for members in groups]), *ends)


def _in_engine(
    rows: ParallelRows, result: ClusterResult, quantiles: Quantiles
) -> ClusterStatistics:
    import narwhals.stable.v2 as nw

    from ...data.lazy import fetch
    from ...models.clustering.query import with_labels

    assert rows.engine is not None
    axes = rows.engine.axes
    ends = {
        f"end{side}_{place}": _quantile(nw.col(axis), share)
        for side, share in enumerate(quantiles)
        for place, axis in enumerate(axes)
    }
    frame = with_labels(rows.engine, result).select("cluster", *axes)
    found = fetch(frame.group_by("cluster").agg(nw.len().alias("count"), **ends))
    clusters = found["cluster"].astype(int)
    counts = np.zeros(result.n_clusters, int)
    counts[clusters] = found["count"]
    bands = np.full((2, result.n_clusters, len(axes)), np.nan)
    for side, place in np.ndindex(2, len(axes)):
        bands[side, clusters, place] = found[f"end{side}_{place}"]
    return ClusterStatistics(counts, *bands)


def _quantile(heights: Any, share: float) -> Any:
    if share in (0, 1):
        return heights.max() if share else heights.min()
    return heights.quantile(share, interpolation="linear")
