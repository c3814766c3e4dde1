"""The usual practice, for comparison: k-means on standardised columns, drawn afterwards."""

from collections.abc import Hashable, Sequence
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
) -> tuple[np.ndarray, dict[Hashable, Any]]:
    """Each row's cluster, and a table of the centroids in the data's units.

    ``numbers`` are standardised and averaged. Each of ``names`` becomes one indicator column a
    category, and a centroid takes its commonest.
    """
    mass = (
        np.ones(len([*numbers, *names][0].values)) if weights is None else weights / weights.max()
    )
    features = [_standardized(column.values, mass) for column in numbers]
    coded = [np.unique(column.values, return_inverse=True) for column in names]
    for _, codes in coded:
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
        ranked = pairs[np.argsort(-np.bincount(pair, mass), kind="stable")]
        modes = ranked[np.unique(ranked // len(values), return_index=True)[1]] % len(values)
        centroids[column.name] = column.from_numbers(values[modes])
    return labels, centroids


def _standardized(values: np.ndarray, mass: np.ndarray) -> np.ndarray:
    unit = (values - values.min()) / (np.ptp(values) or 1)
    gaps = unit - np.average(unit, weights=mass)
    return gaps / (np.sqrt(np.average(gaps**2, weights=mass)) or 1)
