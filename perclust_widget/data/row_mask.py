"""Which of a table's rows are used, and why the others are set aside."""

import numpy as np


class RowMask:
    """Sets rows aside, each for the first reason that applies, and counts them."""

    def __init__(self, n_rows: int) -> None:
        self.kept = np.ones(n_rows, bool)
        self.reasons: dict[str, int] = {}

    @property
    def shown(self) -> np.ndarray | None:
        """``kept``, or None if no row is set aside."""
        return self.kept if self.reasons else None

    def keep(self, good: np.ndarray, reason: str) -> None:
        lost = int(np.count_nonzero(self.kept & ~good))
        if lost:
            self.kept &= good
            self.reasons[reason] = self.reasons.get(reason, 0) + lost

    def of(self, values: np.ndarray) -> np.ndarray:
        """The values of the rows that remain."""
        return values[self.kept] if self.reasons else values


def spread(values: np.ndarray, kept: np.ndarray | None, fill: float = 0) -> np.ndarray:
    """Values of the kept rows, over all rows. A mask of None keeps them all."""
    if kept is None:
        return values
    result = np.full((len(kept), *values.shape[1:]), fill, values.dtype)
    result[kept] = values
    return result
