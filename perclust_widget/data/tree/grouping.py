"""What a tree of levels remembers of the table that it was made from."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np


@dataclass(frozen=True, eq=False)
class Grouping:
    """How a tree was made from a table's columns, and where the rows went."""

    levels: list[Hashable]
    weight: Hashable | None
    #: Each row's leaf, or -1 if it was set aside, and its weight. Both are empty for a lazy table.
    leaves: np.ndarray
    weights: np.ndarray
    #: For each node: the rows that end there, its level, and its code in that level.
    counts: np.ndarray
    level_of: np.ndarray
    code_of: np.ndarray
    #: The ``keys`` of each level.
    keys: list[Sequence[Sequence[Any]]]
    n_unweighed: int
    #: For each level, the rows that have no value there.
    n_missing: list[int]

    @property
    def unweighed_reason(self) -> str:
        return f"missing {self.weight}"
