"""The marks of a group map: its rows, or its cells once rows are too many to draw one by one."""

from dataclasses import dataclass

import numpy as np

from ...data.progress import progress
from ...models.embedding.placement import modeled
from ...perception.cells import Grid
from ...perception.metric import blocks
from ...perception.zorder import z_keys
from ..scatter.marks import MAX_ROW_MARKS
from .level import Level

#: Marks × clusters, which bounds the memberships that are sent to the browser.
_MAX_ENTRIES = 12_000_000
#: A tooltip lists this many clusters.
_LISTED = 4


@dataclass(frozen=True, eq=False)
class TooltipData:
    """Each mark's leading clusters, with their probabilities in ten-thousandths, and its KL."""

    names: list[str] | None
    cluster: np.ndarray
    target: np.ndarray
    modeled: np.ndarray
    kl: np.ndarray


class Spots:
    """``of_row`` is each shown row's mark. Marks are in an order that keeps neighbours together."""

    def __init__(self, level: Level) -> None:
        self._level = level
        points = level.of_shown(level.model.embedding_)
        most = min(MAX_ROW_MARKS, _MAX_ENTRIES // level.target.n_clusters)
        self.counts: np.ndarray | None = None
        if len(points) <= most:
            self.rows = np.argsort(z_keys(points, ()), kind="stable")
            self.of_row = np.argsort(self.rows)
        else:
            keys = Grid.around(points, int(most ** (1 / points.shape[1]))).keys(points)
            counts = np.bincount(keys)
            self.of_row = (np.cumsum(counts > 0, dtype=np.int32) - 1)[keys]
            self.counts = counts[counts > 0]
            self._cells = self._mean_memberships(self.counts)
        self.points = np.column_stack([self.mean(axis) for axis in points.T])
        self.kl = self.mean(level.of_shown(level.model.row_kl_divergence_))

    def __len__(self) -> int:
        return len(self.points)

    def mean(self, values: np.ndarray) -> np.ndarray:
        """Values of the shown rows, at the marks."""
        if self.counts is None:
            return values[self.rows]
        return np.bincount(self.of_row, values) / self.counts

    def read(self, marks: slice | np.ndarray) -> np.ndarray:
        """The given memberships, as all clusters by these marks."""
        return self._level.read(self.rows[marks]) if self.counts is None else self._cells[:, marks]

    def tooltip_data(self, marks: np.ndarray) -> TooltipData:
        """Given beside modelled probabilities, among the clusters that are drawn."""
        level, parts = self._level, []
        for run in blocks(len(marks), level.target.n_clusters):
            target = self.read(marks[run])[level.numbers]
            target /= target.sum(axis=0)
            fitted = modeled(self.points[marks[run]].T, level.prototypes)
            listed = np.argsort(-np.maximum(target, fitted), axis=0, kind="stable")[:_LISTED]
            shares = (
                np.take_along_axis(p, listed, axis=0) * 10_000 + 0.5 for p in (target, fitted)
            )
            parts.append(np.array([level.numbers[listed].T, *(p.T for p in shares)], np.uint16))
        cluster, target, fitted = np.concatenate(parts, axis=1)
        return TooltipData(self._names(marks), cluster, target, fitted, self.kl[marks].astype("f4"))

    def _names(self, marks: np.ndarray) -> list[str] | None:
        if self.counts is not None:
            return None
        rows, index = self._level.input_rows(self.rows[marks]), self._level.target.index
        labels = (rows if index is None else index[rows]).tolist()
        return [f"Row {label}" if isinstance(label, int) else str(label) for label in labels]

    def _mean_memberships(self, counts: np.ndarray) -> np.ndarray:
        sums = np.zeros((self._level.target.n_clusters, len(counts)))
        for rows in progress(list(blocks(len(self.of_row), len(sums), 2**19)), "Drawing"):
            block, marks = self._level.read(rows), self.of_row[rows].astype(np.intp)
            for cluster in np.flatnonzero(self._level.target.weights):
                np.add.at(sums[cluster], marks, block[cluster])
        sums /= counts
        return sums
