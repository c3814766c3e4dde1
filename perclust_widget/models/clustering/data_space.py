"""The usual practice, for comparison: k-means on standardised columns, drawn afterwards."""

from collections.abc import Collection, Hashable, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from ...data.column import Column
from .hard import HardClustering

#: Rarer categories than these share no indicator column, which bounds the memory.
_MAX_INDICATORS = 24


def data_space_clusters(
    numbers: Sequence[Column],
    names: Sequence[Column],
    weights: np.ndarray | None,
    n_clusters: int,
    random_state: int,
    ignored: Collection[Hashable] = (),
) -> tuple[np.ndarray, dict[Hashable, Any]]:
    """Each row's cluster, and a table of the centroids in the data's units.

    ``numbers`` are standardised and averaged. Each of ``names`` becomes one indicator column a
    category, and a centroid takes its commonest. A missing number counts as the mean. The
    ``ignored`` columns shape no cluster, but the centroids have them too.
    """
    mass = (
        np.ones(len([*numbers, *names][0].values)) if weights is None else weights / weights.max()
    )
    numbers = [_filled(column, mass) for column in numbers]
    features = [_standardized(c.values, mass) for c in numbers if c.name not in ignored]
    coded = [np.unique(column.values, return_inverse=True) for column in names]
    for column, (_, codes) in zip(names, coded, strict=True):
        if column.name in ignored:
            continue
        commonest = np.argsort(-np.bincount(codes), kind="stable")[:_MAX_INDICATORS]
        features += [(codes == code).astype(float) for code in commonest]
    options: dict[str, Any] = {"normalize": None, "random_state": random_state}
    model = HardClustering(n_clusters, distortion="sqeuclidean", **options)
    found = model.fit_predict(np.array(features).T, sample_weight=weights)
    labels = np.unique(found, return_inverse=True)[1]

    centroids, totals = {}, np.bincount(labels, mass)
    for column in numbers:
        means = np.bincount(labels, mass * column.values) / totals
        centroids[column.name] = column.from_numbers(means)
    for column, (values, codes) in zip(names, coded, strict=True):
        pairs, pair = np.unique(labels * len(values) + codes, return_inverse=True)
        # A gap is a cluster's commonest value only if it has no other.
        votes = np.bincount(pair, mass * ~np.isnan(column.values))
        ranked = pairs[np.argsort(-votes, kind="stable")]
        modes = ranked[np.unique(ranked // len(values), return_index=True)[1]] % len(values)
        centroids[column.name] = column.from_numbers(values[modes])
    return labels, centroids


def _filled(column: Column, mass: np.ndarray) -> Column:
    present = ~np.isnan(column.values)
    if present.all():
        return column
    mean = np.average(column.values[present], weights=mass[present])
    return replace(column, values=np.where(present, column.values, mean))


def _standardized(values: np.ndarray, mass: np.ndarray) -> np.ndarray:
    unit = (values - values.min()) / (np.ptp(values) or 1)
    gaps = unit - np.average(unit, weights=mass)
    return gaps / (np.sqrt(np.average(gaps**2, weights=mass)) or 1)
