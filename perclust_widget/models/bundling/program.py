"""The linear program of one pair of axes."""

import numpy as np

from .forces import Settings, pull_and_reach


def solve_moves(
    left: np.ndarray,
    right: np.ndarray,
    mass: np.ndarray,
    order: tuple[np.ndarray, np.ndarray],
    settings: Settings,
) -> tuple[np.ndarray, float]:
    """The moves of least energy, lines by control columns, and that energy.

    ``order`` holds pairs of lines, the first of which must stay at or under the second.
    """
    moves, energy = np.zeros((len(left), settings.n_controls)), 0.0
    if settings.straightness == 1 or not mass.any():
        return moves, energy
    for column, at in enumerate(settings.columns):
        pull, reach = pull_and_reach(left, right, mass, at, settings)
        # A line moves one way only, so its curvature |move| is linear too.
        costs = mass * (settings.alpha * np.sign(reach) - (1 - settings.alpha) * pull)
        moves[:, column] = _least(costs, left + at * (right - left), reach, *order)
        energy += float(costs @ moves[:, column])
    return moves, energy


def _least(
    costs: np.ndarray, heights: np.ndarray, reach: np.ndarray, under: np.ndarray, over: np.ndarray
) -> np.ndarray:
    from scipy.optimize import linprog
    from scipy.sparse import csr_array

    if not (costs * reach < 0).any():
        return np.zeros(len(costs))
    low, high = np.minimum(reach, 0), np.maximum(reach, 0)
    room = np.maximum(heights[over] - heights[under], 0)
    may_meet = high[under] - low[over] > room
    pairs, room = np.stack([under, over], axis=1)[may_meet], room[may_meet]
    if not len(pairs):
        return np.where(costs * reach < 0, reach, 0)
    matrix = csr_array(
        (
            np.tile([1.0, -1.0], len(pairs)),
            pairs.ravel().astype(np.int32),
            np.arange(0, pairs.size + 1, 2, dtype=np.int32),
        ),
        shape=(len(pairs), len(costs)),
    )
    # HiGHS's tolerances are absolute: the scales keep light lines and small moves above them.
    solution = linprog(
        costs * (1e4 / np.abs(costs).max()),
        A_ub=matrix,
        b_ub=room * 1e4,
        bounds=np.stack([low, high], axis=1) * 1e4,
        method="highs-ds",
        options={"presolve": False},
    )
    if not solution.success:
        raise RuntimeError(f"The bundling program was not solved: {solution.message}")
    return np.clip(solution.x / 1e4, low, high)


def solve_rows(left: np.ndarray, right: np.ndarray, settings: Settings) -> tuple[np.ndarray, float]:
    """Pose the program on the segments themselves; equal ones are one line of greater mass."""
    ends, line_of, mass = np.unique(
        np.stack([left, right], axis=1), axis=0, return_inverse=True, return_counts=True
    )
    under = np.triu(ends[:, 1, None] <= ends[:, 1], 1)  # they are sorted by their left ends
    steps = under.astype(np.float32)
    first, second = np.nonzero(under & (steps @ steps == 0))  # the other pairs follow from these
    moves, energy = solve_moves(
        ends[:, 0], ends[:, 1], mass.astype(float), (first, second), settings
    )
    return moves[line_of.ravel()], energy
