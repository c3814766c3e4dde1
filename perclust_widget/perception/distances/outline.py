"""The distance between two drawings: the root mean square gap between matching vertices."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from .base import ChannelDistance
from .members import Members
from .straight import Straight

#: From marks by columns, on 0..1, to marks by vertices by (x, y).
Draw = Callable[[np.ndarray], np.ndarray]

#: The step of a finite difference, and the damping that keeps a flat direction from running away.
_NUDGE = 1e-5
_DAMPING = 1e-9
_ROUNDS = 2
#: A round tries these shares of its Gauss–Newton step.
_SHARES = np.array([0, 1, 0.5, 0.2, 0.05])
#: Members that are nearer to a centre than this pull it as if they were that far.
_LEAST_GAP = 1e-9


class OutlineGap(ChannelDistance):
    """Axes are the columns' values. Centres stay on 0..1, where the outline is defined.

    Outlines are points of a Euclidean space, in which the best centre has a known step. The centre
    in the columns is then the one whose outline comes nearest to where that step ends.
    """

    # The triangle inequality holds, but not the straight lines that pruning draws between rows.
    is_metric = single_precision = False

    def __init__(self, draw: Draw) -> None:
        self._draw = draw

    def between(self, a: np.ndarray, b: np.ndarray) -> np.ndarray:
        return _length(self._drawn(a) - self._drawn(b))

    def matrix(self, points: np.ndarray, centers: np.ndarray) -> np.ndarray:
        a = self._drawn(points)
        b = self._drawn(centers)
        squares = b @ (-2 * a.T)
        squares += np.einsum("ij,ij->i", a, a)
        squares += np.einsum("ij,ij->i", b, b)[:, None]
        # That sum loses its digits where two outlines are nearly the same.
        near = np.nonzero(squares < 1e-8)
        squares[near] = _length(b[near[0]] - a[near[1]]) ** 2
        return np.sqrt(squares, out=squares)

    def centers(self, members: Members, previous: np.ndarray, power: float) -> np.ndarray:
        outlines = self._drawn(members.values)
        drawn = replace(members, values=outlines.T)
        before = self._drawn(previous)

        def gaps_to(each: np.ndarray) -> np.ndarray:
            return _length(outlines - each.repeat(members.counts, axis=0))

        # Weiszfeld's plain step is exact on a curved surface; the other can leave a member.
        pulls = members.weights * np.maximum(gaps_to(before), _LEAST_GAP) ** (power - 2)
        plain = replace(drawn, weights=pulls).means(drawn.values).T
        freed = Straight().centers(drawn, before.T, power).T
        best_members = members.values[:, members.least(gaps_to(freed))]
        mean = members.means(members.values)
        targets = np.vstack([plain, freed, freed])
        found = self._nearest(targets, np.hstack([previous, best_members, mean]))
        candidates = np.array([previous, best_members, *np.hsplit(found, 3)])
        costs = [
            members.sums(members.weights * gaps_to(self._drawn(c)) ** power) for c in candidates
        ]
        return candidates[np.argmin(costs, axis=0), :, np.arange(len(members.counts))].T

    def _nearest(self, targets: np.ndarray, places: np.ndarray) -> np.ndarray:
        """From ``places``, towards those whose outlines are nearest to the ``targets``."""
        n_axes, count = places.shape
        identity = np.eye(n_axes)
        for _ in range(_ROUNDS):
            here = self._drawn(places)
            nudges = np.where(places > 0.5, -_NUDGE, _NUDGE)
            nudged = self._drawn(places[:, None] + identity[:, :, None] * nudges)
            slopes = ((nudged - here) / nudges[:, :, None]).transpose(1, 0, 2)
            downhill = slopes @ (targets - here)[:, :, None]
            # An axis that presses against its end is held there, and the others do what they can.
            is_free = np.where(downhill > 0, places.T[:, :, None] < 1, places.T[:, :, None] > 0)
            slopes = slopes * is_free
            normal = slopes @ slopes.transpose(0, 2, 1)
            scale = np.trace(normal, axis1=1, axis2=2)[:, None, None] + 1
            step = np.linalg.solve(normal + _DAMPING * scale * identity, downhill * is_free)
            trials = (places[:, None] + _SHARES[:, None] * step.T.transpose(1, 0, 2)).clip(0, 1)
            best = _length(self._drawn(trials) - targets).argmin(axis=0)
            places = trials[:, best, np.arange(count)]
        return places

    def _drawn(self, places: np.ndarray) -> np.ndarray:
        """With the axes' place taken by a last one, along which lengths are root mean squares."""
        outlines = self._draw(places.reshape(len(places), -1).T)
        return outlines.reshape(*places.shape[1:], -1) / np.sqrt(outlines.shape[1])


def _length(gaps: np.ndarray) -> np.ndarray:
    return np.sqrt(np.einsum("...i,...i->...", gaps, gaps))
