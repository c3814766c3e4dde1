"""KL(histogram ‖ centre) as a distortion. Its centre is the weighted mean."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from ..data.nonnegative import is_sparse, row_blocks
from .metric import JointAt, Metric

#: A centre's empty bin counts as this much, so that no distortion is infinite.
LEAST_SHARE = 1e-15


@dataclass(frozen=True, eq=False)
class Histograms:
    """Rows of counts, dense or sparse, with the totals and entropies that every pass needs."""

    counts: Any
    totals: np.ndarray
    entropies: np.ndarray
    dtype = np.dtype(float)

    @classmethod
    def of(cls, counts: Any, totals: np.ndarray) -> "Histograms":
        from scipy.special import entr

        if is_sparse(counts):
            terms = entr(counts.data / np.repeat(totals, np.diff(counts.indptr)))
            return cls(counts, totals, np.add.reduceat(terms, counts.indptr[:-1]))
        runs = row_blocks(*counts.shape)
        parts = [entr(counts[rows] / totals[rows, None]).sum(axis=1) for rows in runs]
        return cls(counts, totals, np.concatenate(parts))

    @property
    def shape(self) -> tuple[int, int]:
        return self.counts.shape

    def __len__(self) -> int:
        return len(self.totals)

    def __getitem__(self, rows: slice | np.ndarray) -> "Histograms":
        if isinstance(rows, slice) and rows.indices(len(self)) == (0, len(self), 1):
            return self  # slicing copies a sparse matrix
        return Histograms(self.counts[rows], self.totals[rows], self.entropies[rows])

    def expectations(self, values: np.ndarray) -> np.ndarray:
        """The mean of each row of ``values``, a value a bin, under each histogram."""
        return np.divide((self.counts @ values.T).T, self.totals, order="C")

    def sums(self, weights: np.ndarray) -> np.ndarray:
        """The normalised histograms added up under each row of ``weights``."""
        return (weights / self.totals) @ self.counts


def _histograms(points: Any) -> Histograms:
    return points if isinstance(points, Histograms) else Histograms.of(points, points.sum(axis=1))


def _logs(centers: np.ndarray) -> np.ndarray:
    return np.log(np.maximum(centers, LEAST_SHARE))


class KullbackLeibler(Metric):
    """Points are ``Histograms`` or rows of counts; centres are rows that sum to 1."""

    def distances(self, points: Any, centers: np.ndarray) -> np.ndarray:
        histograms = _histograms(points)
        distances = histograms.expectations(-_logs(centers))
        distances -= histograms.entropies
        return np.maximum(distances, 0, out=distances)

    def paired(self, points: Any, centers: np.ndarray) -> np.ndarray:
        histograms = _histograms(points)
        surprise = -(histograms.counts * _logs(centers)).sum(axis=1) / histograms.totals
        return np.maximum(surprise - histograms.entropies, 0)

    def summarize(self, points: Any, joint: np.ndarray, distances: np.ndarray) -> Any:
        return _histograms(points).sums(joint)

    def move(
        self,
        points: Any,
        centers: np.ndarray,
        mass: np.ndarray,
        summaries: list[Any],
        joint_at: JointAt,
    ) -> np.ndarray:
        return _normalized(sum(summaries[1:], summaries[0]), centers)

    def move_hard(
        self, points: Any, weights: np.ndarray, labels: np.ndarray, centers: np.ndarray
    ) -> np.ndarray:
        joint = (labels == np.arange(len(centers))[:, None]) * weights
        return _normalized(_histograms(points).sums(joint), centers)


def _normalized(sums: np.ndarray, otherwise: np.ndarray) -> np.ndarray:
    mass = sums.sum(axis=1, keepdims=True)
    return np.divide(sums, mass, out=otherwise.astype(float), where=mass > 0)
