"""A view's selection and its clusters, explained by the table's columns."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

from ...data.progress import progress
from ...data.table import Table
from ...models.clustering.result import ClusterResult
from ...models.explain import Explainer
from ...models.explain.contrast import check_weights
from .options import cluster_numbers

if TYPE_CHECKING:
    import pandas as pd


def weights_of(against: Any, table: Table, clusters: ClusterResult) -> np.ndarray:
    """From cluster numbers, or from a weight for each row."""
    is_per_row = np.ndim(against) > 0 and len(against) == table.n_rows
    if is_per_row or (np.ndim(against) > 0 and np.asarray(against).dtype.kind in "bf"):
        return check_weights("against", against, table)
    numbers = cluster_numbers("against", against if np.ndim(against) else [against])
    if unknown := [number for number in numbers if number >= clusters.n_clusters]:
        raise ValueError(
            f"against: there is no cluster {unknown[0]}; numbers run from 0 to "
            f"{clusters.n_clusters - 1}."
        )
    return clusters.membership(clusters.merged_into[numbers].tolist())


def description(
    explainer: Explainer, positions: Sequence[int], clusters: ClusterResult
) -> "pd.DataFrame":
    """A row for each cluster number. One that has merged has no rows."""
    import pandas as pd

    records = []
    for number in progress(range(clusters.n_clusters), "Describing clusters"):
        found = explainer.explain(clusters.membership([number]), None, positions)
        rule = found.rule
        figures = (str(rule), rule.precision, rule.recall) if rule else (None, np.nan, np.nan)
        records.append((found.name, found.n_rows, *figures))
    columns = ["name", "n_rows", "rule", "precision", "recall"]
    frame = pd.DataFrame(records, columns=columns, dtype=object).rename_axis("cluster")
    return frame.astype({"n_rows": int, "precision": float, "recall": float})
