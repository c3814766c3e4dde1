"""A fitted clustering as a table with one row per cluster."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from ...data.column import Column
from ...models.clustering.result import ClusterResult


def cluster_frame(result: ClusterResult, centers: Sequence[tuple[Column, np.ndarray]]) -> Any:
    """Centres in their columns' units, then ``weight`` and ``merged_into``, by cluster number.

    Where one of the user's columns has such a name, ours is prefixed with ``cluster_``.
    """
    import pandas as pd

    columns = {column.name: column.from_numbers(values) for column, values in centers}
    for name, values in (("weight", result.weights_by_number), ("merged_into", result.merged_into)):
        while name in columns:
            name = f"cluster_{name}"
        columns[name] = values
    return pd.DataFrame(columns).rename_axis("cluster")
