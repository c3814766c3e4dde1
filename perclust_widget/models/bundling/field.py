"""The program on a grid of segments, whose cost ignores the number of rows."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from .forces import Settings
from .program import Program

_BLOCK = 32_768


@dataclass(frozen=True, eq=False)
class Field:
    """``moves[i, j, c]``: how control point c moves, for the line from node i to node j."""

    moves: np.ndarray
    energy: float

    def moves_at(self, left: np.ndarray, right: np.ndarray) -> np.ndarray:
        """Moves of any segments, by bilinear interpolation, which keeps their order."""
        nodes = self.moves.reshape(-1, self.moves.shape[2]).T.copy()
        result = np.zeros((len(nodes), len(left)))
        for rows, node, share in _corners(left, right, len(self.moves)):
            result[:, rows] += nodes.take(node, axis=1) * share
        return result.T


def grid_program(
    left: np.ndarray, right: np.ndarray, resolution: int, settings: Settings
) -> Program:
    """For the segments that have both ends, on ``resolution`` cells along each axis."""
    size = resolution + 1
    mass = np.zeros(size * size)
    for _, node, share in _corners(left, right, size):
        mass += np.bincount(node, share, len(mass))
    nodes = np.arange(size * size).reshape(size, size)
    under = np.r_[nodes[:-1].ravel(), nodes[:, :-1].ravel()]
    over = np.r_[nodes[1:].ravel(), nodes[:, 1:].ravel()]
    starts, ends = (index / resolution for index in np.divmod(nodes.ravel(), size))
    return Program(starts, ends, mass, (under, over), settings)


def solve_field(program: Program, straightness: float) -> Field:
    moves, energy = program.solve(straightness)
    size = math.isqrt(len(moves))
    return Field(moves.reshape(size, size, -1), energy)


def _corners(
    left: np.ndarray, right: np.ndarray, size: int
) -> Iterator[tuple[slice, np.ndarray, np.ndarray]]:
    """For runs of rows: each of the four nodes around a segment, and its share; 0 if broken."""
    for start in range(0, len(left), _BLOCK):
        rows = slice(start, start + _BLOCK)
        whole = ~np.isnan(left[rows] + right[rows])
        x, y = (np.where(whole, ends[rows], 0) * (size - 1) for ends in (left, right))
        i, j = (np.minimum(place.astype(np.intp), size - 2) for place in (x, y))
        node, x, y = i * size + j, x - i, y - j
        for step, share in ((0, whole - x), (size, x)):
            upper = share * y
            yield rows, node + step, share - upper
            yield rows, node + (step + 1), upper
