"""Several channel distances as one distortion: (Σ wᵢ·dᵢⁿ)^(1/n)."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ...pickles import renaming
from ..metric import JointAt, Metric
from .base import ChannelDistance, pick
from .members import Members, grouped, joined, notable_pairs

#: Bolder steps treat no member as nearer than these shares of its cluster's mean distortion.
_BOLD_FLOORS = (100.0, 0.1)
#: Near a member steps are far too short, so these multiples of them are tried too.
_STRIDES = (4, 20, 200)


@dataclass(frozen=True)
class Term:
    """One channel's distance, the axes that it reads and its weight."""

    distance: ChannelDistance
    axes: slice
    weight: float

    __setstate__ = renaming(gauge="distance")


class Combined(Metric):
    """With n = 1 each channel finds its own centre. Above 1, they do so on reweighted members."""

    def __init__(self, terms: Sequence[Term], integrality: float, centroid: str) -> None:
        if len(terms) == 1:  # the root undoes the power
            terms, integrality = [replace(terms[0], weight=terms[0].weight ** (1 / integrality))], 1
        self.terms = terms
        self.integrality = integrality
        self.descends = centroid == "optimal"
        self.single_precision = all(term.distance.single_precision for term in terms)
        self.discrete = tuple(term.axes.start for term in terms if term.distance.discrete)
        self.power = 1 if all(term.distance.is_metric for term in terms) else None

    def distances(self, points: np.ndarray, centers: np.ndarray) -> np.ndarray:
        return self._total(self._matrices(points, centers))

    def paired(self, points: np.ndarray, centers: np.ndarray) -> np.ndarray:
        return self._between(points.T, centers.T)

    def errors(self, points: np.ndarray, centers: np.ndarray, joint: np.ndarray) -> np.ndarray:
        """Each channel's part of the distortion under p(x, c). The parts add up to the whole."""
        parts = list(self._weighted(self._matrices(points, centers)))
        if self.integrality != 1:
            joint = joint * np.maximum(sum(parts), 1e-30) ** (1 / self.integrality - 1)
        return np.array([np.einsum("ij,ij->", joint, part, dtype=float) for part in parts])

    def summarize(self, points: np.ndarray, joint: np.ndarray, distances: np.ndarray) -> Any:
        clusters, rows, weights = notable_pairs(joint)
        return points.T.take(rows, axis=1), weights, clusters

    def move(
        self,
        points: np.ndarray,
        centers: np.ndarray,
        mass: np.ndarray,
        summaries: list[Any],
        joint_at: JointAt,
    ) -> np.ndarray:
        values, weights, labels = (np.concatenate(p, axis=-1) for p in zip(*summaries, strict=True))
        return self.move_hard(values.T, weights, labels, centers)

    def move_hard(
        self, points: np.ndarray, weights: np.ndarray, labels: np.ndarray, centers: np.ndarray
    ) -> np.ndarray:
        members, used = grouped(points.T, weights, labels, len(centers))
        moved = centers.astype(float)
        previous = np.ascontiguousarray(moved[used].T)
        if not self.descends:
            each = [t.distance.means(members.on(t.axes), previous[t.axes]) for t in self.terms]
            moved[used] = np.concatenate(each).T
        elif self.integrality == 1:
            moved[used] = self._separately(members, previous).T
        else:
            moved[used] = self._jointly(members, previous).T
        return moved

    def _separately(self, members: Members, previous: np.ndarray) -> np.ndarray:
        n = self.integrality
        return np.concatenate(
            [t.distance.centers(members.on(t.axes), previous[t.axes], n) for t in self.terms]
        )

    def _jointly(self, members: Members, previous: np.ndarray) -> np.ndarray:
        """The n-th root lies below its tangent, so a step on the tangent's weights descends."""
        gaps = self._between(members.values, members.spread(previous))
        safe = self._reweighted(members, gaps, 1e-9)
        stuck = self._stuck(members, safe.weights, previous)
        if not stuck.any():
            return self._separately(safe, previous)
        few, gaps, before = members.of(stuck), gaps[members.spread(stuck)], previous[:, stuck]
        bold = [self._reweighted(few, gaps, floor) for floor in _BOLD_FLOORS]
        steps = self._separately(
            joined([safe, *bold]), np.hstack([previous, *[before] * len(bold)])
        )
        moved, others = np.hsplit(steps, [len(stuck)])

        step = moved[:, stuck] - before
        step[list(self.discrete)] = 0
        low, high = few.bounds()
        trials = [moved[:, stuck], few.values[:, few.least(gaps)], *np.hsplit(others, len(bold))]
        trials += [(before + stride * step).clip(low, high) for stride in _STRIDES]
        costs = self._between(few.values[:, None], few.spread(np.stack(trials, axis=1)))
        moved[:, stuck] = pick(trials, list(few.means(costs)))
        return moved

    def _stuck(self, members: Members, pulls: np.ndarray, previous: np.ndarray) -> np.ndarray:
        """The safe step cannot leave a member under a centre, nor a minority's category."""
        stuck = np.maximum.reduceat(pulls, members.starts) > 0.3 * members.sums(pulls)
        for term in self.terms:
            if term.distance.discrete:
                usual = term.distance.means(members.on(term.axes), previous[term.axes])
                stuck |= (usual != previous[term.axes])[0]
        return stuck

    def _reweighted(self, members: Members, gaps: np.ndarray, floor: float) -> Members:
        typical = members.spread(np.maximum(members.means(gaps), 1e-30))
        slopes = np.maximum(gaps / typical, floor) ** (1 - self.integrality)
        return replace(members, weights=members.weights * slopes)

    def _between(self, a: np.ndarray, b: np.ndarray) -> np.ndarray:
        return self._total(term.distance.between(a[term.axes], b[term.axes]) for term in self.terms)

    def _matrices(self, points: np.ndarray, centers: np.ndarray) -> Iterator[np.ndarray]:
        a, b = np.ascontiguousarray(points.T), centers.T.astype(points.dtype, copy=False)
        return (term.distance.matrix(a[term.axes], b[term.axes]) for term in self.terms)

    def _weighted(self, distances: Iterable[np.ndarray]) -> Iterator[np.ndarray]:
        for term, part in zip(self.terms, distances, strict=True):
            if self.integrality != 1:
                part **= self.integrality
            if term.weight != 1:
                part *= term.weight
            yield part

    def _total(self, distances: Iterable[np.ndarray]) -> np.ndarray:
        parts = self._weighted(distances)
        total = next(parts)
        for part in parts:
            total += part
        if self.integrality != 1:
            total **= 1 / self.integrality
        return total
