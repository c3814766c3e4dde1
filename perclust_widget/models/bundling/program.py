"""The linear program of one pair of axes."""

from dataclasses import replace
from functools import cached_property

import numpy as np

from .forces import Settings, pull_and_reach

#: HiGHS's tolerances are absolute: this scale keeps light lines and small moves above them.
_SCALE = 1e4
_ROUNDING = 1e-14


class Program:
    """The forces on some lines, and the order that they must keep. Straightness changes neither.

    ``order`` holds pairs of lines, the first of which must stay at or under the second.
    """

    def __init__(
        self,
        left: np.ndarray,
        right: np.ndarray,
        mass: np.ndarray,
        order: tuple[np.ndarray, np.ndarray],
        settings: Settings,
    ) -> None:
        self._left = left
        self._right = right
        self._mass = mass
        self._order = order
        self._settings = settings

    @cached_property
    def _forces(self) -> list[tuple[np.ndarray, np.ndarray]]:
        lines = self._left, self._right, self._mass
        return [pull_and_reach(*lines, at, self._settings) for at in self._settings.columns]

    def solve(self, straightness: float) -> tuple[np.ndarray, float]:
        """The moves of least energy, lines by control columns, and that energy."""
        settings = replace(self._settings, straightness=straightness)
        moves = np.zeros((len(self._mass), settings.n_controls))
        energy = 0.0
        if straightness == 1 or not self._mass.any():
            return moves, energy
        for column, (pull, reach) in enumerate(self._forces):
            heights = self._left + settings.columns[column] * (self._right - self._left)
            # A line moves one way only, so its curvature |move| is linear too.
            costs = self._mass * (settings.alpha * np.sign(reach) - (1 - settings.alpha) * pull)
            moves[:, column] = _least(costs, heights, reach, *self._order)
            energy += float(costs @ moves[:, column])
        return moves, energy


def _least(
    costs: np.ndarray, heights: np.ndarray, reach: np.ndarray, under: np.ndarray, over: np.ndarray
) -> np.ndarray:
    """Each line goes where it would alone. Only those in another's way are left to the solver."""
    wanted = heights + np.where(costs * reach < 0, reach, 0)
    # No line need go higher than one under it wants to, nor lower than one over it.
    high = np.minimum(_greatest_under(wanted, under, over) - heights, np.maximum(reach, 0))
    low = np.maximum(-_greatest_under(-wanted, over, under) - heights, np.minimum(reach, 0))
    # Rounding can cross two equal bounds, which a solver may call infeasible.
    high = np.maximum(high, low)
    moves = np.clip(wanted - heights, low, high)
    room = np.maximum(heights[over] - heights[under], 0)
    may_meet = high[under] - low[over] > room + _ROUNDING
    if may_meet.any():
        lines, pairs = np.unique(np.c_[under[may_meet], over[may_meet]], return_inverse=True)
        bounds = low[lines], high[lines]
        moves[lines] = _solved(costs[lines], *bounds, pairs.ravel(), room[may_meet])
    return moves


def _greatest_under(values: np.ndarray, under: np.ndarray, over: np.ndarray) -> np.ndarray:
    """For each line, the greatest value among itself and all that must stay under it."""
    greatest = values.copy()
    while (is_lower := greatest[over] < greatest[under]).any():
        np.maximum.at(greatest, over[is_lower], greatest[under[is_lower]])
    return greatest


def _solved(
    costs: np.ndarray, low: np.ndarray, high: np.ndarray, pairs: np.ndarray, room: np.ndarray
) -> np.ndarray:
    """The first line of each pair may gain at most its ``room`` on the second."""
    from scipy.optimize import Bounds, LinearConstraint, milp
    from scipy.sparse import csr_array

    starts = np.arange(0, len(pairs) + 1, 2, dtype=np.int32)
    entries = np.tile([1.0, -1.0], len(room)), pairs.astype(np.int32), starts
    gains = csr_array(entries, shape=(len(room), len(costs)))
    # With no whole variables this is linprog's solver, behind far fewer checks.
    solution = milp(
        costs * (_SCALE / (np.abs(costs).max() or 1)),
        constraints=LinearConstraint(gains, ub=room * _SCALE),
        bounds=Bounds(low * _SCALE, high * _SCALE),
        options={"presolve": False},
    )
    if not solution.success:
        raise RuntimeError(f"The bundling program was not solved: {solution.message}")
    return np.clip(solution.x / _SCALE, low, high)


def solve_rows(left: np.ndarray, right: np.ndarray, settings: Settings) -> tuple[np.ndarray, float]:
    """Pose the program on the segments themselves; equal ones are one line of greater mass."""
    ends, line_of, mass = np.unique(
        np.stack([left, right], axis=1), axis=0, return_inverse=True, return_counts=True
    )
    under = np.triu(ends[:, 1, None] <= ends[:, 1], 1)  # they are sorted by their left ends
    steps = under.astype(np.float32)
    first, second = np.nonzero(under & (steps @ steps == 0))  # the other pairs follow from these
    program = Program(ends[:, 0], ends[:, 1], mass.astype(float), (first, second), settings)
    moves, energy = program.solve(settings.straightness)
    return moves[line_of.ravel()], energy
