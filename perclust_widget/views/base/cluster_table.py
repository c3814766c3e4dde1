"""A fitted clustering as a table with one row a cluster."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from ...data.column import Column


def cluster_frame(model: Any, centers: Sequence[tuple[Column, np.ndarray]]) -> Any:
    """Centres in their columns' units, then ``weight`` and ``merged_into``, by cluster number.

    Where one of the user's columns has such a name, ours is prefixed with ``cluster_``.
    """
    import pandas as pd

    columns = {column.name: column.from_numbers(values) for column, values in centers}
    for name, values in (("weight", model.weights_), ("merged_into", model.merged_into_)):
        while name in columns:
            name = f"cluster_{name}"
        columns[name] = values
    return pd.DataFrame(columns).rename_axis("cluster")
